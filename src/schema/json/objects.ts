// The JSON Schema of models' objects, and of the places that hold them.

import { hasAlias } from "../../features/shared/aliases.ts";
import { linkPartsOf } from "../../graph/edges.ts";
import { jsonKey, type JsonValue } from "../../json/form.ts";
import { expandedName, isDeclared, planOfData } from "../../json/subtypes.ts";
import { valueToJson } from "../../json/values.ts";
import { ORIGIN_KEY } from "../../model/origin.ts";
import type { Plan } from "../../plan/plan.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { MIXED, PARENT, REST, type Slot, WRAPPER } from "../../plan/slot.ts";
import { restFeatureOf } from "../../session/feature.ts";
import { choiceSchema } from "./choices.ts";
import type { Definitions } from "./definitions.ts";
import { anyOf, arrayOf, NULL, objectOf, recordOf, type Schema, STRING } from "./keywords.ts";
import { elementSchema, restSchema } from "./untyped.ts";
import { referenceSchema, repeatSchema, valueSchema } from "./values.ts";

/** A place with more forms than this gets a definition, so that they are listed only once. */
const MOST_INLINE = 4;

const XML: Schema = { type: "string", contentMediaType: "application/xml" };

/** Whether its objects are JSON objects. An abstract model's are, if it keeps an unknown `xsi:type`. */
function hasFields(plan: Plan): boolean {
  return isDeclared(plan) ||
    !plan.isHooked && plan.rest !== undefined && !!restFeatureOf(plan.rest).hasKeptType;
}

function constantsOf({ constants }: Plan): [key: string, value: JsonValue][] {
  return constants.map(({ key, parts }) => [jsonKey(key), parts.content as JsonValue]);
}

/** Whether nothing but `$type` shows that an object in this place is of this model. */
function needsType(planSet: PlanSet, plan: Plan): boolean {
  return isDeclared(plan) && !(planSet.hasOneName && planSet.namesakes?.has(plan)) &&
    planOfData(planSet, Object.fromEntries(constantsOf(plan))) !== plan;
}

function isRequired(slot: Slot): boolean {
  return !(slot.isOptional || slot.fallback || slot.isList || slot.spellsUndefined) &&
    slot.kind !== REST;
}

/** A default that is a plain value. One that a function gives may be another each time. */
function defaultOf({ parts: { fallback }, codec, isList, isLinked }: Slot): Schema {
  if (!fallback || !codec || isList || isLinked || Object(fallback.value) === fallback.value) {
    return {};
  }
  try {
    return { default: valueToJson(codec, fallback.value) };
  } catch {
    return {};
  }
}

export class ObjectSchemas {
  readonly #definitions: Definitions;

  constructor(definitions: Definitions) {
    this.#definitions = definitions;
  }

  /** The root stands in full, and is not a `$ref`, since some programs look for its `type`. */
  root(planSet: PlanSet): Schema {
    const { only } = planSet;
    if (only === undefined || !hasFields(only)) return anyOf(...this.#formsIn(planSet, XML));
    this.#definitions.nameOf(only, only.name);
    return this.#object(only);
  }

  /** The ways in which an object stands in full. */
  #formsIn(planSet: PlanSet, hooked: Schema): Schema[] {
    return planSet.family.toReversed().flatMap((plan) => {
      if (!hasFields(plan)) return plan.isHooked ? [hooked] : [];
      const schema = this.#definitions.refer(plan, plan.name, () => this.#object(plan));
      if (!needsType(planSet, plan)) return [schema];
      return [{
        type: "object",
        properties: { $type: STRING },
        required: ["$type"],
        allOf: [schema],
      }];
    });
  }

  #place(planSet: PlanSet, hooked: Schema): Schema {
    const { family, members } = planSet;
    const build = (): Schema => {
      const ids = family.filter(({ sharing }) => sharing).map(repeatSchema);
      const repeat = objectOf({ $type: STRING, $ref: anyOf(...ids) }, ["$ref"]);
      return anyOf(...this.#formsIn(planSet, hooked), ...ids.length > 0 ? [repeat] : []);
    };
    if (family.length <= MOST_INLINE || hooked !== XML) return build();
    return this.#definitions.refer(planSet, `${members[0].name}OrOther`, build);
  }

  /** What tells its model from others comes first, so that a validator soon drops a wrong one. */
  #object(plan: Plan): Schema {
    const slots = plan.slots.filter(({ kind }) => kind !== WRAPPER && kind < PARENT);
    const constants = constantsOf(plan);
    const hasId = hasAlias(plan) || plan.hasIds && plan.id === undefined;
    const properties = {
      $type: { enum: [plan.name, expandedName(plan)] },
      ...Object.fromEntries(constants.map(([key, value]) => [key, { const: value }])),
      ...hasId && { $id: STRING },
      [ORIGIN_KEY]: STRING,
      ...Object.fromEntries(slots.map((slot) => [jsonKey(slot.key), this.#field(slot)])),
    };
    const required = [
      ...constants.map(([key]) => key),
      ...slots.filter(isRequired).map(({ key }) => jsonKey(key)),
    ];
    const choices = plan.choices.map((choice) => choiceSchema(plan, choice));
    return {
      title: plan.name,
      ...objectOf(properties, required),
      ...choices.length > 0 && { allOf: choices },
    };
  }

  #field(slot: Slot): Schema {
    if (slot.parts.kind === "innerXml") return STRING;
    const item = slot.isNullable ? anyOf(this.#item(slot), NULL) : this.#item(slot);
    if (!slot.isList) return { ...item, ...defaultOf(slot) };
    return slot.isKeyed ? recordOf(item) : arrayOf(item);
  }

  #item(slot: Slot): Schema {
    const { kind, codec, planSet } = slot;
    if (slot.isLinked) return this.#references(slot);
    if (codec !== undefined) return valueSchema(codec);
    if (kind === REST) return restSchema(this.#definitions);
    if (kind !== MIXED) return this.#place(planSet!, XML);
    if (planSet === undefined) return anyOf(STRING, elementSchema(this.#definitions));
    const hasHooked = planSet.family.some(({ isHooked }) => isHooked);
    return anyOf(STRING, this.#place(planSet, hasHooked ? objectOf({ $xml: XML }, ["$xml"]) : XML));
  }

  #references(slot: Slot): Schema {
    const link = linkPartsOf(slot);
    const isWords = slot.codec!.parts.inner !== undefined;
    const none = slot.isNullable && !isWords ? objectOf({ $ref: NULL }, ["$ref"]) : NULL;
    const hasNone = link.none !== undefined && (isWords || slot.isList);
    const one = anyOf(referenceSchema(link), ...hasNone ? [none] : []);
    return isWords ? arrayOf(one) : one;
  }
}
