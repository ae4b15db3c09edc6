import type { Identity } from "../read/sources.ts";
import type { Origins } from "./origins.ts";

/** One call of `replace` on a loaded file. */
export interface Replacement {
  /** The removed object, and the earlier versions of it that links held. */
  readonly old: ReadonlySet<object>;
  readonly kept: object;
  /** The objects whose links were redirected, each with the key of its field. A hook's has none. */
  readonly fields: readonly (readonly [holder: object, key: string | undefined])[];
}

/** Tells one save where the links of the baseline were redirected, so that each keeps its element. */
export class Replacements {
  readonly #origins: Origins;
  readonly #byOld = new Map<unknown, { kept: Identity; keys: Map<Identity, Set<unknown>> }>();

  constructor(all: readonly Replacement[], origins: Origins) {
    this.#origins = origins;
    // The last come first, so that each finds where its own `kept` has gone since.
    for (const { old, kept: object, fields } of all.toReversed()) {
      const identity = origins.identityOf(object);
      const kept = this.#byOld.get(identity)?.kept ?? identity;
      const keys = new Map<Identity, Set<unknown>>();
      for (const [holder, key] of fields) {
        const owner = origins.identityOf(holder);
        keys.set(owner, (keys.get(owner) ?? new Set()).add(key));
      }
      for (const gone of [...old].map((one) => origins.identityOf(one))) {
        // One that has come back, as after an undo, has its links back too.
        if (!origins.holderOf(gone) && !this.#byOld.has(gone)) {
          this.#byOld.set(gone, { kept, keys });
        }
      }
    }
  }

  /** What the links of the baseline that had this target now lead to. */
  targetFor(target: unknown): unknown {
    return this.#byOld.get(target)?.kept ?? target;
  }

  /** The same for the link in one element, which may have left its field before the `replace`. */
  targetIn(element: number, key: string | undefined, target: unknown): unknown {
    const found = this.#byOld.get(target);
    const { recording } = this.#origins.baseline;
    return found?.keys.get(recording.identity(recording.owner(element)))?.has(key)
      ? found.kept
      : target;
  }
}
