// Random fields for one model.

import type { Choices } from "../choices.ts";
import {
  baseOf,
  type Content,
  elementNamesOf,
  type Field,
  fieldsOf,
  hasIds,
  hasKind,
  isAmong,
  keyOf,
  type Model,
  type Reference,
} from "./description.ts";
import { plainName, randomName, specialAttributeName } from "./names.ts";
import { STRING, VALUE_TYPES } from "./values.ts";

/** Whether a class or a constant tells its objects from those of other models. */
export function isDistinct(model: Model): boolean {
  return model.style !== "plain" || model.ownFields.some(({ kind }) => kind === "constant");
}

/** One model, or the members of a union that has it. */
export function unionWith(choices: Choices, first: Model, models: readonly Model[]): Model[] {
  const members = [first];
  for (const [branch] of choices.some("member", 2, 50)) {
    if (!branch.uses("oneOf", 50)) continue;
    const other = branch.pick(models);
    const canBeTold = members.every((member) =>
      isDistinct(member) && isDistinct(other) && !isAmong(member, [other]) &&
      !isAmong(other, [member])
    );
    if (!members.includes(other) && (canBeTold || branch.uses("doubtful models", 10))) {
      members.push(other);
    }
  }
  return members;
}

function randomReference(choices: Choices, owner: Model, targets: readonly Model[]): Reference {
  const members = [choices.pick(targets)];
  if (choices.uses("oneOf", 25)) members.push(choices.pick(targets));
  const reference: Reference = { is: "ref", members: [...new Set(members)] };
  if (owner.style === "hooked") return reference;
  reference.isList = choices.uses("list of refs", 25);
  if (choices.uses("ref prefix", 15)) reference.prefix = "#";
  if (choices.uses("ref suffix", 10)) [reference.prefix, reference.suffix] = ["url(#", ")"];
  reference.orText = choices.uses("orText", 15);
  if (choices.uses("ref none", 15) && !reference.isList) reference.none = "-";
  return reference;
}

function randomPathReference(choices: Choices, models: readonly Model[]): Reference {
  const members = [choices.pick(models)];
  if (choices.uses("oneOf", 25)) members.push(choices.pick(models));
  return {
    is: "ref",
    members: [...new Set(members)],
    byPath: choices.uses("named steps", 30) ? { name: choices.pick(["id", "b_0", "isB0"]) } : {},
    isList: choices.uses("list of refs", 25),
    prefix: choices.uses("ref prefix", 30) ? "#" : undefined,
    orText: choices.uses("orText", 15),
  };
}

function randomContent(choices: Choices, owner: Model, models: readonly Model[]): Content {
  const path = choices.branch("path");
  if (path.uses("pathRef", 4) && owner.style !== "hooked") return randomPathReference(path, models);
  const targets = models.filter(hasIds);
  if (choices.uses("ref", 30) && targets.length > 0) {
    return randomReference(choices.branch("ref"), owner, targets);
  }
  if (choices.chance(30)) {
    return { is: "object", members: unionWith(choices, choices.pick(models), models) };
  }
  const type = choices.pick(VALUE_TYPES);
  const isAllowed = owner.style !== "hooked" && (!type.feature || choices.uses(type.feature, 100));
  return { is: "value", type: isAllowed ? type : STRING };
}

function randomKind(choices: Choices, owner: Model, content: Content): Field["kind"] {
  const isHooked = owner.style === "hooked";
  const mayHaveText = !isHooked && !hasKind(owner, "text", "mixed");
  if (choices.branch("record").uses("record", 8) && !isHooked && content.is !== "id") {
    return "record";
  }
  if (content.is === "object") {
    if (choices.uses("mixed", 12) && mayHaveText) return "mixed";
    return choices.chance(65) ? "elements" : "element";
  }
  if (choices.uses("text", 12) && mayHaveText) return "text";
  if (content.is === "id") return choices.chance(25) && !isHooked ? "element" : "attribute";
  if (isHooked && content.is === "ref") return "attribute";
  return choices.pick(["attribute", "element", "elements"] as const);
}

/** Whether another field of the model has one of this field's names in the same place. */
export function isTaken(field: Field, owner: Model): boolean {
  const namesOf = (field: Field) =>
    field.kind === "attribute"
      ? [`@${keyOf(field.name!)}`]
      : elementNamesOf(field).map((name) => [...field.wrappers ?? [], name].map(keyOf).join("/"));
  const taken = fieldsOf(owner).filter(({ key }) => key !== field.key).flatMap(namesOf);
  return namesOf(field).some((name) => taken.includes(name));
}

function place(choices: Choices, field: Field, owner: Model): void {
  const { key, kind, content } = field;
  const home = kind === "attribute" ? "" : owner.name.uri;
  const isDeclared = owner.style !== "hooked";
  const holdsText = isDeclared && content!.is !== "object";
  if (choices.uses("cdata", 10) && holdsText && kind !== "attribute") field.cdata = true;
  if (kind === "text" || kind === "mixed") return;
  if (kind !== "attribute" && isDeclared) {
    if (choices.uses("wrapper", 30)) {
      field.wrappers = [randomName(choices, choices.pick(["w", "v"]), home)];
      if (choices.uses("nested wrappers", 30)) {
        field.wrappers = [...field.wrappers, randomName(choices, choices.pick(["u", "w"]), home)];
      }
      field.keepEmpty = choices.uses("keepEmpty", 20) && kind === "elements";
    }
    if (choices.uses("carried attribute", 20) && holdsText && !field.cdata && kind !== "record") {
      field.carrier = choices.uses("special names", 15)
        ? specialAttributeName(choices)
        : randomName(choices, "v");
    }
  }
  const names = choices.branch("name");
  if (kind === "record") {
    if (names.chance(50)) {
      [field.name, field.keyName] = [randomName(names, key, home), randomName(names, "key")];
    } // Without names of their own, its entries need an element to themselves.
    else field.wrappers = [plainName(key, home)];
  } else if (content!.is === "object" && names.chance(50)) field.name = undefined;
  else if (kind === "attribute" && isDeclared && names.uses("special names", 8)) {
    field.name = specialAttributeName(names);
  } else field.name = randomName(names, names.uses("same local names", 15) ? "n" : key, home);
  // Graft cannot know that a hook uses one name twice.
  if (isTaken(field, owner) && !(names.uses("doubtful models", 5) && isDeclared)) {
    field.name = plainName(key, home);
  }
}

function modify(choices: Choices, field: Field, owner: Model, models: readonly Model[]): void {
  const { kind, content } = field;
  if (kind === "mixed" || kind === "record") return;
  // A required object is of a later family, so that every graph can end.
  const rank = (model: Model) => models.indexOf(baseOf(model));
  const mayNotEnd = kind === "element" && content!.is === "object" &&
    content!.members.some((member) => rank(member) <= rank(owner));
  const percent = kind === "elements" ? 20 : content!.is === "ref" ? 90 : 50;
  field.isOptional = choices.chance(percent) || mayNotEnd;
  if (owner.style === "hooked") return void (field.isOptional = kind !== "elements");
  if (content!.is === "id") return;
  field.isNullable = choices.uses("nil", 25) && kind.startsWith("element") &&
    !(content!.is === "object" && !field.name && content!.members.length > 1);
  if (content!.is !== "value") return;
  const sample = () => {
    const expression = choices.pick(content!.type.samples);
    return kind === "elements" ? `[${expression}]` : expression;
  };
  if (choices.uses("default", 20)) [field.fallback, field.isOptional] = [sample(), false];
  if (owner.style === "class" && choices.uses("initializer", 20)) field.initializer = sample();
}

/** A field that is written. Its content is random too, unless it is given. */
export function randomField(
  choices: Choices,
  key: string,
  owner: Model,
  models: readonly Model[],
  content: Content = randomContent(choices.branch("content"), owner, models),
): Field {
  const field: Field = { key, kind: randomKind(choices.branch("kind"), owner, content), content };
  place(choices.branch("place"), field, owner);
  modify(choices.branch("modifiers"), field, owner, models);
  const mayConvert = owner.style !== "hooked" && content.is !== "id" && !field.initializer &&
    !(content.is === "ref" && content.none);
  field.isConverted = mayConvert && choices.branch("convert").uses("convert", 10);
  return field;
}
