import { reasonOf } from "../syntax/error.ts";
import { faultInLocalName, type Name, XMLNS_URI } from "../syntax/namespace.ts";
import { Tag } from "../syntax/print/tag.ts";
import { type ModelSpec, specOf } from "../model/model.ts";
import { Content, NameTable, type Slot } from "./slot.ts";

export function tagFor(name: Name, home: string | Tag, isAttribute: boolean): Tag {
  const local = typeof name === "string" ? name : name?.localName;
  const fault = faultInLocalName(local);
  if (fault) throw new TypeError(fault);
  if (isAttribute && (name === "xmlns" || (name as Tag).namespace === XMLNS_URI)) {
    throw new TypeError("Cannot map xmlns as an attribute: use namespace()");
  }
  const { namespace = "", prefix = undefined } = (typeof name === "string" ? home : name) as Tag;
  return new Tag(namespace, local, prefix, isAttribute);
}

export function mistake(message: string): never {
  throw new TypeError(message);
}

export interface ChoiceFault {
  readonly code: "missing-value" | "invalid-value";
  readonly reason: string;
  /** The keys that have a value. */
  readonly present: readonly string[];
}

/** What a `Choice` is at run time. */
export interface ChoiceRule {
  /** Each has the keys that may have a value together, and for each, whether it then must. */
  readonly alternatives: readonly ReadonlyMap<string, boolean>[];
  /** The slots that it names. Throws a `TypeError` if the model lacks one. */
  slotsIn(plan: Plan): readonly Slot[];
  /** Whether a skeleton fills a field, if it names that one. `isWhole` asks for optional parts. */
  fills(key: string, isWhole: boolean): boolean | undefined;
  /** Whether an object would suit it, if these fields had no value. */
  allows(plan: Plan, object: object, unset: readonly Slot[]): boolean;
  /** What is wrong with an object whose fields have these values, as they would be written. */
  faultIn(plan: Plan, valueOf: (slot: Slot) => unknown): ChoiceFault | undefined;
  /** Is called on the start tag of each object, with the `WriteSession`. */
  check(session: unknown, plan: Plan, object: object): void;
}

/** One model, resolved into flat tables. */
export class Plan {
  readonly spec: ModelSpec;
  readonly tag: Tag;
  readonly Class: (new () => object) | undefined;
  readonly base: Plan | undefined;
  /** The model among whose objects IDs are unique: the topmost base with the same `idScope`. */
  readonly scope: Plan;
  /** The model of the enclosing object within which they are, if not the whole document. */
  readonly idScope: ModelSpec | undefined;
  readonly isHooked: boolean;
  /** The property that holds a hooked object's own ID. */
  readonly idKey: string;
  readonly isAbstract: boolean;
  readonly isFrozen: boolean;
  readonly create: ((values: object) => object) | undefined;
  readonly shared: { readonly id: Tag; readonly ref: Tag } | undefined;
  /** The option `shared`, its own or inherited. With `byPath`, only `ref` is ever written. */
  readonly sharing: { readonly prefix?: string; readonly byPath?: object } | undefined;
  /** The namespace that its own element declares. */
  readonly bindings: (readonly [prefix: string, uri: string])[] | undefined;
  readonly choices: readonly ChoiceRule[];
  /** Each field, inherited ones first, with the model that gives its plain names their namespace. */
  readonly fields: Map<string, [field: unknown, home: Tag]>;

  // The rest is filled by `resolve`, once the models that this one names exist.
  slots: Slot[] = [];
  attributes: Slot[] = [];
  /** Those in the namespace of `xsi:nil` and `xsi:type`. */
  xsiAttributes: Slot[] = [];
  attributeTable: NameTable = new NameTable();
  content: Content = new Content();
  /** The `text` or `mixed` slot. */
  text: Slot | undefined = undefined;
  rest: Slot | undefined = undefined;
  id: Slot | undefined = undefined;
  /** Whether the `id` slot is the attribute that `shared.id` names. */
  hasIdAsShared = false;
  parents: Slot[] = [];
  inverses: Slot[] = [];
  constants: Slot[] = [];
  /** Whether a related model has the same class and constants. */
  hasLookAlike = false;
  isResolved = false;

  constructor(spec: ModelSpec, base: Plan | undefined) {
    const { Class, options } = spec;
    this.spec = spec;
    this.tag = tagFor(spec.name, "", false);
    this.Class = Class;
    this.base = base;
    this.idScope = options.idScope ? specOf(options.idScope) : base?.idScope;
    this.scope = base && base.idScope === this.idScope ? base.scope : this;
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
    this.sharing = options.shared ?? base?.sharing;
    this.bindings = options.declareHere ?? base?.bindings
      ? [...base?.bindings ?? [], [this.tag.prefix ?? "", this.tag.namespace]]
      : undefined;
    this.choices = [...base?.choices ?? [], ...options.choices ?? []] as ChoiceRule[];
    this.fields = new Map(base ? base.fields : []);
    for (const [key, field] of Object.entries(spec.fields)) {
      if (field !== undefined) this.fields.set(key, [field, this.tag]);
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
    return this.id !== undefined || this.isHooked || !!this.sharing && !this.sharing.byPath;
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
}

/** A declared model's plan, which may not be resolved yet. */
export function planOf(spec: ModelSpec, derived: readonly ModelSpec[] = []): Plan {
  if (spec.plan) return spec.plan as Plan;
  if (spec.members || derived.includes(spec)) mistake("A model cannot extend a union or itself");
  const base = spec.options.extends && planOf(specOf(spec.options.extends), [...derived, spec]);
  return spec.plan = new Plan(spec, base);
}
