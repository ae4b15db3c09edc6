import type { Choice } from "../model/choice.ts";
import { IdTable } from "../model/id_table.ts";
import { canonicalId } from "../model/identity.ts";
import type { Plan } from "../model/plan.ts";
import { quote } from "../syntax/display.ts";
import { Log } from "../syntax/log.ts";
import type { Tokenizer } from "../syntax/tokenizer.ts";
import { type Issues, type Site, siteOf } from "./issues.ts";

/** A reference that has been read, and stands in for its target until the link pass. */
export class Link implements Site {
  readonly target: Choice;
  readonly id: string;
  readonly node: number;
  readonly offset: number;
  readonly attribute: string | undefined;

  constructor(target: Choice, id: string, tokens: Tokenizer, attribute: number) {
    this.target = target;
    this.id = id;
    this.node = tokens.node;
    this.offset = attribute < 0 ? tokens.element.offset : tokens.attributes.offsets[attribute];
    this.attribute = attribute < 0 ? undefined : tokens.attributes.names[attribute].raw;
  }
}

/** The places in an object's entry, after the object itself. */
const PLAN = 1;
const NODE = 2;
/** Of the object's start tag, or of its ID once it has one. */
const OFFSET = 3;
const ENTRY_SIZE = 4;

/** Every object read, in document order, and their IDs. An object is known by its index here. */
export class Registry {
  readonly #entries = new Log<unknown>();
  readonly #scopes = new Map<Plan, IdTable<number>>();
  /** IDs in lower case, for hints. Built at the first broken link. */
  #folded: Map<string, string> | undefined;
  readonly #tokens: Tokenizer;
  readonly #issues: Issues;

  constructor(tokens: Tokenizer, issues: Issues) {
    this.#tokens = tokens;
    this.#issues = issues;
  }

  /** Adds the object whose start tag is at hand. */
  add(object: object, plan: Plan): number {
    const entries = this.#entries;
    const index = entries.push(object);
    entries.push(plan);
    entries.push(this.#tokens.node);
    entries.push(this.#tokens.element.offset);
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
  }

  forEach(visit: (object: Record<string, unknown>, plan: Plan, index: number) => void): void {
    for (let index = 0; index < this.#entries.length; index += ENTRY_SIZE) {
      visit(this.objectAt(index), this.planAt(index), index);
    }
  }

  /** Gives an object the ID found in an attribute, or else in the element at hand. */
  define(index: number, id: string, attribute: number): void {
    const tokens = this.#tokens;
    const { scope } = this.planAt(index);
    if (id.length > tokens.limits.nameLength) {
      tokens.exceedAt("an ID is too long", "nameLength", siteOf(tokens, attribute).offset);
    }
    let ids = this.#scopes.get(scope);
    if (ids === undefined) this.#scopes.set(scope, ids = new IdTable());
    const first = ids.add(id, index);
    if (first === undefined) {
      if (attribute >= 0) this.#entries.set(index + OFFSET, tokens.attributes.offsets[attribute]);
    } else if (first !== index) this.#reportDuplicate(id, first, attribute);
  }

  /** The index of the object with this ID in one of the choice's scopes. */
  find(choice: Choice, scope: number, text: string): number | undefined {
    const id = canonicalId(choice.idCodecs[scope], text);
    return id === undefined ? id : this.#scopes.get(choice.scopes[scope])?.get(id);
  }

  /** The model of an object with this ID in any scope. */
  planWithId(id: string): Plan | undefined {
    for (const ids of this.#scopes.values()) {
      const index = ids.get(id);
      if (index !== undefined) return this.planAt(index);
    }
  }

  /** An ID that differs from this one only in letter case. */
  nearMiss(id: string): string | undefined {
    if (this.#folded === undefined) {
      this.#folded = new Map();
      for (const ids of this.#scopes.values()) {
        for (const known of ids.keys()) this.#folded.set(known.toLowerCase(), known);
      }
    }
    return this.#folded.get(id.toLowerCase());
  }

  /** Forgets all, ready for the next record. */
  clear(): void {
    this.#entries.clear();
    for (const ids of this.#scopes.values()) ids.clear();
    this.#folded = undefined;
  }

  #reportDuplicate(id: string, first: number, attribute: number): void {
    const { node, offset } = this.siteAt(first);
    const { path, line, column } = this.#tokens.position(node, offset);
    const place = line === undefined ? path : `line ${line}, column ${column}`;
    const holder = `the ${this.planAt(first).name} at ${place}`;
    const message = `Cannot use the ID ${quote(id)} again: ${holder} has it`;
    this.#issues.addRecoverable("duplicate-id", message, siteOf(this.#tokens, attribute));
  }
}
