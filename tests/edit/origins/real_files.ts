// The oracle over files that other programs wrote, with inferred and with pruned models.

import * as x from "@graft/xml";
import { declarationsOf } from "../../../src/codegen/declarations.ts";
import {
  allFieldsOf,
  type FieldSource,
  isType,
  lineageOf,
  type ModelSource,
  type ModuleSource,
  type TypeSource,
} from "../../../src/codegen/description.ts";
import { camelCase } from "../../../src/codegen/identifiers.ts";
import { Names } from "../../../src/codegen/names.ts";
import { printModule } from "../../../src/codegen/print.ts";
import { tagsOf } from "../../../src/codegen/tags.ts";
import { Choices } from "../../law/choices.ts";
import type { Property } from "../../law/search.ts";
import { coreOf, familyOf, inferredFrom, modelsOf, pruned } from "./inferred.ts";
import type { ShapeOf } from "./ledger.ts";
import type { Shape, Slot } from "./shape.ts";
import { type Subject, subjectOf, trial } from "./trial.ts";

/** For each model of a file, the share of the inferred fields that it lacks. */
const PRUNINGS = [0, 15, 30, 50];

const nameOf = ({ namespace, localName }: x.QName) => `{${namespace}}${localName}`;
const isUntyped = ({ kind, content }: FieldSource) => kind === "mixed" && !content;

const SAMPLES: Record<string, Slot["sample"]> = {
  string: (choices, old) => choices.pick([`${old ?? ""} 2`, "Private", "a < b & 'c' é"]),
  boolean: (_, old) => !old,
  integer: (choices) => choices.below(50),
  bigint: (choices) => BigInt(choices.below(50)),
  number: (choices) => choices.below(50) / 4,
  decimal: (choices) => `${choices.below(50)}.50`,
  isoDate: (choices) => `${1990 + choices.below(30)}-02-03`,
  isoDateTime: (choices) => `${1990 + choices.below(30)}-02-03T04:05:06Z`,
};

function slotOf(field: FieldSource, key: string, family: (type: TypeSource) => Shape[]): Slot {
  const { kind, name, wrapper, attribute, optional } = field;
  const [content, core] = [field.content!, coreOf(field)];
  const link = core?.type === "ref" || core?.type === "pathRef" ? core : undefined;
  const members = !isType(content) ? [] : content.type === "union" ? content.members : [content];
  return {
    key,
    kind: kind as Slot["kind"],
    holds: !core ? "object" : link ? "link" : core.type === "id" ? "id" : "value",
    names: (name ? [name] : members.map(({ name }) => name)).map(nameOf),
    wrappers: wrapper ? [nameOf(wrapper)] : [],
    carrier: attribute && nameOf(attribute),
    shapes: isType(content) ? family(content) : link ? family(link.target) : [],
    link: link && {
      ...link,
      isList: content.type === "list",
      byPath: link.type === "pathRef" ? { name: link.name && camelCase(link.name) } : undefined,
    },
    isOptional: !!optional || kind === "elements" || kind === "mixed",
    isNumeric: core?.type === "id" && (!!core.of || /decimal|float/.test(core.comparison ?? "")),
    sample: SAMPLES[content.type],
    decode: content.type === "string" ? (text) => text : undefined,
  };
}

function shapesOf(module: ModuleSource): ShapeOf {
  const [parts, models] = [declarationsOf(module), modelsOf(module)];
  const [names, tags] = [new Names(parts, module), tagsOf(module, parts)];
  const shapes = new Map(models.map((model): [ModelSource, Shape] => {
    const fields = allFieldsOf(model);
    const shared = lineageOf(model).find(({ shared }) => shared)?.shared;
    const untyped = fields.filter(isUntyped).map((field) => names.keys(model).get(field)!);
    return [model, {
      label: names.type(model),
      slots: [],
      carried: [...tags.has(model) ? [names.tagKey] : [], ...untyped],
      isOpaque: untyped.length > 0,
      hasRest: fields.some(({ kind }) => kind === "rest"),
      shared: shared &&
        ("byPath" in shared
          ? { ref: nameOf(shared.byPath) }
          : { ...shared, id: nameOf(shared.id), ref: nameOf(shared.ref) }),
      idSpace: lineageOf(model)[0],
    }];
  }));
  const family = (type: TypeSource) =>
    familyOf(type, models).filter(({ abstract }) => !abstract).map((model) => shapes.get(model)!);
  const slots = new Map<FieldSource, Slot>();
  for (const [model, shape] of shapes) {
    const scope = lineageOf(model).find(({ idScope }) => idScope)?.idScope;
    shape.pages = scope && family(scope);
    for (const field of allFieldsOf(model).filter(({ content }) => content)) {
      if (!slots.has(field)) slots.set(field, slotOf(field, names.keys(model).get(field)!, family));
      shape.slots.push(slots.get(field)!);
    }
  }
  const tagOf = new Map([...tags].map(([model, tag]) => [shapes.get(model), tag]));
  return (live, _, slot) => {
    const all = slot?.shapes ?? family(module.root);
    return all.length === 1 ? all[0] : all.find((one) => tagOf.get(one) === live[names.tagKey])!;
  };
}

/** The pruning depends only on the percentage, so that a seed means the same in every run. */
async function prepare(xml: string, whole: ModuleSource, percent: number) {
  for (let seed = percent * 100;; seed++) {
    const choices = new Choices({ seed });
    const share = percent / (1 + seed % 100 / 2);
    const { module, dropped } = percent > 0
      ? pruned(choices.branch("fields"), whole, share)
      : { module: whole, dropped: [] };
    const url = `data:application/typescript,${encodeURIComponent(printModule(module))}`;
    const model: x.Model<object> = (await import(url)).default;
    let value;
    try {
      value = x.deserialize(model, xml);
    } catch (error) {
      // A dropped field may hold a shared object in full, or the name in a path's step.
      if (dropped.length > 0 && seed % 100 < 30) continue;
      throw error;
    }
    const source = { model, xml, value, shapeOf: shapesOf(module) };
    return { subject: subjectOf(choices.branch("marks"), source, false), dropped };
  }
}

/** The documents in a folder and below it. */
export function documentsIn(folder: string): string[] {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) => {
    if (isDirectory) return documentsIn(`${folder}/${name}`);
    return /\.(tsv|txt|md)$/.test(name) ? [] : `${folder}/${name}`;
  }).sort();
}

const inferred = new Map<string, ModuleSource>();
const prepared = new Map<string, { subject: Subject; dropped: string[] }>();

export function onRealFiles(paths: readonly string[], track: boolean): Property {
  return async (choices, note) => {
    const [path, percent] = [choices.pick(paths), choices.pick(PRUNINGS)];
    const key = `${percent} ${path}`;
    if (!prepared.has(key)) {
      const xml = Deno.readTextFileSync(path);
      if (!inferred.has(path)) inferred.set(path, inferredFrom(xml));
      prepared.set(key, await prepare(xml, inferred.get(path)!, percent));
    }
    const { subject, dropped } = prepared.get(key)!;
    note(
      `${path.split("/").slice(-2).join("/")}, loaded${track ? " with track" : ""}`,
      `The inferred model${dropped.length > 0 ? ` without ${dropped.join(", ")}` : ""}`.slice(
        0,
        600,
      ),
    );
    return trial(choices.branch("trial"), subject, track, note);
  };
}
