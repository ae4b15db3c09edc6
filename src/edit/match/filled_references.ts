import { SHARED } from "../record/entries.ts";
import { kindKey, type Recording } from "../record/recording.ts";
import type { Matching } from "./matching.ts";

/** Whether the nearest earlier sibling before an element used to come after it. */
function hasMovedDown(matching: Matching, element: number): boolean {
  const { now, then } = matching;
  const [parent, earlier] = [now.parent(element), matching.partner(element)];
  for (let at = element - 1; at > parent; at--) {
    if (!now.isElement(at)) continue;
    while (now.parent(at) !== parent) at = now.parent(at);
    const partner = matching.partner(at);
    if (partner >= 0 && then.parent(partner) === then.parent(earlier)) return partner > earlier;
  }
  return false;
}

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
  if (earlier < 0) return undefined;
  // Where the full form has stayed in this list, it is the reference that has been removed.
  if (isInPlace(then, earlier, then.parent(earlier)) && !hasMovedDown(matching, full)) {
    return undefined;
  }
  return isInPlace(now, full, matching.partner(now.parent(full))) ? full : undefined;
}
