import { keyOfText } from "../model/identity.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { trim } from "../syntax/characters.ts";
import { quote } from "../syntax/display.ts";
import { PagedArray } from "../syntax/paged_array.ts";
import { type Issues, type Site, siteOf } from "../syntax/parse/issues.ts";
import type { Tokenizer } from "../syntax/parse/tokenizer.ts";
import { idInReference } from "./id_assigner.ts";
import { IdTable } from "./id_table.ts";
import { Link } from "./link.ts";
import { type Highest, raise, rememberHighest } from "./numbering.ts";
import { IdScopes } from "./scopes.ts";

export { Link };

/** The places in an object's entry, after the object itself. */
const PLAN = 1;
const NODE = 2;
/** Of the object's start tag, or of its ID once it has one. */
const OFFSET = 3;
export const ENTRY_SIZE = 4;
export const ROW_SIZE = 4;
/** How many objects with IDs remember the highest. */
const SAMPLE_SIZE = 16;

/** Every object read, in document order, and their IDs. An object is known by its index here. */
export class Registry extends IdScopes {
  readonly tokens: Tokenizer;
  /** The index of the object with each ID. */
  readonly ids: IdTable<number> = new IdTable();
  /** What a feature has worked out from these objects, until they are forgotten. */
  derived: unknown = undefined;
  readonly #entries = new PagedArray<unknown>();
  #highest: Highest = [0, 0];
  /** A row for each ID, and for each in lower case. Built at the first broken link, for hints. */
  #anywhere: Map<string, number> | undefined = undefined;
  /** The objects that `create` has yet to make. */
  #unmade: Set<number> | undefined = undefined;
  #hasAliases = false;
  readonly #issues: Issues;

  constructor(tokens: Tokenizer, issues: Issues) {
    super();
    this.tokens = tokens;
    this.#issues = issues;
  }

  /** The index after the last. */
  get end(): number {
    return this.#entries.length;
  }

  /** Adds the object whose start tag is at hand. */
  add(object: object, plan: Plan): number {
    const { node, element } = this.tokens;
    const index = this.#entries.pushFour(object, plan, node, element.offset);
    if (plan.create !== undefined && plan.shared) (this.#unmade ??= new Set()).add(index);
    return index;
  }

  objectAt(index: number): Record<string, unknown> {
    return this.#entries.get(index) as Record<string, unknown>;
  }

  planAt(index: number): Plan {
    return this.#entries.get(index + PLAN) as Plan;
  }

  siteAt(index: number): Site {
    const node = this.#entries.get(index + NODE) as number;
    return { node, offset: this.#entries.get(index + OFFSET) as number, attribute: undefined };
  }

  /** Puts what `create` made in place of the values that it was made from. */
  replace(index: number, object: object): void {
    this.#entries.set(index, object);
    this.#unmade?.delete(index);
  }

  /** Whether a shared object exists yet. */
  isMade(index: number): boolean {
    return !this.#unmade?.has(index);
  }

  forEach(visit: (object: Record<string, unknown>, plan: Plan, index: number) => void): void {
    for (let index = 0; index < this.#entries.length; index += ENTRY_SIZE) {
      visit(this.objectAt(index), this.planAt(index), index);
    }
  }

  /** Defines the ID that the innermost open object's `id()` field was read from. */
  defineKey(index: number, text: string, attribute: number): void {
    const plan = this.planAt(index);
    const codec = plan.id!.codec!;
    const key = keyOfText(codec, codec.parts.normalize ? text : trim(text)) ?? text;
    this.define(index, key, attribute, this.spaceOf(plan));
  }

  /** Gives the innermost open object the ID found in an attribute, or else in the element at hand. */
  define(
    index: number,
    id: string,
    attribute: number,
    space = this.spaceOf(this.planAt(index)),
  ): void {
    const { tokens, ids } = this;
    if (id.length > tokens.limits.nameLength) {
      tokens.exceedAt("an ID is too long", "nameLength", siteOf(tokens, attribute).offset);
    }
    const row = ids.enter(ids.addRow(space, index), id, space);
    if (row < 0) {
      raise(this.#highest, id);
      if (attribute >= 0) this.#entries.set(index + OFFSET, tokens.attributes.offsets[attribute]);
    } else if (ids.valueAt(row) !== index) this.#reportDuplicate(id, ids.valueAt(row), attribute);
  }

  /** A reference in an attribute, or else in the element at hand. `text` is for `orText`. */
  link(target: PlanSet, id: string, attribute: number, text?: string): Link {
    return new Link(this.lookup(target), idInReference(target, id), this.tokens, attribute, text);
  }

  /** The index of the object with this ID in one of the target's scopes, or -1. */
  find(target: PlanSet, scope: number, space: number, text: string): number {
    const row = this.ids.findText(text, space, target.idCodecs[scope]);
    const index = row < 0 ? row : this.ids.valueAt(row);
    return index >= 0 && target.includes(this.planAt(index)) ? index : -1;
  }

  /** The space of the IDs in the shared attribute of a model that also has a key. */
  aliasSpace({ scope }: Plan): number {
    this.#hasAliases = true;
    return this.spaceFor(scope.spec);
  }

  /** The index of the object with this ID in such a space, or -1. */
  findAlias(target: PlanSet, id: string): number {
    for (let i = 0; this.#hasAliases && i < target.scopes.length; i++) {
      const row = this.ids.find(id, this.aliasSpace(target.scopes[i]));
      const index = row < 0 ? row : this.ids.valueAt(row);
      if (index >= 0 && target.includes(this.planAt(index))) return index;
    }
    return -1;
  }

  /** An object in any space that has this ID, or else one that differs only in letter case. */
  findAnywhere(id: string): { id: string; plan: Plan } | undefined {
    const { ids } = this;
    if (this.#anywhere === undefined) {
      this.#anywhere = new Map();
      for (let row = ids.end; (row -= ROW_SIZE) >= 0;) {
        const key = ids.keyAt(row);
        if (key !== undefined) this.#anywhere.set(`=${key}`, row).set(`~${key.toLowerCase()}`, row);
      }
    }
    const row = this.#anywhere.get(`=${id}`) ?? this.#anywhere.get(`~${id.toLowerCase()}`);
    if (row !== undefined) return { id: ids.keyAt(row)!, plan: this.planAt(ids.valueAt(row)) };
  }

  /** Leaves the highest numbers with the objects, and forgets all, ready for the next record. */
  clear(): void {
    const { ids } = this;
    if (this.end > ENTRY_SIZE) {
      rememberHighest(this.#highest, this.objectAt(0));
      // An immutable update replaces the root, but leaves most of the others. Remembering beside
      // every one would slow reading by a third, and records are too many for even a few.
      const step = ROW_SIZE * Math.ceil(ids.size / SAMPLE_SIZE);
      for (let row = 0; row < ids.end && !this.tokens.detaches; row += step) {
        rememberHighest(this.#highest, this.objectAt(ids.valueAt(row)));
      }
    }
    this.#highest = [0, 0];
    this.#entries.clear();
    ids.clear();
    this.#anywhere = this.derived = undefined;
  }

  #reportDuplicate(id: string, first: number, attribute: number): void {
    const { node, offset } = this.siteAt(first);
    const { path, line, column } = this.tokens.position(node, offset);
    const place = line === undefined ? path : `line ${line}, column ${column}`;
    const holder = `the ${this.planAt(first).name} at ${place}`;
    const message = `Cannot use the ID ${quote(id)} again: ${holder} has it`;
    this.#issues.addRecoverable("duplicate-id", message, siteOf(this.tokens, attribute));
  }
}
