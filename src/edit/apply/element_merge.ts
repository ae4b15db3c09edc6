import type { Plan } from "../../plan/plan.ts";
import { type Content, LEAF, OWN_TEXT, type Slot, WRAPPER } from "../../plan/slot.ts";
import type { XmlIssueCode } from "../../syntax/error.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import { anchorChildren, slotIn } from "../read/anchors.ts";
import type { Matching } from "../match/matching.ts";
import type { Markers } from "../record/markers.ts";
import type { RecordedElement, Recording } from "../record/recording.ts";
import { isText, nodesOf } from "../../document/markup.ts";
import type { Scope } from "../../document/scope.ts";
import { refuse, type SourceElement, type SourceFile } from "../../document/source_file.ts";
import { type TagStyle, tagStyleNear } from "../../document/style.ts";
import type { Printer } from "../../document/splice/printer.ts";

/** What holds throughout the save of one file. */
export interface Merge {
  readonly file: SourceFile;
  /** All that were loaded with it, from which an element may have been moved. */
  readonly files: readonly SourceFile[];
  readonly matching: Matching;
  readonly markers: Markers;
  readonly printer: Printer;
  /** The entries of the hooked objects that have changed in a way that `readXml` may not see. */
  readonly doubtful: Set<number>;
  /** Those whose elements are to hold only what `writeXml` gives. */
  readonly rewritten: ReadonlySet<number>;
}

/** The three versions of an element. */
export interface Versions {
  /** Its entry in the recording of the save, or -1 if it is not in the graph. */
  readonly now: number;
  /** Its entry in the baseline, or -1. */
  readonly then: number;
  readonly source: SourceElement | undefined;
  /** Whether the two entries are equal with all inside them. */
  readonly isUnchanged: boolean;
  /** The field that it belongs to. */
  readonly slot: Slot | undefined;
}

/** A child of the saved element that is no text. */
export interface Child extends Versions {
  /** Its node in the parent's source, if it stays there; else -1. */
  readonly node: number;
}

/** Gives a moved element's white space its new indentation. */
export type Reindent = (space: string) => string;

/** Where an element goes. */
export interface Place {
  /** The prefixes in scope around it. */
  readonly scope: Scope;
  /** `undefined` if it does not begin a line. */
  readonly indent: string | undefined;
  readonly reindent: Reindent | undefined;
  /** The element of the saved file whose style it follows, and at which its faults are located. */
  readonly near: SourceElement;
  /** The entry of the hooked object that writes what is around it, or -1. */
  readonly hook: number;
}

/** An element that is still to be merged. */
export interface Pending extends Versions, Place {}

/** A part of the saved text. Elements wait their turn, so that no call stack limits the depth. */
export type Piece = string | Pending;

/** The merge of one element: what differs between its two recordings is applied to its source. */
export class ElementMerge {
  readonly merge: Merge;
  readonly job: Pending;
  readonly source: SourceElement | undefined;
  readonly now: RecordedElement;
  readonly then: RecordedElement;
  readonly plan: Plan | undefined;
  /** The fields of its children, unless it holds a value or a hook writes it. */
  readonly content: Content | undefined;
  /** The entry of the hooked object that writes it, or -1. */
  readonly hook: number;
  readonly isHooked: boolean;
  /** Whether it is to lose the parts of its source that its hook does not write. */
  readonly isRewritten: boolean;
  /** The field whose value is all of its text. */
  readonly textSlot: Slot | undefined;
  /** Whether what its source has and the baseline lacks may mean something else now. */
  readonly isRetyped: boolean;
  #style: TagStyle | undefined;
  #hadOnlyText: boolean | undefined;

  constructor(merge: Merge, job: Pending) {
    const { slot } = job;
    this.merge = merge;
    this.job = job;
    this.source = job.source;
    this.now = merge.matching.now.element(job.now);
    this.then = merge.matching.then.element(job.then);
    const plan = this.plan = this.now.plan;
    this.hook = plan ? plan.isHooked ? job.now : -1 : job.hook;
    this.isHooked = this.hook >= 0 && job.now >= 0;
    this.isRewritten = this.isHooked && merge.rewritten.has(this.hook);
    this.content = plan
      ? plan.isHooked ? undefined : plan.content
      : slot?.kind === WRAPPER
      ? slot.content
      : undefined;
    this.textSlot = plan
      ? plan.text?.kind === OWN_TEXT ? plan.text : undefined
      : slot?.kind === LEAF && slot.carrier === undefined
      ? slot
      : undefined;
    this.isRetyped = plan !== this.then.plan;
  }

  get style(): TagStyle {
    return this.#style ??= tagStyleNear(this.source ?? this.job.near);
  }

  /** Whether it had no child, comment or instruction, in its source or in the baseline. */
  get hadOnlyText(): boolean {
    const { source, then, merge: { matching } } = this;
    return this.#hadOnlyText ??= source === undefined ||
      then.children.every((child) => matching.then.isText(child)) && nodesOf(source).every(isText);
  }

  /** Whether its source is in another file, with other entities and perhaps another encoding. */
  get isImported(): boolean {
    return this.source !== undefined && this.source.file !== this.merge.file;
  }

  /** The entry of the baseline for one of its children. */
  partner(child: number): number {
    const { job } = this;
    return job.isUnchanged ? child + job.then - job.now : this.merge.matching.partner(child);
  }

  isUnchanged(child: number): boolean {
    const { matching } = this.merge;
    return this.job.isUnchanged || matching.isUnchanged(child) &&
        !(this.then.faults.length > 0 && this.isNewlySet(this.slotAt(matching.now, child)));
  }

  /** The element of its source that each child in the baseline was read from, or -1. */
  anchors(): number[] {
    const onGuess = this.isHooked ? () => this.doubt() : undefined;
    const { then } = this.merge.matching;
    const { children, faults } = this.then;
    const anchors = anchorChildren(then, children, this.source!, this.content, onGuess);
    // What stands in for an unset property was not read from the element of its name.
    const unset = new Set(faults.flatMap(({ error, slot }) => error ? [] : slot));
    return unset.size === 0
      ? anchors
      : anchors.map((anchor, i) => unset.has(this.slotAt(then, children[i])) ? -1 : anchor);
  }

  /** The field that wrote one of its children in a recording. */
  slotAt(recording: Recording, child: number): Slot | undefined {
    return recording.isElement(child) ? this.slotOf(recording.tag(child)) : undefined;
  }

  /** The field that wrote a child with this name. */
  slotOf(tag: Tag): Slot | undefined {
    return this.isKeptNamesake(tag)
      ? undefined
      : slotIn(this.content, tag.localName, tag.namespace);
  }

  /** Whether `wildcard()` has kept a child although a field has its name, and so a tag of its own. */
  isKeptNamesake(tag: Tag): boolean {
    const slot = this.plan?.rest && this.content?.children.get(tag.localName, tag.namespace)?.slot;
    return slot !== undefined && slot.tag !== tag &&
      !slot.planSet?.members.some((plan) => plan.tag === tag);
  }

  /** Notes that a hook may not read the change that is made to its source as it was meant. */
  doubt(): void {
    if (this.source !== undefined) this.merge.doubtful.add(this.hook);
  }

  /** Whether the field had no value at load, and has one now. That may be written alike. */
  isNewlySet(slot: Slot | undefined): boolean {
    const lacks = ({ faults }: RecordedElement): boolean => faults.some((one) => one.slot === slot);
    return slot !== undefined && lacks(this.then) && !lacks(this.now);
  }

  /** The field whose value an attribute of this element holds. */
  attributeSlot(tag: Tag): Slot | undefined {
    const { slot } = this.job;
    return this.plan?.attributeTable.get(tag.localName, tag.namespace)?.slot ??
      (slot?.carrier === tag ? slot : undefined);
  }

  refuse(message: string, code?: XmlIssueCode): never {
    refuse(this.source ?? this.job.near, message, code);
  }
}
