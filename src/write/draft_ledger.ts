import type { Choice } from "../model/choice.ts";
import { hashOf, IdTable } from "../model/id_table.ts";
import { canonicalId, rememberedIds } from "../model/identity.ts";
import type { Plan } from "../model/plan.ts";
import { trim } from "../syntax/characters.ts";
import { withArticle } from "../syntax/display.ts";
import type { Emitter } from "../syntax/emitter.ts";
import type { XmlIssue } from "../syntax/error.ts";
import { Log } from "../syntax/log.ts";
import {
  danglingIssue,
  type Ledger,
  refuseDuplicate,
  refuseTwice,
  rememberedId,
} from "./ledger.ts";
import type { SerializeOptions } from "./options.ts";
import { ownId } from "./own_id.ts";

/** Stands in for an ID in a draft that will be written again. */
const PLACEHOLDER = "id0";
const TRIES = 1000;

/** The first pass: checks the IDs that exist, and finds the objects that need a new one. */
export class DraftLedger implements Ledger {
  /** IDs for this document that differ from the remembered ones, which other objects hold. */
  readonly replaced: WeakMap<object, string> = new WeakMap();
  readonly #emitter: Emitter;
  readonly #newId: SerializeOptions["newId"];
  readonly #scopes = new Map<Plan, IdTable<object>>();
  /** Objects without an ID, in document order. One that was read so needs one only if referred to. */
  readonly #unnamed = new Map<object, { plan: Plan; isNeeded: boolean }>();
  /** In sixes: the target, its choice, its ID, the ID's hash, and the referring node and attribute. */
  readonly #references = new Log<unknown>();
  readonly #reserved = new Set<string>();
  #counter = 0;

  constructor(emitter: Emitter, newId: SerializeOptions["newId"]) {
    this.#emitter = emitter;
    this.#newId = newId;
  }

  contain(object: object, plan: Plan, own: string | undefined): string | undefined {
    const id = own ?? rememberedId(object, plan);
    if (typeof id === "string") {
      const ids = this.#idsIn(plan.scope);
      const holder = ids.add(id, object);
      if (holder === undefined) return id;
      if (holder === object) refuseTwice(this.#emitter, plan, id);
      if (own !== undefined) {
        // An object's own ID wins over one that another object only remembers.
        const isRemembered = rememberedIds().get(holder) === id &&
          ownId(holder, plan, this.#emitter) !== id;
        if (!isRemembered) refuseDuplicate(this.#emitter, plan, id);
        this.#unnamed.set(holder, { plan, isNeeded: true });
        ids.replace(id, object);
        return id;
      }
    }
    if (this.#unnamed.has(object) && id !== null) refuseTwice(this.#emitter, plan, undefined);
    this.#unnamed.set(object, { plan, isNeeded: id !== null });
    return id === null ? undefined : PLACEHOLDER;
  }

  mention(object: object, plan: Plan, own: string): void {
    this.#idsIn(plan.scope).add(own, object);
  }

  refer(
    object: object,
    plan: Plan,
    target: Choice,
    own: string | undefined,
    attribute?: string,
  ): string {
    const id = own ?? rememberedId(object, plan) ?? undefined;
    const references = this.#references;
    references.push(object);
    references.push(target);
    references.push(id);
    references.push(id === undefined ? 0 : hashOf(id));
    references.push(this.#emitter.node);
    references.push(attribute);
    return id ?? PLACEHOLDER;
  }

  reserve(text: string): void {
    if (this.#newId !== undefined || /^(id)?\d+$/.test(text)) this.#reserved.add(text);
  }

  dangling(): XmlIssue[] {
    const references = this.#references;
    const issues: XmlIssue[] = [];
    for (let i = 0; i < references.length; i += 6) {
      const object = references.get(i) as object;
      const target = references.get(i + 1) as Choice;
      const id = references.get(i + 2) as string | undefined;
      if (id !== undefined && this.#holds(target, references.get(i + 3) as number, object)) {
        continue;
      }
      const unnamed = this.#unnamed.get(object);
      if (unnamed !== undefined && target.scopes.includes(unnamed.plan.scope)) {
        unnamed.isNeeded = true;
      } else {
        const path = this.#emitter.trail.path(
          references.get(i + 4) as number,
          references.get(i + 5) as string,
        );
        issues.push(danglingIssue(target, id, path));
      }
    }
    references.clear();
    return issues;
  }

  /** Gives new IDs to all that need one, after `dangling`. Gives whether there were any. */
  nameTheRest(): boolean {
    let hasNamed = false;
    for (const [object, { plan, isNeeded }] of this.#unnamed) {
      if (!isNeeded) continue;
      this.#reserved.add(this.name(object, plan, this.#emitter));
      hasNamed = true;
    }
    this.#unnamed.clear();
    return hasNamed;
  }

  /** Gives an object an ID that is used nowhere in the draft, and that `isTaken` does not know. */
  name(object: object, plan: Plan, emitter: Emitter, isTaken?: (id: string) => boolean): string {
    const codec = plan.id?.codec;
    for (let tries = 0; tries < TRIES || this.#newId === undefined;) {
      const made = this.#newId ? `${this.#newId(object)}` : `id${++this.#counter}`;
      const id = canonicalId(codec, made) ??
        (this.#newId ? undefined : canonicalId(codec, made.slice(2)));
      if (!id || trim(id) !== id || !accepts(plan, id)) break;
      tries++;
      if (this.#reserved.has(id) || isTaken?.(id) || this.#isUsed(id)) continue;
      if (typeof rememberedIds().get(object) === "string") this.replaced.set(object, id);
      else rememberedIds().set(object, id);
      return id;
    }
    emitter.fail(
      "invalid-value",
      `Cannot make an ID for ${withArticle(plan.name)}: give a newId that makes valid, unused ones`,
    );
  }

  #isUsed(id: string): boolean {
    for (const ids of this.#scopes.values()) if (ids.get(id) !== undefined) return true;
    return false;
  }

  #holds({ scopes }: Choice, hash: number, object: object): boolean {
    for (const scope of scopes) if (this.#idsIn(scope).holds(hash, object)) return true;
    return false;
  }

  #idsIn(scope: Plan): IdTable<object> {
    let ids = this.#scopes.get(scope);
    if (ids === undefined) this.#scopes.set(scope, ids = new IdTable());
    return ids;
  }
}

/** Whether the model would read the ID back, with whatever schema checks it. */
function accepts(plan: Plan, id: string): boolean {
  try {
    plan.id?.codec?.read(id, undefined!);
    return true;
  } catch {
    return false;
  }
}
