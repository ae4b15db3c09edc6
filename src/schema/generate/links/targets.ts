// The unions that references point to, whose members are known only once all models are.

import {
  allFieldsOf,
  type FieldSource,
  isType,
  lineageOf,
  type ModelSource,
  type TypeSource,
  type UnionSource,
} from "../../../codegen/description.ts";

/** The field, own or inherited, that holds a model's ID. */
export function idFieldOf(model: ModelSource): FieldSource | undefined {
  return allFieldsOf(model).find(({ content }) => content?.type === "id");
}

/** The models that a document's objects can have, which leaves out those that are only bases. */
export function occurringModels(root: TypeSource, all: readonly ModelSource[]): ModelSource[] {
  const contents = all.flatMap(({ fields }) => fields.map(({ content }) => content)).filter(isType);
  const held = new Set(
    [root, ...contents].flatMap((type) => type.type === "union" ? type.members : type),
  );
  return all.filter((model) => !model.abstract && lineageOf(model).some((own) => held.has(own)));
}

/** A model whose base is in the union need not be listed. */
export function fillWith(union: UnionSource, models: readonly ModelSource[]): void {
  const all = new Set(models);
  union.members = models.filter(({ base }) => !all.has(base!));
  union.subtypes = [...models];
}
