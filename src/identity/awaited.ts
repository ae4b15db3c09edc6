// The references that a stream has written to objects that it has not met yet.

import { keyOf, keyOfText } from "../model/identity.ts";
import type { Plan } from "../plan/plan.ts";
import { withArticle } from "../syntax/display.ts";
import { XmlError, type XmlIssue } from "../syntax/error.ts";
import { ambiguity } from "./contained.ts";
import { type Fault, notWritten, referenceIssue } from "./id_assigner.ts";
import type { IdOptions } from "./options.ts";
import type { LateId } from "./recent_ids.ts";
import type { Lookup } from "./scopes.ts";

interface Reference {
  readonly lookup: Lookup;
  /** The model that the target was taken to have. */
  readonly plan: Plan;
  readonly id: string;
  readonly isOwn: boolean;
  /** Whether the ID is one that the object had before, so that `outside` can keep it. */
  readonly wasKnown: boolean;
  readonly path: string;
}

export const TOO_LATE: Fault = [
  "dangling-reference",
  "it was written without an ID before this reference came from a lazy list; give it an ID",
];

/** Why a reference cannot find an object that has been written. */
export function faultIn(
  { id, plan, space }: LateId,
  { target, spaces }: Lookup,
): Fault | undefined {
  if (!target.includes(plan!)) {
    return ["wrong-type", `that object is written as ${withArticle(plan!.name)}`];
  }
  return !spaces.includes(space) ? notWritten(target, true) : id === null ? TOO_LATE : undefined;
}

function wrongGuess({ name }: Plan): Fault {
  return ["wrong-type", `it was taken for ${withArticle(name)} before it came in a lazy list`];
}

export class AwaitedTargets {
  readonly #references = new Map<object, Reference[]>();
  /** The same objects by the space and key of their ID, since a copy may come in their place. */
  readonly #byId = new Map<string, Set<object>>();

  /** The objects that are awaited under this ID. */
  withId(space: number, key: string): ReadonlySet<object> | undefined {
    return this.#byId.size > 0 ? this.#byId.get(`${space} ${key}`) : undefined;
  }

  /** Only the first reference of each kind is kept, so only its path is worked out. */
  add(object: object, space: number, reference: Omit<Reference, "path">, path: () => string): void {
    const { lookup, plan, id } = reference;
    const earlier = this.#references.get(object) ?? [];
    const isSame = ({ lookup: { target, spaces } }: Reference): boolean =>
      target === lookup.target && spaces.includes(space);
    if (earlier.some(isSame)) return;
    const wasKnown = (earlier[0] ?? reference).wasKnown && reference.wasKnown;
    this.#references.set(object, [...earlier, { ...reference, wasKnown, path: path() }]);
    const name = `${space} ${keyOf(plan.id?.codec, id)}`;
    this.#byId.set(name, (this.#byId.get(name) ?? new Set()).add(object));
  }

  /** Settles the references that an object satisfies. Throws if one would now be misread. */
  arrive(object: object, late: Required<LateId>, key: string): void {
    if (this.#references.size === 0) return;
    const { plan, space } = late;
    const originals = this.withId(space, key) ?? [];
    this.#byId.delete(`${space} ${key}`);
    for (const each of [object, ...originals]) {
      const left = this.#references.get(each)?.filter(
        ({ lookup, plan: guess, id, isOwn, path }) => {
          const fault = faultIn(late, lookup) ??
            (keyOfText(plan.id?.codec, id) !== key ? wrongGuess(guess) : undefined) ??
            (each !== object && !(isOwn && late.isOwn) ? ambiguity(plan) : undefined);
          if (fault && (each === object || fault[0] === "ambiguous-reference")) {
            throw new XmlError([referenceIssue(fault, lookup.target, id, path)]);
          }
          return fault;
        },
      );
      if (left?.length) this.#references.set(each, left);
      else this.#references.delete(each);
    }
  }

  /** The references whose targets never came. */
  dangling(outside: IdOptions["outside"]): XmlIssue[] {
    return [...this.#references.values()].flat()
      .filter(({ wasKnown }) => !wasKnown || outside !== "keep")
      .map(({ lookup: { target }, id, wasKnown, path }) =>
        referenceIssue(notWritten(target, false, outside), target, wasKnown ? id : undefined, path)
      );
  }
}
