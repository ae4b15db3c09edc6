import type { Choice } from "../model/choice.ts";
import { IdTable } from "../model/id_table.ts";
import { canonicalId } from "../model/identity.ts";
import type { Plan } from "../model/plan.ts";
import { quote } from "../syntax/display.ts";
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

/** Every object read, in document order, and their IDs. An object is known by its index here. */
export class Registry {
  objects: object[] = [];
  plans: Plan[] = [];
  #nodes: number[] = [];
  /** Of the object's start tag, or of its ID once it has one. */
  #offsets: number[] = [];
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
    this.plans.push(plan);
    this.#nodes.push(this.#tokens.node);
    this.#offsets.push(this.#tokens.element.offset);
    return this.objects.push(object) - 1;
  }

  siteOf(index: number): Site {
    return { node: this.#nodes[index], offset: this.#offsets[index], attribute: undefined };
  }

  /** Gives an object the ID found in an attribute, or else in the element at hand. */
  define(index: number, id: string, attribute: number): void {
    const tokens = this.#tokens;
    const plan = this.plans[index];
    if (id.length > tokens.limits.nameLength) {
      tokens.exceedAt("an ID is too long", "nameLength", siteOf(tokens, attribute).offset);
    }
    let ids = this.#scopes.get(plan.scope);
    if (ids === undefined) this.#scopes.set(plan.scope, ids = new IdTable());
    const known = ids.add(id, index);
    const first = known < 0 ? index : ids.values[known];
    if (known < 0) {
      if (attribute >= 0) this.#offsets[index] = tokens.attributes.offsets[attribute];
    } else if (first !== index) {
      const { path, line, column } = tokens.position(this.#nodes[first], this.#offsets[first]);
      const place = line === undefined ? path : `line ${line}, column ${column}`;
      const message = `Cannot use the ID ${quote(id)} again: the ${
        this.plans[first].name
      } at ${place} has it`;
      this.#issues.addRecoverable("duplicate-id", message, siteOf(tokens, attribute));
    }
  }

  /** The index of the object with this ID in one of the choice's scopes, or -1. */
  find(choice: Choice, scope: number, text: string): number {
    const id = canonicalId(choice.idCodecs[scope], text);
    const ids = this.#scopes.get(choice.scopes[scope]);
    const known = id === undefined || ids === undefined ? -1 : ids.find(id);
    return known < 0 ? -1 : ids!.values[known];
  }

  /** The model of an object with this ID in any scope. */
  planWithId(id: string): Plan | undefined {
    for (const ids of this.#scopes.values()) {
      const known = ids.find(id);
      if (known >= 0) return this.plans[ids.values[known]];
    }
  }

  /** An ID that differs from this one only in letter case. */
  nearMiss(id: string): string | undefined {
    if (this.#folded === undefined) {
      this.#folded = new Map();
      for (const ids of this.#scopes.values()) {
        for (const known of ids.ids) this.#folded.set(known.toLowerCase(), known);
      }
    }
    return this.#folded.get(id.toLowerCase());
  }

  /** Forgets all, ready for the next record. */
  clear(): void {
    this.objects = [];
    this.plans = [];
    this.#nodes = [];
    this.#offsets = [];
    if (this.#scopes.size > 0) this.#scopes.clear();
    this.#folded = undefined;
  }
}
