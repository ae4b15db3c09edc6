import { isText, nodesOf } from "../../document/markup.ts";
import type { Declarations } from "../../document/splice/declarations.ts";
import { type Edit, ElementSplice, type Pending } from "../../document/splice/element.ts";
import type { Printer } from "../../document/splice/printer.ts";
import type { Plan } from "../../plan/plan.ts";
import { type Content, LEAF, OWN_TEXT, type Slot, WRAPPER } from "../../plan/slot.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import type { Baseline } from "../baseline.ts";
import type { Matching } from "../match/matching.ts";
import { isTagOf, slotIn } from "../read/anchors.ts";
import type { Notes } from "../read/notes.ts";
import type { Markers } from "../record/markers.ts";
import type { RecordedElement } from "../record/recorded_element.ts";
import type { Recording } from "../record/recording.ts";

/** What is to be applied to one file. */
export interface Merge {
  readonly matching: Matching;
  readonly baseline: Baseline;
  readonly markers: Markers;
  /** The entries of the objects that have changed in a way that their own reading code may undo. */
  readonly doubtful: Set<number>;
  /** Those whose elements are to lose what they do not write, as far as reading could take it. */
  readonly rewritten: ReadonlySet<number>;
}

/** The three versions of a child: its source, and its entries. It is unchanged if those are equal. */
export interface Child extends Edit {
  /** Its entry in the recording of the save, or -1 if it is not in the graph. */
  readonly now: number;
  /** Its entry in the baseline, or -1. */
  readonly then: number;
  /** The field that it belongs to. */
  readonly slot: Slot | undefined;
  /** The entry of the object around it, or -1. */
  readonly owner: number;
  /** Its node in the parent's source, if it stays there; else -1. */
  readonly node: number;
}

/** Leaves out the children that `rest()` has kept on a value's element, or `all` that it has. */
function dropKept(parts: RecordedElement, recording: Recording, slot: Slot, all: boolean): void {
  const kept = parts.kept(recording, slot);
  const nodes = new Set(kept.children);
  parts.children = parts.children.filter((one) => !nodes.has(one));
  if (slot.carrier) parts.hasText = parts.isVerbatim = false;
  if (!all) return;
  parts.attributes = parts.attributes.filter((one) => !kept.attributes.includes(one));
  parts.bindings = [];
}

/** The merge of one element: what differs between its two recordings is applied to its source. */
export class ElementMerge extends ElementSplice {
  readonly merge: Merge;
  readonly job: Child;
  readonly now: RecordedElement;
  readonly then: RecordedElement;
  readonly plan: Plan | undefined;
  /** The fields of its children, unless it holds a value or a hook writes it. */
  readonly content: Content | undefined;
  /** The entry of the object that writes it. */
  readonly owner: number;
  readonly isHooked: boolean;
  /** Whether it is to lose the parts of its source that its hook does not write. */
  readonly isRewritten: boolean;
  /** Whether it is to lose the values that `afterRead` or `create` has moved to other fields. */
  readonly isMigrated: boolean;
  /** The field whose value is all of its text. */
  readonly textSlot: Slot | undefined;
  /** Whether what its source has and the baseline lacks may mean something else now. */
  readonly isRetyped: boolean;
  #hadOnlyText: boolean | undefined;

  constructor(merge: Merge, printer: Printer, pending: Pending<Child>) {
    super(printer, pending);
    const job = this.job = pending.edit!;
    const { slot } = job;
    this.merge = merge;
    this.now = merge.matching.now.element(job.now);
    this.then = merge.matching.then.element(job.then);
    const plan = this.plan = this.now.plan;
    this.isVerbatim = this.now.isVerbatim;
    this.owner = plan ? job.now : job.owner;
    this.isHooked = job.now >= 0 && merge.matching.now.plan(this.owner).isHooked;
    const isRewritten = job.now >= 0 && merge.rewritten.has(this.owner);
    this.isRewritten = isRewritten && this.isHooked;
    this.isMigrated = isRewritten && !this.isHooked;
    const { now, then, ignoresKept } = merge.matching;
    const isIgnored = ignoresKept.has(job.now);
    // `rest()` writes no children in a nil element, so the recordings then say nothing of them.
    const changesNil = slot?.carrier && this.source && job.now >= 0 && job.then >= 0 &&
      now.isNil(job.now) !== then.isNil(job.then);
    if (slot && (isIgnored || changesNil)) {
      dropKept(this.now, now, slot, isIgnored);
      dropKept(this.then, then, slot, isIgnored);
    }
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
    this.isRetyped = plan !== this.then.plan || this.isMigrated;
  }

  /** What the elements of its source's file gave. */
  get notes(): Notes {
    return this.merge.baseline.sources.notesOn(this.source!.file);
  }

  /** Whether it had no child, comment or instruction, in its source or in the baseline. */
  get hadOnlyText(): boolean {
    const { source, then, merge: { matching } } = this;
    return this.#hadOnlyText ??= source === undefined ||
      then.children.every((child) => matching.then.isText(child)) && nodesOf(source).every(isText);
  }

  override holdsNames(): boolean {
    const { job, merge: { markers, matching: { then } } } = this;
    for (let entry = job.then, end = entry < 0 ? entry : then.next(entry); entry < end; entry++) {
      const value = then.value(entry);
      if (typeof value === "string" && markers.namesIn(value).length > 0) return true;
    }
    return false;
  }

  /** The text of a recorded value, with prefixes for its names. */
  resolve(value: string, declarations: Declarations): string {
    return this.merge.markers.resolve(value, (name) => declarations.name(name, false));
  }

  /** The entry of the baseline for one of its children. */
  partner(child: number): number {
    const { job } = this;
    return job.isUnchanged ? child + job.then - job.now : this.merge.matching.partner(child);
  }

  isUnchanged(child: number): boolean {
    const { matching } = this.merge;
    if (this.job.isUnchanged || !matching.isUnchanged(child)) return this.job.isUnchanged;
    if (!this.isMigrated && this.then.faults.length === 0) return true;
    const slot = this.slotAt(matching.now, child);
    return !this.isNewlySet(slot) && !(this.isMigrated && slot?.kind === WRAPPER);
  }

  /** The element of its source that each child in the baseline was read from, or -1. */
  anchors(): number[] {
    const onGuess = this.isHooked ? () => this.doubt() : undefined;
    return this.merge.baseline.anchors(this.then.children, this.source!, onGuess);
  }

  /** The field that wrote one of its children in a recording. */
  slotAt(recording: Recording, child: number): Slot | undefined {
    return recording.isElement(child) ? this.slotOf(recording.tag(child)) : undefined;
  }

  /** The field that wrote a child with this name. */
  slotOf(tag: Tag): Slot | undefined {
    const slot = slotIn(this.content, tag);
    return slot && this.plan?.rest && !isTagOf(slot, tag) ? undefined : slot;
  }

  /** Notes that the owner's own code may not read the change that is made to its source as meant. */
  doubt(): void {
    if (this.source !== undefined) this.merge.doubtful.add(this.owner);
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
}
