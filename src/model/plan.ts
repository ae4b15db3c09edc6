import { reasonOf } from "../syntax/error.ts";
import { faultInLocalName, type Name, XMLNS_URI } from "../syntax/namespace.ts";
import { Tag } from "../syntax/tag.ts";
import { choiceOf } from "./choice.ts";
import { Codec, codecOf } from "./codec.ts";
import { type FieldParts, FieldSpec } from "./fields.ts";
import { type ModelSpec, specOf } from "./model.ts";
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
  REST,
  Slot,
  WRAPPER,
} from "./slot.ts";

const KINDS: Record<string, number> = {
  attribute: ATTRIBUTE,
  text: OWN_TEXT,
  mixed: MIXED,
  rest: REST,
  parent: PARENT,
  inverse: INVERSE,
  constant: CONSTANT,
};

function tagFor(name: Name, home: string | Tag, isAttribute: boolean): Tag {
  const local = typeof name === "string" ? name : name?.localName;
  const fault = faultInLocalName(local);
  if (fault) throw new TypeError(fault);
  if (isAttribute && (name === "xmlns" || (name as Tag).namespace === XMLNS_URI)) {
    throw new TypeError("Cannot map xmlns as an attribute: use namespace()");
  }
  const { namespace = "", prefix = undefined } = (typeof name === "string" ? home : name) as Tag;
  return new Tag(namespace, local, prefix, isAttribute);
}

function mistake(message: string): never {
  throw new TypeError(message);
}

/** One model, resolved into flat tables. */
export class Plan {
  readonly spec: ModelSpec;
  readonly tag: Tag;
  readonly Class: (new () => object) | undefined;
  readonly base: Plan | undefined;
  /** The topmost base, among whose objects IDs are unique. */
  readonly scope: Plan;
  readonly isHooked: boolean;
  /** The property that holds a hooked object's own ID. */
  readonly idKey: string;
  readonly isAbstract: boolean;
  readonly isFrozen: boolean;
  readonly create: ((values: object) => object) | undefined;
  readonly shared: { readonly id: Tag; readonly ref: Tag } | undefined;
  /** Each field, inherited ones first, with the model that gives its plain names their namespace. */
  readonly #fields: Map<string, [field: unknown, home: Tag]>;

  // The rest is filled by `resolve`, once the models that this one names exist.
  slots: Slot[] = [];
  attributes: Slot[] = [];
  attributeTable: NameTable = new NameTable();
  content: Content = new Content();
  /** The `text` or `mixed` slot. */
  text: Slot | undefined = undefined;
  rest: Slot | undefined = undefined;
  id: Slot | undefined = undefined;
  parents: Slot[] = [];
  inverses: Slot[] = [];
  constants: Slot[] = [];
  #isResolved = false;

  constructor(spec: ModelSpec, base: Plan | undefined) {
    const { Class, options } = spec;
    this.spec = spec;
    this.tag = tagFor(spec.name, "", false);
    this.Class = Class;
    this.base = base;
    this.scope = base?.scope ?? this;
    const hooks = ["readXml", "writeXml"].filter((hook) => Class && hook in Class.prototype);
    if (hooks.length === 1) {
      mistake(
        `Cannot use the class of ${this.name}: it needs both readXml and writeXml, or neither`,
      );
    }
    this.isHooked = hooks.length > 0;
    this.idKey = options.idKey ?? base?.idKey ?? "id";
    this.isAbstract = options.abstract === true;
    this.isFrozen = options.freeze ?? base?.isFrozen ?? false;
    this.create = options.create;
    if (this.create && this.isHooked) mistake(`Cannot use create for ${this.name}: it has hooks`);
    this.shared = options.shared
      ? { id: tagFor(options.shared.id, "", true), ref: tagFor(options.shared.ref, "", true) }
      : base?.shared;
    this.#fields = new Map(base ? base.#fields : []);
    for (const [key, field] of Object.entries(spec.fields)) {
      if (field !== undefined) this.#fields.set(key, [field, this.tag]);
    }
  }

  /** The name for messages. */
  get name(): string {
    return this.tag.localName;
  }

  /** Whether this is the other model, or extends it. */
  isA(other: Plan): boolean {
    return this === other || this.base !== undefined && this.base.isA(other);
  }

  /** Whether its objects can be referred to. */
  get hasIds(): boolean {
    return this.id !== undefined || this.isHooked || this.shared !== undefined;
  }

  resolve(): void {
    if (this.#isResolved) return;
    this.slots = [];
    this.attributeTable = new NameTable();
    this.content = new Content();
    this.text = this.rest = this.id = undefined;
    for (const [key, [field, home]] of this.#fields) {
      this.checking(key, () => {
        if (!(field instanceof FieldSpec)) mistake("it is not a field, such as attribute() makes");
        if (key === "__proto__") mistake("that key is reserved");
        this.#addField(key, field.parts, home);
      });
    }
    const ofKind = (kind: number): Slot[] => this.slots.filter((slot) => slot.kind === kind);
    this.attributes = ofKind(ATTRIBUTE);
    this.parents = ofKind(PARENT);
    this.inverses = ofKind(INVERSE);
    this.constants = ofKind(CONSTANT);
    this.#isResolved = true;
  }

  /** Names the field in whatever the check throws. */
  checking(key: string, check: () => void): void {
    try {
      check();
    } catch (cause) {
      throw new TypeError(`Cannot use the field "${key}" of ${this.name}: ${reasonOf(cause)}`, {
        cause,
      });
    }
  }

  #addField(key: string, parts: FieldParts, home: Tag): void {
    const kind = KINDS[parts.kind] ?? (parts.content instanceof Codec ? LEAF : OBJECT);
    const slot = new Slot(kind, key, parts);
    slot.index = this.slots.push(slot) - 1;
    if (this.isHooked && kind < PARENT) {
      mistake("a class with hooks can declare only parent, inverse and constant fields");
    }
    if (slot.isNullable && kind !== LEAF && kind !== OBJECT) mistake("only elements can be nil");
    if (parts.name !== undefined) {
      slot.tag = tagFor(parts.name, kind === ATTRIBUTE ? "" : home, kind === ATTRIBUTE);
    }
    if (kind === ATTRIBUTE || kind === LEAF || kind === OWN_TEXT) this.#addValue(slot);
    else if (kind === MIXED ? parts.content !== undefined : kind !== REST && kind !== CONSTANT) {
      slot.choice = choiceOf(specOf(parts.content));
    }
    if (kind === OBJECT && (parts.attribute || parts.cdata)) {
      mistake("the options attribute and cdata are for values, not models");
    }
    if (kind === OWN_TEXT || kind === MIXED) {
      this.text = this.text ? mistake("a model has one text or mixed field at most") : slot;
    }
    if (kind === REST) this.rest = this.rest ? mistake("a model has one rest field at most") : slot;
    if (kind === ATTRIBUTE) this.#claim(this.attributeTable, slot.tag!, slot, undefined);
    else if (kind < PARENT) this.#addContent(slot, home);
  }

  #addValue(slot: Slot): void {
    const codec = slot.codec = codecOf(slot.parts.content);
    if (slot.kind === LEAF && !slot.tag) mistake("an element that holds a value needs a name");
    if (slot.parts.attribute) slot.carrier = tagFor(slot.parts.attribute, "", true);
    slot.isLinked = codec.target !== undefined;
    slot.spellsUndefined = codec.parts.link?.none !== undefined;
    slot.isId = codec.parts.type === "id";
    if (!slot.isId) return;
    if (this.id || slot.isList || slot.isNullable || slot.fallback) {
      mistake("a model has one ID at most, and it cannot be a list, be nil or have a default");
    }
    this.id = slot;
  }

  #addContent(slot: Slot, home: Tag): void {
    let { content } = this;
    if (slot.parts.wrapper !== undefined) {
      const wrapper = new Slot(WRAPPER, "", { kind: "wrapper" });
      wrapper.tag = tagFor(slot.parts.wrapper, home, false);
      const known = content.children.add({ tag: wrapper.tag, slot: wrapper, plan: undefined })
        ?.slot;
      if (known === undefined) {
        wrapper.content = new Content();
        wrapper.index = this.slots.push(wrapper) - 1;
        content.add(wrapper);
      }
      slot.wrapper = known ?? wrapper;
      content = slot.wrapper.content ?? mistake(`its wrapper has the same name as "${known!.key}"`);
    }
    content.add(slot);
    if (slot.tag) return this.#claim(content.children, slot.tag, slot, undefined);
    for (const plan of slot.choice?.members ?? []) {
      this.#claim(content.children, plan.tag, slot, plan);
    }
  }

  #claim(table: NameTable, tag: Tag, slot: Slot, plan: Plan | undefined): void {
    const taken = table.add({ tag, slot, plan });
    if (taken) {
      mistake(`the name "${tag.localName}" is taken by "${taken.slot.key || "a wrapper"}"`);
    }
  }
}

/** A declared model's plan, which may not be resolved yet. */
export function planOf(spec: ModelSpec, derived: readonly ModelSpec[] = []): Plan {
  if (spec.plan) return spec.plan as Plan;
  if (spec.members || derived.includes(spec)) mistake("A model cannot extend a union or itself");
  const base = spec.options.extends && planOf(specOf(spec.options.extends), [...derived, spec]);
  return spec.plan = new Plan(spec, base);
}
