// Works out the text that an element is to have, where white space is data.

import { isBlank } from "../../document/markup.ts";
import type { Stretch, TextEdit } from "../../document/splice/text.ts";
import { CDATA } from "../record/entries.ts";
import type { Recording } from "../record/recording.ts";
import { type Arrangement, isAmongText } from "./arrangement.ts";
import type { Child, ElementMerge } from "./element_merge.ts";
import type { StartTag } from "./start_tag.ts";
import { isList, mergeList, mergeValue, versionsOf } from "./values.ts";

function emptyStretch(): Stretch<Child> {
  return { text: "", isCdata: false, arrivals: [] };
}

/** The texts and the children among them, as a list that can be compared. */
function flowOf(
  element: ElementMerge,
  recording: Recording,
  children: readonly number[],
): unknown[] {
  const isNow = recording === element.merge.matching.now;
  const flow: unknown[] = [""];
  for (const child of children) {
    if (recording.isText(child)) {
      // The mark tells an empty text from none.
      flow[flow.length - 1] = (flow.at(-1) || "+") + recording.text(child);
    } else if (
      isAmongText(element, element.slotAt(recording, child))
    ) {
      flow.push(isNow ? element.partner(child) : child, "");
    }
  }
  return flow;
}

/** Whether an element's text, or the place of a child in it, is not as it was. */
export function hasTextChanged(element: ElementMerge, tag: StartTag): boolean {
  const { now, then } = element.merge.matching;
  if (element.job.now < 0) return false;
  if (!element.source || element.job.then < 0 || element.isRetyped) return true;
  if (tag.wasNil || element.isRewritten || tag.declarations.hasRebound) return true;
  if (element.isNewlySet(element.textSlot)) return true;
  const [after, before] = [
    flowOf(element, now, element.now.children),
    flowOf(element, then, element.then.children),
  ];
  return after.length !== before.length || after.some((item, i) => item !== before[i]);
}

export class TextMerge implements TextEdit<Child> {
  readonly #element: ElementMerge;
  readonly #tag: StartTag;
  readonly #isNil: boolean;
  readonly #pending: Stretch<Child>[];
  readonly #earlier: string[];

  constructor(element: ElementMerge, tag: StartTag, arrangement: Arrangement) {
    this.#element = element;
    this.#tag = tag;
    this.#isNil = element.merge.matching.now.isNil(element.job.now);
    this.#pending = this.#stretches(arrangement);
    this.#earlier = this.#earlierTexts(arrangement);
  }

  isBound({ now, slot }: Child): boolean {
    return now >= 0 && isAmongText(this.#element, slot);
  }

  next(source: string): Stretch<Child> {
    const stretch = this.#pending.pop()!;
    const text = this.#target(source, this.#earlier.pop(), stretch);
    // In a value that the file spells otherwise, only the two ends are sure places.
    for (const one of text === stretch.text ? [] : stretch.arrivals) one.offset &&= text.length;
    return { ...stretch, text };
  }

  /** The stretches of the new recording, the last one first. */
  #stretches({ children }: Arrangement): Stretch<Child>[] {
    const element = this.#element;
    const { now } = element.merge.matching;
    const written = new Map(children.map((child) => [child.now, child]));
    const stretches = [emptyStretch()];
    for (const entry of element.now.children) {
      const stretch = stretches.at(-1)!;
      const child = written.get(entry);
      if (now.isText(entry)) {
        // A value's note is needed to merge it.
        stretch.text += element.textSlot
          ? now.text(entry)
          : element.resolve(now.text(entry), this.#tag.declarations);
        stretch.isCdata ||= now.head(entry) === CDATA;
      } else if (child !== undefined && isAmongText(element, child.slot)) {
        if (child.node >= 0) stretches.push(emptyStretch());
        else stretch.arrivals.push({ offset: stretch.text.length, child });
      }
    }
    return stretches.reverse();
  }

  /** The same for the baseline, where it may differ from the source in what reading ignores. */
  #earlierTexts({ kept }: Arrangement): string[] {
    const element = this.#element;
    const { then } = element.merge.matching;
    const isExact = !element.textSlot && !element.isHooked;
    if (isExact || element.job.then < 0 || element.isRetyped || this.#tag.wasNil) return [];
    const bounds = new Set(element.textSlot ? [] : Array.from(kept.values(), ({ then }) => then));
    const texts = [""];
    for (const entry of element.then.children) {
      if (then.isText(entry)) texts[texts.length - 1] += then.text(entry);
      else if (bounds.has(entry)) texts.push("");
    }
    return texts.length === bounds.size + 1 ? texts.reverse() : [];
  }

  /** The text that a stretch of the source is to have. */
  #target(source: string, earlier: string | undefined, { text, arrivals }: Stretch<Child>): string {
    const element = this.#element;
    const { declarations } = this.#tag;
    const isSplit = arrivals.length > 0 && !element.textSlot;
    // A nil element cannot keep a broken link.
    if (earlier === undefined || isSplit || this.#isNil) return element.resolve(text, declarations);
    const versions = versionsOf(element, declarations, element.textSlot, source, earlier, text);
    const isSame = versions.then === versions.now && !versions.isStale;
    if (isSame && arrivals.length > 0 && !element.isNewlySet(element.textSlot)) return source;
    if (element.isHooked && !element.isRewritten) {
      if (isSame) return source;
      if (isBlank(source) && !isBlank(earlier)) element.doubt();
    }
    return isList(element.textSlot, versions) ? mergeList(versions) : mergeValue(versions);
  }
}
