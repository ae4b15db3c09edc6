// Turns a model's fields into slots, and finds the mistakes that one model can show.

import { Codec, codecOf } from "../model/codec.ts";
import { type FieldParts, FieldSpec } from "../model/fields.ts";
import { specOf } from "../model/model.ts";
import { type Name, XSI_URI } from "../syntax/namespace.ts";
import type { Tag } from "../syntax/print/tag.ts";
import { fallbackFor } from "./defaults.ts";
import { mistake, type Plan, tagFor } from "./plan.ts";
import { planSetOf } from "./plan_set.ts";
import {
  ATTRIBUTE,
  CONSTANT,
  Content,
  INVERSE,
  LEAF,
  MIXED,
  NameTable,
  OBJECT,
  OWN_TEXT,
  PARENT,
  type PlanFeature,
  REST,
  Slot,
  WRAPPER,
} from "./slot.ts";

const KINDS: Record<string, number> = {
  attribute: ATTRIBUTE,
  text: OWN_TEXT,
  mixed: MIXED,
  innerXml: MIXED,
  rest: REST,
  parent: PARENT,
  inverse: INVERSE,
  constant: CONSTANT,
};

/** Fills the plan's tables. The models that it names must exist by now. */
export function resolve(plan: Plan): void {
  if (plan.isResolved) return;
  plan.slots = [];
  plan.attributeTable = new NameTable();
  plan.content = new Content();
  plan.text = plan.rest = plan.id = undefined;
  for (const [key, [field, home]] of plan.fields) {
    plan.checking(key, () => {
      if (!(field instanceof FieldSpec)) mistake("it is not a field, such as attribute() makes");
      if (key === "__proto__") mistake("that key is reserved");
      if (field.parts.content instanceof FieldSpec) {
        mistake("a field cannot hold another: put the inner one in a model of its own");
      }
      addField(plan, key, field.parts, home);
    });
  }
  const ofKind = (kind: number): Slot[] => plan.slots.filter((slot) => slot.kind === kind);
  plan.attributes = ofKind(ATTRIBUTE);
  plan.parents = ofKind(PARENT);
  plan.inverses = ofKind(INVERSE);
  plan.constants = ofKind(CONSTANT);
  for (const leaf of plan.rest ? ofKind(LEAF) : []) {
    leaf.ownText = new Slot(OWN_TEXT, leaf.key, { kind: "text" });
  }
  plan.xsiAttributes = plan.attributes.filter(({ tag }) => tag!.namespace === XSI_URI);
  if (plan.shared) checkSharedNames(plan);
  for (const choice of plan.choices) choice.slotsIn(plan);
  plan.isResolved = true;
}

function checkSharedNames(plan: Plan): void {
  const { id, ref } = plan.shared!;
  for (const tag of [ref, id]) {
    const slot = plan.attributeTable.get(tag.localName, tag.namespace)?.slot;
    if (slot?.isId && tag === id) plan.hasIdAsShared = true;
    else if (slot) {
      plan.checking(slot.key, () => mistake(`the name "${tag.localName}" is taken by shared`));
    }
  }
}

function addField(plan: Plan, key: string, parts: FieldParts, home: Tag): void {
  const kind = KINDS[parts.kind] ?? (parts.content instanceof Codec ? LEAF : OBJECT);
  const slot = new Slot(kind, key, parts);
  slot.index = plan.slots.push(slot) - 1;
  if (plan.isHooked && kind < PARENT) {
    mistake("a class with hooks can declare only parent, inverse and constant fields");
  }
  if (parts.fallback) slot.fallback = fallbackFor(slot, parts.fallback.value);
  if (slot.isNullable && kind !== LEAF && kind !== OBJECT) mistake("only elements can be nil");
  if (parts.name !== undefined) {
    slot.tag = tagFor(parts.name, kind === ATTRIBUTE ? "" : home, kind === ATTRIBUTE);
  }
  if (parts.conversion && kind >= REST && kind !== INVERSE) mistake("it cannot be converted");
  if (kind === ATTRIBUTE || kind === LEAF || kind === OWN_TEXT) addValue(plan, slot);
  else if (kind === MIXED ? parts.content !== undefined : kind !== REST && kind !== CONSTANT) {
    slot.planSet = planSetOf(specOf(parts.content));
  }
  if (kind === OBJECT && (parts.attribute || parts.cdata)) {
    mistake("the options attribute and cdata are for values, not models");
  }
  if (kind === OWN_TEXT || kind === MIXED) {
    plan.text = plan.text ? mistake("a model has one text or mixed field at most") : slot;
  }
  if (kind === REST) plan.rest = plan.rest ? mistake("a model has one rest field at most") : slot;
  (slot.feature as PlanFeature | undefined)?.resolve?.(plan, slot, home);
  if (kind === ATTRIBUTE) claim(plan.attributeTable, slot.tag!, slot, undefined);
  else if (kind < PARENT) addContent(plan, slot, home);
}

function addValue(plan: Plan, slot: Slot): void {
  const codec = slot.codec = codecOf(slot.parts.content);
  if (slot.kind === LEAF && !slot.tag && !slot.isKeyed) {
    mistake("an element that holds a value needs a name");
  }
  if (slot.parts.attribute) slot.carrier = tagFor(slot.parts.attribute, "", true);
  slot.isLinked = codec.target !== undefined;
  slot.spellsUndefined = codec.parts.link?.none !== undefined;
  slot.isId = codec.parts.type === "id";
  if (!slot.isId) return;
  if (slot.conversion) mistake("an ID cannot be converted: give id() a custom() type");
  if (plan.id || slot.isList || slot.isNullable || slot.fallback) {
    mistake("a model has one ID at most, and it cannot be a list, be nil or have a default");
  }
  plan.id = slot;
}

function addContent(plan: Plan, slot: Slot, home: Tag): void {
  let { content } = plan;
  for (const name of [slot.parts.wrapper ?? []].flat() as Name[]) {
    const wrapper = new Slot(WRAPPER, "", { kind: "wrapper" });
    wrapper.tag = tagFor(name, home, false);
    wrapper.wrapper = slot.wrapper;
    const known = content.children.add({ tag: wrapper.tag, slot: wrapper, plan: undefined })
      ?.slot;
    if (known === undefined) {
      wrapper.content = new Content();
      wrapper.index = plan.slots.push(wrapper) - 1;
      content.add(wrapper);
    }
    slot.wrapper = known ?? wrapper;
    content = slot.wrapper.content ?? mistake(`its wrapper has the same name as "${known!.key}"`);
  }
  content.add(slot);
  if (slot.isKeyed && !slot.keyAttribute) {
    const taken = content.anyName?.slot.key;
    if (taken) mistake(`"${taken}" takes every name already: give one of them a wrapper`);
    content.anyName = { tag: slot.tag!, slot, plan: undefined };
    return;
  }
  if (slot.tag) return claim(content.children, slot.tag, slot, undefined);
  for (const plan of slot.planSet?.members ?? []) {
    claim(content.children, plan.tag, slot, plan);
  }
}

function claim(table: NameTable, tag: Tag, slot: Slot, plan: Plan | undefined): void {
  const taken = table.add({ tag, slot, plan });
  // Members of one union may share a name.
  if (taken && taken.slot !== slot) {
    mistake(`the name "${tag.localName}" is taken by "${taken.slot.key || "a wrapper"}"`);
  }
}
