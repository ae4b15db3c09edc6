// The model that is inferred from a document, as data, and the same with some fields dropped.

import { declarationsOf } from "../../../src/codegen/declarations.ts";
import {
  allFieldsOf,
  type FieldSource,
  isType,
  lineageOf,
  type ModelSource,
  type ModuleSource,
  type TypeSource,
  type ValueSource,
} from "../../../src/codegen/description.ts";
import { findLinks } from "../../../src/discover/find_links.ts";
import { Samples } from "../../../src/discover/sample.ts";
import { describeModule } from "../../../src/infer/infer.ts";
import type { Choices } from "../../law/choices.ts";

export function inferredFrom(xml: string): ModuleSource {
  const samples = new Samples();
  samples.add(xml, {});
  return describeModule(samples, findLinks(samples));
}

export function modelsOf(module: ModuleSource): ModelSource[] {
  return declarationsOf(module).filter((part) => part.type === "model");
}

/** Those of the models that can stand where the type is named. */
export function familyOf(type: TypeSource, models: readonly ModelSource[]): ModelSource[] {
  const members = type.type === "union" ? type.members : [type];
  return models.filter((model) => lineageOf(model).some((own) => members.includes(own)));
}

/** The value type in a field, without any list around it. */
export function coreOf({ content }: Pick<FieldSource, "content">): ValueSource | undefined {
  if (isType(content)) return undefined;
  return content && "item" in content ? coreOf({ content: content.item }) : content;
}

/** Drops random fields from a copy, and with them the references that could not be read without. */
export function pruned(choices: Choices, whole: ModuleSource, percent: number) {
  const module = structuredClone(whole);
  const models = modelsOf(module);
  const dropped: string[] = [];
  const drop = (goes: (field: FieldSource, model: ModelSource) => boolean) => {
    for (const model of models) {
      const gone = model.fields.filter((field) => goes(field, model));
      model.fields = model.fields.filter((field) => !gone.includes(field));
      dropped.push(...gone.map(({ key }) => `${model.name.localName}.${key}`));
    }
  };
  const lost = new Set<ModelSource>();
  const lose = ({ content }: FieldSource) =>
    isType(content) && familyOf(content, models).forEach((model) => lost.add(model));
  const unnamed = new Set<ModelSource>();
  drop((field, model) => {
    const type = coreOf(field)?.type;
    // An enumeration may tell the members of a union apart.
    const share = type === "enumeration" ? 0 : isType(field.content) ? percent / 3 : percent;
    if (field.kind !== "rest" && !choices.chance(share)) return false;
    lose(field);
    if (type === "id") familyOf(model, models).forEach((own) => unnamed.add(own));
    return true;
  });
  for (const model of lost) allFieldsOf(model).forEach(lose);
  drop((field) => {
    const core = coreOf(field);
    if (core?.type !== "ref" && core?.type !== "pathRef") return false;
    return familyOf(core.target, models).some((model) =>
      lost.has(model) || core.type === "ref" && unnamed.has(model)
    );
  });
  return { module, dropped };
}
