import type { Identity } from "../read/sources.ts";
import type { Origins } from "./origins.ts";

/** One call of `replace` on a loaded file. */
export interface Replacement {
  /** The removed object, and the earlier versions of it that links held. */
  readonly old: ReadonlySet<object>;
  readonly kept: object;
  /** The objects whose links were redirected. */
  readonly holders: ReadonlySet<object>;
}

/** Tells one save where the links of the baseline were redirected, so that each keeps its element. */
export class Replacements {
  readonly #origins: Origins;
  readonly #byOld = new Map<unknown, { kept: Identity; holders: Set<Identity> }>();

  constructor(all: readonly Replacement[], origins: Origins) {
    this.#origins = origins;
    // The last come first, so that each finds where its own `kept` has gone since.
    for (const { old, kept: object, holders: objects } of all.toReversed()) {
      const identity = origins.identityOf(object);
      const kept = this.#byOld.get(identity)?.kept ?? identity;
      const holders = new Set([...objects].map((one) => origins.identityOf(one)));
      for (const gone of [...old].map((one) => origins.identityOf(one))) {
        // One that has come back, as after an undo, has its links back too.
        if (!origins.holderOf(gone) && !this.#byOld.has(gone)) {
          this.#byOld.set(gone, { kept, holders });
        }
      }
    }
  }

  /**
   * What a link of the baseline with this target now leads to. Given its element, that holds only if
   * the element's owner still had the link at the time.
   */
  targetFor(target: unknown, element?: number): unknown {
    const found = this.#byOld.get(target);
    if (found === undefined) return target;
    const { recording } = this.#origins.baseline;
    const isHeld = element === undefined ||
      found.holders.has(recording.identity(recording.owner(element)));
    return isHeld ? found.kept : target;
  }
}
