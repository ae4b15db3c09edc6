import { SHARED } from "../record/entries.ts";
import { kindKey, type Recording } from "../record/recording.ts";
import type { Matching } from "./matching.ts";

/** The element in which a shared object is now written in full, in place of this reference to it. */
export function fullFormAt(matching: Matching, reference: number): number | undefined {
  const { now, then, origins } = matching;
  const target = then.part(reference, SHARED) as object | undefined;
  const full = target && now.elementOf(origins.successorOf(target));
  const source = full && now.parent(full) >= 0 && origins.baseline.sourceOf(reference);
  if (!source) return undefined;
  const key = origins.baseline.sources.notesOn(source.file).slotAt(source.element)?.keyAttribute;
  const isInPlace = (recording: Recording, at: number, parent: number): boolean =>
    parent === then.parent(reference) && kindKey(recording, at) === kindKey(then, reference) &&
    (!key || recording.valueIn(at, key) === then.valueIn(reference, key));
  const earlier = matching.partner(full);
  // Where the full form was in this list already, it is the reference that has been removed.
  if (earlier < 0 || isInPlace(then, earlier, then.parent(earlier))) return undefined;
  return isInPlace(now, full, matching.partner(now.parent(full))) ? full : undefined;
}
