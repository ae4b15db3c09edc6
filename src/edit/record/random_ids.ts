import { canonicalId } from "../../model/identity.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Recording } from "./recording.ts";

/** Without `i`, `l`, `o` and `u`, which are easily misread. */
const DIGITS = "0123456789abcdefghjkmnpqrstvwxyz";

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

/** Makes IDs that no object of a file has had: random ones, or else numbers above the highest. */
export class RandomIds {
  /** By the scope of the models. Broken links, which may have meant any, count under no scope. */
  readonly #highest = new Map<Plan | undefined, bigint>();
  readonly #counted = new WeakSet<Recording>();

  constructor(brokenLinks: Iterable<string>) {
    for (const id of brokenLinks) this.#raise(undefined, id);
  }

  /** `recordings` have the IDs that a number must be above. */
  make(plan: Plan, recordings: readonly Recording[]): string {
    const name = randomName();
    if (accepts(plan, name)) return name;
    const uuid = randomUuid();
    if (accepts(plan, uuid)) return uuid;
    for (const recording of recordings) this.#count(recording);
    const [own = 0n, broken = 0n] = [this.#highest.get(plan.scope), this.#highest.get(undefined)];
    const number = (own > broken ? own : broken) + 1n;
    this.#highest.set(plan.scope, number);
    return accepts(plan, `${number}`) ? `${number}` : `id${number}`;
  }

  #count(recording: Recording): void {
    if (this.#counted.has(recording)) return;
    this.#counted.add(recording);
    recording.forEachObject((_, element) => {
      this.#raise(recording.plan(element).scope, recording.id(element) ?? "");
    });
  }

  #raise(scope: Plan | undefined, id: string): void {
    const digits = /^(?:id)?(\d{1,40})$/.exec(id)?.[1];
    if (digits && BigInt(digits) > (this.#highest.get(scope) ?? 0n)) {
      this.#highest.set(scope, BigInt(digits));
    }
  }
}
