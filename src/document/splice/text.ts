// Merges content in which white space is data, so that none is added or removed around a child.

import { CDATA, type Recording } from "../../edit/record/recording.ts";
import { isBlank, isText, type SourceNode } from "../markup.ts";
import { runsOf, textOf } from "../spelling.ts";
import { type Arrangement, isAmongText } from "../../edit/apply/arrangement.ts";
import type { ChildPrinter } from "./children.ts";
import { refuseInEntity } from "../../edit/apply/doctype.ts";
import type { Child, ElementMerge, Piece } from "../../edit/apply/element_merge.ts";
import type { StartTag } from "../../edit/apply/start_tag.ts";
import {
  cutAt,
  isList,
  joinText,
  mergeList,
  mergeValue,
  respell,
  sharedEnds,
  versionsOf,
} from "../../edit/apply/values.ts";

/** A part of the source's content: text, or something that stays in its place in the text. */
type Part = SourceNode | { readonly piece: Piece };

/** The text that a recording has between two children that stay, and the new children in it. */
interface Stretch {
  text: string;
  isCdata: boolean;
  readonly arrivals: { offset: number; child: Child }[];
}

function emptyStretch(): Stretch {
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

class TextMerge {
  readonly pieces: Piece[] = [];
  readonly #element: ElementMerge;
  readonly #tag: StartTag;
  readonly #printer: ChildPrinter;
  /** Whether the last piece is text that the next text must be joined with care. */
  #endsInText = false;

  constructor(element: ElementMerge, tag: StartTag, printer: ChildPrinter) {
    this.#element = element;
    this.#tag = tag;
    this.#printer = printer;
  }

  run(arrangement: Arrangement, isChanged: boolean): void {
    const element = this.#element;
    const printer = this.#printer;
    const { nodes, kept, removed, places: { before, after, atEnd } } = arrangement;
    const stretches = isChanged ? this.#stretches(arrangement) : [];
    const earlier = this.#earlierTexts(arrangement);
    let parts: Part[] = [];
    const arrive = (child: Child) =>
      parts.push({ piece: printer.arriving(child, undefined, undefined) });
    const flush = (): void => {
      if (isChanged) this.#merge(parts, earlier.pop(), stretches.pop()!);
      else for (const part of parts) this.#copy(part);
      parts = [];
    };
    nodes.forEach((node, i) => {
      const child = kept.get(i);
      const isInEntity = node.element >= 0 && element.source!.file.index.isInEntity(node.element);
      if (isInEntity && isChanged) {
        refuseInEntity({ file: element.source!.file, element: node.element });
      }
      before.get(i)?.forEach(arrive);
      if (isText(node)) parts.push(node);
      else if (!removed.has(i) && !(isInEntity && nodes[i - 1]?.start === node.start)) {
        const part = { piece: printer.kept(node, child, undefined) };
        if (child && child.now >= 0 && isAmongText(element, child.slot)) {
          flush();
          this.#copy(part);
        } else parts.push(part);
      }
      after.get(i)?.forEach(arrive);
    });
    flush();
    atEnd.forEach(arrive);
    for (const part of parts) this.#copy(part);
  }

  /** The stretches of the new recording, the last one first. */
  #stretches({ children }: Arrangement): Stretch[] {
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
          : this.#tag.declarations.resolve(now.text(entry));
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
  #target(source: string, earlier: string | undefined, { text, arrivals }: Stretch): string {
    const element = this.#element;
    const { declarations } = this.#tag;
    // A nil element cannot keep a broken link.
    const isNil = element.merge.matching.now.isNil(element.job.now);
    const isSplit = arrivals.length > 0 && !element.textSlot;
    if (earlier === undefined || isSplit || isNil) return declarations.resolve(text);
    const versions = versionsOf(element, declarations, element.textSlot, source, earlier, text);
    const isSame = versions.then === versions.now && !versions.isStale;
    if (isSame && arrivals.length > 0 && !element.isNewlySet(element.textSlot)) return source;
    if (element.isHooked && !element.isRewritten) {
      if (isSame) return source;
      if (isBlank(source) && !isBlank(earlier)) element.doubt();
    }
    return isList(element.textSlot, versions) ? mergeList(versions) : mergeValue(versions);
  }

  #merge(parts: Part[], earlier: string | undefined, stretch: Stretch): void {
    const { source } = this.#element;
    const texts = parts.map((part) => "piece" in part ? undefined : textOf(source!.file, part));
    const old = texts.join("");
    const text = this.#target(old, earlier, stretch);
    const [head, tail] = sharedEnds(old, text);
    const host = hostOf(parts, texts, head, old.length - tail);
    // In a value that the file spells otherwise, only the two ends are sure places.
    const arrivals = stretch.arrivals.toReversed().map(({ offset, child }) => ({
      offset: text === stretch.text ? offset : offset && text.length,
      child,
    }));
    const write = (node: SourceNode | undefined, from: number, to: number): void => {
      const due: Stretch["arrivals"] = [];
      while (arrivals.at(-1)?.offset! <= to) due.push(arrivals.pop()!);
      const offsets = due.map(({ offset }) => offset - from);
      this.#spell(node, text.slice(from, to), offsets, stretch.isCdata).forEach((raw, i) => {
        if (raw.startsWith("<")) this.#copy({ piece: raw });
        else if (raw !== "") this.#append(raw);
        if (due[i]) {
          this.#copy({ piece: this.#printer.arriving(due[i].child, undefined, undefined) });
        }
      });
    };
    let [oldEnd, end] = [0, 0];
    parts.forEach((part, i) => {
      if ("piece" in part) return this.#copy(part);
      const start = end;
      oldEnd += texts[i]!.length;
      end = i < host ? oldEnd : Math.max(text.length - tail, oldEnd + text.length - old.length);
      write(part, start, end);
    });
    write(undefined, end, text.length);
    // Only empty CDATA tells an empty text from a missing one.
    if (text === "" && stretch.isCdata) this.#copy({ piece: "<![CDATA[]]>" });
  }

  /** Spells text in the form that a node of the source had, in pieces that end at the offsets. */
  #spell(
    node: SourceNode | undefined,
    text: string,
    offsets: number[],
    isCdata: boolean,
  ): string[] {
    const { source, merge: { file, printer } } = this.#element;
    const old = node ? this.#printer.kept(node, undefined, undefined) as string : "";
    if (node && offsets.length === 0 && text !== "" && textOf(source!.file, node) === text) {
      return [old];
    }
    if (node ? node.kind === "cdata" : isCdata) {
      return [0, ...offsets].map((from, i) => text.slice(from, offsets[i])).map((part) =>
        part && printer.cdata(part)
      );
    }
    const escape = (part: string): string => printer.text(part);
    const raw = text && respell(runsOf(file, old, false), text, escape);
    return offsets.length === 0 ? [raw] : cutAt(runsOf(file, raw, false), offsets, escape);
  }

  #copy(part: Part): void {
    const piece = "piece" in part ? part.piece : this.#printer.kept(part, undefined, undefined);
    if ("kind" in part && part.kind === "text") return this.#append(piece as string);
    this.pieces.push(piece);
    this.#endsInText = false;
  }

  #append(raw: string): void {
    this.pieces.push(this.#endsInText ? joinText(this.pieces.pop() as string, raw) : raw);
    this.#endsInText = true;
  }
}

/** The text node that takes what replaces the characters from `start` to `end`: CDATA if it can. */
function hostOf(parts: Part[], texts: (string | undefined)[], start: number, end: number): number {
  let host = -1;
  for (let i = 0, from = 0; i < parts.length && from <= start; i++) {
    if (texts[i] === undefined) continue;
    from += texts[i]!.length;
    if (from < start) continue;
    const isCdata = (parts[i] as SourceNode).kind === "cdata";
    if (host < 0 || end > start || isCdata) host = i;
    if (isCdata && end === start) break;
  }
  return host;
}

/** The content of an element with text. */
export function mergeText(
  element: ElementMerge,
  tag: StartTag,
  arrangement: Arrangement,
  printer: ChildPrinter,
  isChanged: boolean,
): Piece[] {
  const merge = new TextMerge(element, tag, printer);
  merge.run(arrangement, isChanged);
  return merge.pieces;
}
