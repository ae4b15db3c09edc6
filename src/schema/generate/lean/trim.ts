// Finishes the models of a lean module, which were filled with no `rest` field at all.

import { declarationsOf } from "../../../codegen/declarations.ts";
import {
  allFieldsOf,
  type FieldSource,
  isType,
  lineageOf,
  type ModelSource,
  type TypeSource,
} from "../../../codegen/description.ts";
import { Particles } from "../../components/particles.ts";
import type { Usage } from "../../components/usage.ts";
import { keepsNil } from "../element_fields.ts";
import type { Origin, Origins } from "../origins.ts";
import { REST, Wildcards } from "../wildcards.ts";
import { doubtfulRun, fieldsUpTo, runsOf } from "./open_places.ts";

function holdsElements({ kind }: FieldSource): boolean {
  return kind === "element" || kind === "elements" || kind === "mixed";
}

/** Gives a model its inherited fields in place of its base. */
function detach(model: ModelSource): void {
  model.fields = allFieldsOf(model);
  model.base = undefined;
}

/** A model's fields, with a `wildcard` field if that does more than `load` does by itself. */
function withWildcard(
  model: ModelSource,
  { element, type }: Origin,
  hasSubtypes: boolean,
  usage: Usage,
  wildcards: Wildcards,
): FieldSource[] | undefined {
  const fields = allFieldsOf(model);
  const mixed = fields.find(({ kind }) => kind === "mixed");
  // Untyped mixed content takes every child itself.
  const isClosed = type === undefined || mixed !== undefined && mixed.content === undefined;
  const runs = isClosed ? [] : runsOf(type, hasSubtypes);
  const isOpen = runs.some((run) => run.isOpen);
  const doubtful = doubtfulRun(runs);
  const elements = !isClosed && wildcards.overlapFrom(type);
  const types = hasSubtypes || type?.isAbstract === true;
  const reasons = [
    elements,
    types,
    doubtful !== undefined,
    isOpen && wildcards.isRequiredIn(type!),
    // The text would read as if the words inside the unknown elements were not there.
    isOpen && mixed !== undefined,
    element !== undefined && keepsNil(usage, element),
  ];
  if (!reasons.includes(true)) return undefined;
  // A child with a field's name is kept only from the field's place on, so that is the first one.
  const before = isOpen ? fieldsUpTo(runs, elements ? undefined : doubtful) : Infinity;
  const next = fields.filter(holdsElements)[before];
  const field = { ...REST, wildcard: { elements, types } };
  return fields.toSpliced(next ? fields.indexOf(next) : fields.length, 0, field);
}

export function trim(root: TypeSource, origins: Origins, usage: Usage): void {
  const models = declarationsOf({ root }).filter((part) => part.type === "model");
  const contents = [root, ...models.flatMap(({ fields }) => fields.map(({ content }) => content))];
  const places = new Set(contents.filter(isType));
  // A place with subtypes holds a union. To extend any other would be to become its `xsi:type`.
  for (const model of models) if (model.base && places.has(model.base)) detach(model);

  const held = new Set([...places].flatMap((one) => one.type === "union" ? one.members : one));
  const bases = new Set(models.map(({ base }) => base));
  const wildcards = new Wildcards(new Particles(usage.components));
  for (const model of held) {
    if (model.base && lineageOf(model.base).some((base) => held.has(base))) continue;
    const fields = withWildcard(model, origins.get(model)!, bases.has(model), usage, wildcards);
    if (fields) Object.assign(model, { fields, base: undefined });
  }
}
