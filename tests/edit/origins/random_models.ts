// The oracle over random models and documents.

import * as x from "@graft/xml";
import { randomDocument } from "../../law/documents/random.ts";
import { graphDoubts } from "../../law/graphs/doubts.ts";
import { randomGraph } from "../../law/graphs/random.ts";
import {
  type Description,
  elementNamesOf,
  familyOf,
  type Field,
  fieldsOf,
  hasKind,
  idScopeOf,
  inWritingOrder,
  isList,
  keyOf,
  lineOf,
  mayBeUnset,
  type Model,
  scopeOf,
  sharedOf,
} from "../../law/models/description.ts";
import { modelDoubts, randomDescription } from "../../law/models/random.ts";
import { declare } from "../../law/models/source.ts";
import { evaluate, STRING, type ValueType } from "../../law/models/values.ts";
import { assertWasRead } from "../../law/reading.ts";
import type { Property } from "../../law/search.ts";
import type { Shape, Slot } from "./shape.ts";
import { subjectOf, trial } from "./trial.ts";

const isUntyped = ({ kind, content }: Field) => kind === "innerXml" || kind === "mixed" && !content;

function decoderOf(type: ValueType): Slot["decode"] {
  if (type === STRING) return (text) => text;
  if (type.feature === "custom") return JSON.parse;
}

function slotOf(field: Field, model: Model, shapesOf: (models: readonly Model[]) => Shape[]): Slot {
  const { key, kind, name, carrier, keyName, wrappers = [] } = field;
  const content = field.content!;
  const isChosen = lineOf(model).some(({ choice }) => choice?.keys.includes(key));
  const hasDefault = field.fallback !== undefined || field.initializer !== undefined;
  const type = content.is === "value" ? content.type : undefined;
  return {
    key,
    kind: kind as Slot["kind"],
    holds: content.is === "ref" ? "link" : content.is,
    names: (kind === "attribute" ? [name!] : elementNamesOf(field)).map(keyOf),
    wrappers: wrappers.map(keyOf),
    carrier: carrier && keyOf(carrier),
    keyName: keyName && keyOf(keyName),
    shapes: "members" in content ? shapesOf(content.members) : [],
    link: content.is === "ref" ? content : undefined,
    box: !field.isConverted ? undefined : kind === "elements" ? "map" : "boxed",
    isOptional: (isList(field) || mayBeUnset(field)) && !isChosen && !hasDefault,
    isNumeric: content.is === "id" && content.isNumeric,
    sample: type && !field.isTelling
      ? (choices) => evaluate(choices.pick(type.samples))
      : undefined,
    decode: type && decoderOf(type),
  };
}

function shapesOf({ models }: Description): Map<Model, Shape> {
  const shapes = new Map(models.map((model): [Model, Shape] => {
    const [fields, shared] = [fieldsOf(model), sharedOf(model)];
    return [model, {
      label: model.label,
      slots: [],
      carried: fields.filter((own) => own.kind === "constant" || isUntyped(own)).map(({ key }) =>
        key
      ),
      isOpaque: fields.some(isUntyped),
      hasRest: hasKind(model, "rest"),
      isHooked: model.style === "hooked",
      isEager: model.style === "hooked" || lineOf(model).some(({ hasCreate }) => hasCreate),
      shared: shared && { ...shared, id: shared.id && keyOf(shared.id), ref: keyOf(shared.ref) },
      idSpace: scopeOf(model),
    }];
  }));
  const family = (members: readonly Model[]) => familyOf(members).map((one) => shapes.get(one)!);
  // Subtypes have the very slots of their base, so that a link can move between their lists.
  const slots = new Map<Field, Slot>();
  for (const [model, shape] of shapes) {
    const scope = idScopeOf(model);
    shape.pages = scope && family([scope]);
    for (const field of inWritingOrder(fieldsOf(model))) {
      if (!field.content || isUntyped(field)) continue;
      if (!slots.has(field)) slots.set(field, slotOf(field, model, family));
      shape.slots.push(slots.get(field)!);
    }
  }
  return shapes;
}

export function onRandomModels(track: boolean): Property {
  return (choices, note) => {
    const description = randomDescription(choices.branch("models"));
    // Most models have `rest()`, which would carry the markers, and leave `load` little to do.
    if (!choices.uses("models with rest", 40)) {
      for (const { ownFields } of description.models) {
        ownFields.splice(0, Infinity, ...ownFields.filter(({ kind }) => kind !== "rest"));
      }
    }
    if (modelDoubts(description).length > 0) return "not judged: doubtful model";
    const models = declare(description);
    note("models", models.source);
    const fresh = randomGraph(choices.branch("graph"), models);
    if (graphDoubts(fresh).length > 0) return "not judged: doubtful graph";
    const model = models.root;
    const xml = randomDocument(choices.branch("document"), fresh, x.serialize(model, fresh.root));
    const value = x.deserialize(model, xml);
    const graph = assertWasRead(fresh, value, { isReordered: true, ignoresRest: true });
    const shapes = shapesOf(description);
    const shapeOf = (live: object) => shapes.get(graph.modelOf(live)!)!;
    const subject = subjectOf(choices.branch("marks"), { model, xml, value, shapeOf }, true);
    note(track ? "loaded with track" : "loaded", subject.xml);
    return trial(choices.branch("trial"), subject, track, note);
  };
}
