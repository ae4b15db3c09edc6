// Random sets of models, which combine every kind of field and every option.

import type { Choices } from "../choices.ts";
import {
  baseOf,
  type Description,
  familyOf,
  type Field,
  fieldsOf,
  hasKind,
  idFieldOf,
  isAmong,
  type Model,
  sharedOf,
} from "./description.ts";
import { isDistinct, isTaken, randomField, unionWith } from "./fields.ts";
import { nameIn, plainName, randomName } from "./names.ts";
import { MARKUP, STRING } from "./values.ts";

const LETTERS = "ABCD";

function randomStyle(choices: Choices): Model["style"] {
  return choices.uses("hooks", 25) ? "hooked" : choices.uses("class", 50) ? "class" : "plain";
}

/** A base and its subtypes, with no fields yet. */
function randomFamily(choices: Choices, label: string, style: Model["style"]): Model[] {
  const name = randomName(choices, label, "", 35);
  const family: Model[] = [{ label, name, style, derived: [], ownFields: [] }];
  const twins = choices.branch("namesake");
  if (label !== "A" && style !== "hooked" && twins.uses("oneOf by attribute", 12)) {
    const twin: Model = {
      label: `${label}t`,
      name,
      style,
      derived: [],
      ownFields: [],
      namesake: family[0],
    };
    if (twins.uses("extends", 40)) {
      const own = `${label}3`;
      twin.derived.push({
        label: own,
        name: plainName(own),
        style,
        base: twin,
        derived: [],
        ownFields: [],
      });
    }
    return [...family, twin, ...twin.derived];
  }
  if (!choices.uses("extends", 45)) return family;
  for (const [branch, i] of choices.some("subtype", 3, 60)) {
    const base = branch.pick(family);
    // A hook's plain names are in the namespace of the model that is being read or written.
    const own = branch.chance(30) && style !== "hooked"
      ? randomName(branch, label + i, "", 70)
      : { ...name, local: label + i, source: name.source.replace(label, label + i) };
    family.push({ label: label + i, name: own, style, base, derived: [], ownFields: [] });
    base.derived.push(family.at(-1)!);
  }
  return family;
}

function addOptions(choices: Choices, model: Model, models: Model[]): void {
  model.isAbstract = choices.uses("abstract", 25) && model.derived.length > 0;
  model.hasCreate = choices.uses("create", 15) && model.style !== "hooked";
  model.freeze = choices.uses("freeze", 10);
  if (choices.uses("namespaces option", 8)) {
    model.namespaces = choices.pick(["[b]", "[c, a]", "[d]"]);
  }
  const hasNamesake = baseOf(model).namesake || models.some(({ namesake }) => namesake === model);
  if (choices.uses("shared", hasNamesake ? 2 : 20) && !sharedOf(model)) {
    // The hooks of a base write the attribute `id` themselves.
    const id = plainName(model.style === "hooked" && model.base ? "sid" : "id");
    model.shared = choices.pick([{ id, ref: plainName("ref") }, {
      id: plainName("sid"),
      ref: plainName("sref"),
    }, { id: nameIn("b", "Id"), ref: nameIn("b", "Ref") }]);
    if (choices.uses("shared prefix", 25)) model.shared!.prefix = "#";
    if (choices.uses("sharedByPath", 25)) model.shared = { ref: model.shared!.ref };
  }
  model.declareHere = choices.uses("declareHere", 15);
}

/** Gives a plain object what tells its model: a constant, or an attribute that its base lacks. */
function addTellingField(choices: Choices, model: Model): void {
  const { base, label, ownFields, style } = model;
  const hasConstant = style === "plain"
    ? choices.uses("constant", 60)
    : choices.uses("constant", 8);
  if (hasConstant) ownFields.push({ key: "kind", kind: "constant", fallback: `"${label}"` });
  if (hasConstant || style !== "plain" || !base) return;
  const own = `is${label}`;
  const content = { is: "value", type: STRING } as const;
  const sibling = base.derived[0] === model ? [] : base.derived[0].ownFields;
  // The fields of one subtype can be a subset of another's.
  const common = choices.chance(50) ? sibling.filter(({ isTelling }) => isTelling) : [];
  const isOptional = common.length === 0 && choices.chance(30);
  ownFields.push(
    ...common,
    { key: own, kind: "attribute", name: plainName(own), content, isTelling: true, isOptional },
  );
}

function addTellingChoice(model: Model, words: string[]): void {
  const samples = words.map((word) => `"${word}"`);
  const type = { source: `x.enumeration([${samples.join(", ")}])`, samples, doubtful: ['"other"'] };
  const content = { is: "value", type } as const;
  model.ownFields.push({
    key: "by",
    kind: "attribute",
    name: plainName("by"),
    content,
    isTelling: true,
  });
}

function addId(choices: Choices, model: Model, models: Model[], isNumeric: boolean): void {
  if (idFieldOf(model)) return;
  if (model.style === "hooked") {
    if (sharedOf(model)?.id) return;
    const content = { is: "id", isNumeric: false } as const;
    const isTelling = choices.uses("hook writes its ID", 30);
    model.ownFields.push({
      key: "id",
      kind: "attribute",
      name: plainName("id"),
      content,
      isTelling,
    });
  } else if (choices.uses("id", model.base ? 30 : 60)) {
    const field = randomField(choices, "id", model, models, { is: "id", isNumeric });
    model.ownFields.push(field);
  }
}

function addFields(choices: Choices, model: Model, models: Model[], contained: Model[]): void {
  const { base, ownFields } = model;
  const stem = model.label.toLowerCase();
  const add = (branch: Choices, field: Field) =>
    ownFields.splice(ownFields.length - branch.below(ownFields.length + 1), 0, field);
  for (const inner of contained) {
    const branch = choices.branch(`holds${inner.label}`);
    const twin = models.find(({ namesake }) => namesake === inner);
    const content = {
      is: "object",
      members: twin ? [inner, twin] : unionWith(branch, inner, models),
    } as const;
    add(branch, randomField(branch, `${stem}_${inner.label}`, model, models, content));
  }
  for (const [branch, i] of choices.some("field", base ? 2 : 5, 55)) {
    const replaceable = (base ? fieldsOf(base) : []).filter((field) =>
      field.name && !field.isTelling && field.content!.is !== "id" &&
      !ownFields.some(({ key }) => key === field.key)
    );
    // An object of the base that lacks the field would be a whole object of this model.
    const fitsBase = ownFields.some(({ isTelling, isOptional }) => isTelling && isOptional);
    const key = branch.uses("replaced field", 25) && replaceable.length > 0 && !fitsBase
      ? branch.pick(replaceable).key
      : `${stem}_${i}`;
    add(branch, randomField(branch, key, model, models));
  }
  const extras = choices.branch("extras");
  const isDeclared = model.style !== "hooked";
  if (extras.uses("untyped mixed", 5) && isDeclared && !hasKind(model, "text", "mixed")) {
    add(extras, { key: `${stem}_parts`, kind: "mixed" });
  }
  const hasOnlyAttributes = !hasKind(
    model,
    "element",
    "elements",
    "record",
    "text",
    "mixed",
    "rest",
  );
  if (
    extras.uses("innerXml", 25) && isDeclared && hasOnlyAttributes && model.derived.length === 0
  ) {
    add(extras, { key: `${stem}_xml`, kind: "innerXml", content: { is: "value", type: MARKUP } });
  } else if (extras.uses("rest", 60) && isDeclared && !hasKind(model, "rest")) {
    const open = choices.branch("wildcard");
    const wildcard = open.uses("wildcard", 15)
      ? open.pick(["{ elements: true }", "{ types: true }"])
      : undefined;
    add(extras, { key: "rest", kind: "rest", wildcard });
  }
  if (extras.uses("parent", 25)) {
    add(extras, { key: `${stem}_up`, kind: "parent", relative: extras.pick(models) });
  }
}

function addInverse(choices: Choices, model: Model, models: Model[]): void {
  const links = models.flatMap((source) =>
    source.ownFields
      .filter(({ content }) =>
        content?.is === "ref" &&
        familyOf([model]).some((own) => isAmong(own, content.members))
      )
      .map(({ key }) => ({ relative: source, keys: [key] }))
  );
  if (!choices.uses("inverse", 50) || links.length === 0) return;
  const key = `${model.label.toLowerCase()}_from`;
  const { relative, keys } = choices.pick(links);
  const other = links.find((link) => link.relative === relative && link.keys !== keys);
  if (other && choices.uses("inverse of two keys", 70)) keys.push(...other.keys);
  model.ownFields.push({ key, kind: "inverse", relative, keys });
}

function addChoice(choices: Choices, model: Model): void {
  const keys = model.ownFields.filter(({ content, isOptional, isTelling }) =>
    content?.is === "value" && isOptional && !isTelling
  ).map(({ key }) => key).slice(0, 2);
  if (keys.length < 2 || model.style === "hooked" || !choices.uses("choice", 50)) return;
  model.choice = { keys, allowsNone: choices.chance(60) };
}

export function randomDescription(choices: Choices): Description {
  // Only a graph of plain objects comes whole through `structuredClone`.
  const isAllPlain = !choices.chance(65);
  const numbers = [0, ...choices.some("has", 3, 60).map(([, i]) => i + 1)];
  const families = numbers.map((number) => {
    const branch = choices.branch(`family${number}`);
    const style = isAllPlain ? "plain" : randomStyle(branch.branch("style"));
    return randomFamily(branch, LETTERS[number], style);
  });
  const models = families.flat();
  const each = (label: string, act: (branch: Choices, model: Model) => void) =>
    models.forEach((model) => act(choices.branch(model.label).branch(label), model));
  each("options", (branch, model) => addOptions(branch, model, models));
  each("telling", addTellingField);
  for (const model of models.filter(({ namesake }) => namesake)) {
    addTellingChoice(model.namesake!, ["one"]);
    addTellingChoice(model, ["two", "three"]);
    if (model.derived[0] && choices.branch(model.label).chance(50)) {
      addTellingChoice(model.derived[0], ["four"]);
    }
  }
  each("id", (branch, model) => {
    const isNumeric = choices.branch(`key${baseOf(model).label}`).uses("numeric id", 35);
    addId(branch, model, models, isNumeric);
  });
  const holders = families.map(([{ label }], i) =>
    i > 0 ? families[choices.branch(`holder${label}`).below(i)][0] : undefined
  );
  each("idScope", (branch, model) => {
    if (!branch.uses("idScope", model.base ? 4 : 15)) return;
    const holder = holders[families.findIndex((family) => family.includes(model))];
    model.idScope = holder && !branch.chance(30) ? holder : branch.pick(models);
  });
  each("fields", (branch, model) => {
    const contained = families.filter((_, i) => holders[i] === model).map(([base]) => base);
    addFields(branch, model, models, contained);
  });
  each("inverse", (branch, model) => addInverse(branch, model, models));
  each("choice", addChoice);
  return { models, roots: unionWith(choices.branch("root"), models[0], models) };
}

/** Why Graft may refuse these models. If there is no reason, it must accept them. */
export function modelDoubts({ models, roots }: Description): string[] {
  const doubts = new Set<string>();
  const unions = [roots];
  const reserved = models.flatMap(({ shared }) =>
    shared ? [shared.id ?? shared.ref, shared.ref] : []
  );
  for (const model of models) {
    const fields = fieldsOf(model);
    if (fields.filter(({ kind }) => kind === "text" || kind === "mixed").length > 1) {
      doubts.add("two text fields");
    }
    for (const field of fields) {
      if (field.content?.is === "object") unions.push(field.content.members);
      if (isTaken(field, model)) doubts.add("a name is taken");
      const name = field.kind === "attribute" ? field.name : field.carrier;
      if (/^xsi\("(type|nil)/.test(name?.source ?? "")) doubts.add("xsi:type or xsi:nil is mapped");
      const isOwnId = field.content?.is === "id" && field.name?.source === '"id"' && !field.carrier;
      if (!isOwnId && reserved.some(({ source }) => source === name?.source)) {
        doubts.add("a name of the option shared is mapped");
      }
    }
  }
  for (const members of unions) {
    const sharings = familyOf(members).flatMap((model) => sharedOf(model) ?? []);
    const isSpelledTwice = sharings.some((one) =>
      sharings.some(({ id, ref, prefix }) =>
        ref.source === one.ref.source && (prefix !== one.prefix || !id !== !one.id)
      )
    );
    if (isSpelledTwice) doubts.add("one attribute spells references in two ways");
    const isUnclear = (member: Model) =>
      !isDistinct(member) ||
      members.some((other) => other !== member && isAmong(member, [other]));
    const areNamesakes = members.length === 2 && members[1].namesake === members[0] &&
      !familyOf(members).some(sharedOf);
    const hasTwins = members.some(({ namesake }) => members.includes(namesake!));
    if (members.length > 1 && !areNamesakes && (hasTwins || members.some(isUnclear))) {
      doubts.add("a union's members look alike");
    }
  }
  return [...doubts];
}
