// The IDs of the objects that are added to a loaded graph. They must not clash with those that
// another branch of the file adds, nor take up the ID of an object that was removed.

import { onFailure } from "../model/attempt.ts";
import { canonicalId, rememberedIds } from "../model/identity.ts";
import { originOf } from "../model/origin.ts";
import type { Plan } from "../plan/plan.ts";
import { aliasModel } from "./alias_model.ts";
import { ROW_SIZE } from "./contained.ts";
import type { DraftIds } from "./draft_ids.ts";
import type { IdOptions } from "./options.ts";

/** Without `i`, `l`, `o` and `u`, which are easily misread. */
const DIGITS = "0123456789abcdefghjkmnpqrstvwxyz";

const MOST_SKIPPED = 1_000_000;

/** 60 random bits: a million new IDs clash less than once in a million times. */
function randomName(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(12));
  return bytes.reduce((name, byte) => name + DIGITS[byte & 31], "id");
}

/** `crypto.randomUUID` is missing from web pages that are not served securely. */
function randomUuid(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(36));
  return "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx".replace(
    /[xy]/g,
    (kind, i: number) => (kind === "x" ? bytes[i] & 15 : bytes[i] & 3 | 8).toString(16),
  );
}

function accepts({ id: slot }: Plan, text: string): boolean {
  return slot === undefined || canonicalId(slot.codec, text) === text && slot.codec!.reads(text);
}

function* idsIn(drafts: readonly DraftIds[], scope: Plan): Generator<string> {
  for (const { contained } of drafts) {
    for (let row = 0; row < contained.end; row += ROW_SIZE) {
      if (contained.planAt(row).scope === scope) yield contained.idAt(row) ?? "";
    }
  }
}

/** What the files that a graph was loaded from have to say about its new IDs. */
export interface LoadedIds extends Pick<IdOptions, "newId" | "newIds"> {
  /** Whether they had this ID, or a broken link to it. */
  has(id: string): boolean;
  /** The IDs that a new number for an object of this model must be above. */
  numbersFor(plan: Plan): Iterable<string>;
}

let byObject: WeakMap<object, RandomIds> | undefined;

/** Makes random IDs, or for a type that takes none, numbers above the highest. */
export class RandomIds {
  readonly #files: LoadedIds | undefined;
  /** The last number given in each scope. */
  readonly #last = new Map<Plan, bigint>();

  constructor(files?: LoadedIds) {
    this.#files = files;
  }

  /** Lets `useRandomIds` know a graph by this object, which is its root or one with an ID. */
  attach(object: object): void {
    (byObject ??= new WeakMap()).set(object, this);
  }

  /** Has these finished drafts take their new IDs from here, unless a call has its own options. */
  serve(drafts: readonly DraftIds[], options: IdOptions = {}): void {
    const { newId = this.#files?.newId, newIds = this.#files?.newIds } = options;
    const counted = new Set<Plan>();
    const make = (object: object, plan: Plan): string | number =>
      newId ? newId(object) : this.#make(plan, drafts, counted);
    for (const draft of drafts) {
      draft.newIds.lasting = { make, isRetired: (id) => !!this.#files?.has(id) };
      draft.namesOnlyTargets = newIds === "referenced";
      dropNumbers(draft);
    }
  }

  #make(plan: Plan, drafts: readonly DraftIds[], counted: Set<Plan>): string {
    const random = [randomName(), randomUuid()].find((id) => accepts(plan, id));
    if (random !== undefined) return random;
    const { scope } = plan;
    const last = this.#last.get(scope) ?? 0n;
    let highest = last;
    if (counted.size < counted.add(scope).size) {
      for (const id of [...this.#files?.numbersFor(plan) ?? [], ...idsIn(drafts, scope)]) {
        const digits = /^(?:id)?(\d{1,40})$/.exec(id)?.[1];
        if (digits && BigInt(digits) > highest) highest = BigInt(digits);
      }
      // Without the files, the next number may be that of a removed object.
      const far = highest + BigInt(crypto.getRandomValues(new Uint32Array(1))[0] % MOST_SKIPPED);
      if (!this.#files && [`${far + 1n}`, `id${far + 1n}`].some((id) => accepts(plan, id))) {
        highest = far;
      }
    }
    this.#last.set(scope, ++highest);
    onFailure(() => this.#last.set(scope, last));
    return accepts(plan, `${highest}`) ? `${highest}` : `id${highest}`;
  }
}

/** Has a finished draft name its objects as a save would, if its graph was loaded or has origins. */
export function useRandomIds(root: object, draft: DraftIds, options: IdOptions): void {
  const { contained } = draft;
  let ids = byObject?.get(root);
  for (let row = 0; byObject && !ids && row < contained.end; row += ROW_SIZE) {
    ids = byObject.get(contained.valueAt(row));
  }
  if (originOf(root) !== undefined) ids ??= new RandomIds();
  ids?.serve([draft], options);
}

/** The ID that is remembered for an object, unless it is only a number that `serialize` gave. */
export function lastingId(object: object): string | undefined {
  const memory = rememberedIds().find(object);
  return (memory?.isRead || memory?.isLasting) && memory.id || undefined;
}

/** Takes back the numbers that `serialize` gave, since a removed object may have had one of them. */
function dropNumbers(draft: DraftIds): void {
  const { contained } = draft;
  for (let row = 0; row < contained.end; row += ROW_SIZE) {
    const memory = contained.memoryAt(row);
    if (!memory?.id || memory.isRead || memory.isLasting || !contained.idAt(row)) continue;
    // An alias is given its object's key.
    if (contained.planAt(row) === aliasModel().only) continue;
    memory.id = undefined;
    contained.setId(row, undefined);
    draft.needsFinal = true;
  }
}
