// Decides which of an element's children stay where the source has them, and where the others go.

import { itemsInOrder } from "../../document/align.ts";
import { attributeIn, type SourceNode } from "../../document/markup.ts";
import { refuseInEntity, type SourceElement } from "../../document/source_file.ts";
import type { Arrangement as SpliceArrangement } from "../../document/splice/element.ts";
import { Link } from "../../identity/link.ts";
import type { Plan } from "../../plan/plan.ts";
import { MIXED, type Slot, WRAPPER } from "../../plan/slot.ts";
import { restFeatureOf } from "../../session/feature.ts";
import { MISSING } from "../../session/read_frame.ts";
import { mayBeEmpty, sourceSlot } from "../read/anchors.ts";
import { kindKey, type Recording } from "../record/recording.ts";
import { AnchoredNodes, holdsUnknown } from "./anchored_nodes.ts";
import type { Child, ElementMerge } from "./element_merge.ts";
import { Places } from "./places.ts";

/**
 * Whether a field's children have their places among the text. Beside a value they do only if all
 * are new, since the others keep the places that the source gives them.
 */
export function isAmongText(element: ElementMerge, slot: Slot | undefined): boolean {
  return element.textSlot ? element.hadOnlyText : slot === undefined || slot.kind === MIXED;
}

export class Arrangement implements SpliceArrangement<Child> {
  readonly nodes: readonly SourceNode[];
  /** The children that are written, in the order of the recording. */
  readonly children: Child[] = [];
  /** Those that stay, by their nodes. */
  readonly kept: Map<number, Child> = new Map();
  readonly removed: Set<number> = new Set();
  /** Where the others go. */
  readonly places: Places;
  readonly ownsComments: boolean;
  readonly #element: ElementMerge;
  readonly #anchored: AnchoredNodes;
  /** The removed nodes whose children are written at another place in this element. */
  readonly #moved = new Set<number>();

  /** With `followsText`, the children among the text are left for the caller to place. */
  constructor(element: ElementMerge, followsText: boolean) {
    this.#element = element;
    const anchored = this.#anchored = new AnchoredNodes(element);
    this.nodes = anchored.nodes;
    this.ownsComments = anchored.hasRecordedComments;
    const { now } = element.merge.matching;
    const entries = element.now.children.filter((child) => !now.isText(child));
    const slots = entries.map((entry) => element.slotAt(now, entry));
    const changed = this.#changedFields(entries, slots);
    // A file may have a shared object's full form after a reference in one list, which no walk has.
    const followsSource = (slot: Slot | undefined): boolean =>
      followsText && isAmongText(element, slot) ||
      changed.has(slot) && !!slot?.planSet?.family.some(({ shared }) => shared);
    let staying = this.#staying(entries, slots, followsSource);
    // Only the order of all the children tells a kept namesake from a field's.
    const rest = element.plan?.rest;
    const isOneList = !element.job.isUnchanged && rest && restFeatureOf(rest).keepsNamesakes ||
      element.isHooked && !this.#fitsHook(entries, staying);
    if (isOneList) staying = this.#staying(entries, slots, undefined);
    if (element.isHooked && this.#hasLostChange(entries)) element.doubt();
    entries.forEach((entry, i) => this.#add(entry, slots[i], staying.has(i), changed));
    this.#removeOthers(changed);
    const placed = this.children.filter(({ slot }) => !followsText || !isAmongText(element, slot));
    this.places = new Places(element, this.nodes, this.removed, placed, isOneList);
    this.#checkEntities();
  }

  leavesComments(child: Child): boolean {
    const { then } = this.#element.merge.matching;
    return then.ownsComments(then.parent(child.then));
  }

  /** A shared object does, if it is now written in full in place of a reference that is gone. */
  takesComments(child: Child, node: number): boolean {
    const { notes, merge: { matching: { now, origins } } } = this.#element;
    const object = now.object(child.now);
    const link = notes.givenBy(this.nodes[node].element);
    if (!object || !now.plan(child.now).shared || !(link instanceof Link)) return false;
    return !!link.object && origins.identityOf(link.object) === origins.identityOf(object) &&
      !this.#moved.has(node);
  }

  /**
   * The most children that can stay. Only within a field does the order in the file matter, unless
   * `followsSource` is left out.
   */
  #staying(
    entries: number[],
    slots: (Slot | undefined)[],
    followsSource: ((slot: Slot | undefined) => boolean) | undefined,
  ): Set<number> {
    const { isHooked, merge: { matching } } = this.#element;
    const groups = new Map<Slot | undefined | null, { places: number[]; orders: number[] }>();
    entries.forEach((entry, i) => {
      const partner = this.#element.partner(entry);
      const node = this.#anchored.nodeOf(partner);
      if (node < 0 || this.#slotAt(partner) !== slots[i]) return;
      // To a hook, a child with another name is in another list.
      if (isHooked && kindKey(matching.now, entry) !== kindKey(matching.then, partner)) return;
      const isBySource = followsSource?.(slots[i]) ?? true;
      const key = !isBySource
        ? null
        : !followsSource || slots[i]?.kind === MIXED
        ? undefined
        : slots[i];
      const group = groups.get(key) ?? groups.set(key, { places: [], orders: [] }).get(key)!;
      group.places.push(i);
      group.orders.push(isBySource ? node : partner);
    });
    const staying = new Set<number>();
    for (const { places, orders } of groups.values()) {
      for (const n of itemsInOrder(orders)) staying.add(places[n]);
    }
    return staying;
  }

  /**
   * A hook does not say which of its children form a list. Where the file has them in another order
   * than it writes, the place after the child before a new one may lie beyond the rest of its list.
   */
  #fitsHook(entries: number[], staying: Set<number>): boolean {
    const element = this.#element;
    const { now } = element.merge.matching;
    let [previous, name, isGap] = [-1, "", false];
    return entries.every((entry, i) => {
      const partner = element.partner(entry);
      const node = this.#anchored.nodeOf(partner);
      if (!staying.has(i)) {
        const isImplied = node < 0 && this.#anchored.has(partner) && element.isUnchanged(entry);
        isGap ||= !isImplied && kindKey(now, entry) !== name;
        return true;
      }
      const fits = !isGap || node > previous;
      [previous, name, isGap] = [node, kindKey(now, entry), false];
      return fits;
    });
  }

  /** The field of a child in the baseline. */
  #slotAt(entry: number): Slot | undefined {
    return this.#element.slotAt(this.#element.merge.matching.then, entry);
  }

  /** The fields that have gained, lost, changed or reordered a child. */
  #changedFields(entries: number[], slots: (Slot | undefined)[]): Set<Slot | undefined> {
    const element = this.#element;
    const { then } = element.merge.matching;
    const changed = new Set<Slot | undefined>();
    const left = new Set(element.then.children.filter((child) => then.isElement(child)));
    const last = new Map<Slot | undefined, number>();
    entries.forEach((entry, i) => {
      const partner = element.partner(entry);
      const isInOrder = left.has(partner) && this.#slotAt(partner) === slots[i] &&
        left.delete(partner) && partner > (last.get(slots[i]) ?? -1);
      if (!isInOrder || !element.isUnchanged(entry)) changed.add(slots[i]);
      last.set(slots[i], partner);
    });
    for (const { slot } of element.then.faults) if (element.isNewlySet(slot)) changed.add(slot);
    for (const child of left) changed.add(this.#slotAt(child));
    return changed;
  }

  /** Whether a hook has changed or dropped a child that the source does not have. */
  #hasLostChange(entries: number[]): boolean {
    const element = this.#element;
    const { then } = element.merge.matching;
    const same = new Set(
      entries.filter((at) => element.isUnchanged(at)).map((at) => element.partner(at)),
    );
    return element.source !== undefined &&
      element.then.children.some((child) =>
        !then.isText(child) && !same.has(child) && this.#anchored.nodeOf(child) < 0
      );
  }

  #add(
    now: number,
    slot: Slot | undefined,
    stays: boolean,
    changed: Set<Slot | undefined>,
  ): void {
    const element = this.#element;
    const anchored = this.#anchored;
    let then = element.partner(now);
    let isUnchanged = then >= 0 && element.isUnchanged(now);
    let node = anchored.nodeOf(then);
    let source = anchored.sourceAt(node);
    if (node < 0) {
      const isLocal = anchored.has(then);
      if (isLocal && isUnchanged && this.#isImplied(slot, changed)) return;
      source = isLocal && !element.isHooked ? undefined : this.#sourceElsewhere(then);
      if (source === undefined) {
        // What a default gave is written out, but what is in a wrapper is judged by itself.
        if (slot?.kind !== WRAPPER) [then, isUnchanged] = [-1, false];
        node = this.#unreadNode(now, slot);
        source = anchored.sourceAt(node);
        stays = node >= 0;
      }
    }
    const markup = element.merge.matching.now.markup(now);
    const { owner } = element;
    const child = { now, then, source, isUnchanged, slot, owner, node: stays ? node : -1, markup };
    this.children.push(child);
    if (stays) this.kept.set(node, child);
  }

  /** Whether reading would give a child that the source lacks again, as it did at load. */
  #isImplied(slot: Slot | undefined, changed: Set<Slot | undefined>): boolean {
    const { source, job, isRetyped, isRewritten } = this.#element;
    if (isRetyped || isRewritten || source === undefined && job.slot?.kind !== WRAPPER) {
      return false;
    }
    if (!slot?.isList || !slot.fallback) return true;
    // A wrapper that is there makes its lists empty by default.
    const isNewWrapper = job.slot?.kind === WRAPPER && (!source || this.#anchored.isNil);
    return !changed.has(slot) && !isNewWrapper;
  }

  #sourceElsewhere(then: number): SourceElement | undefined {
    const source = then < 0 ? undefined : this.#element.merge.baseline.sourceOf(then);
    return source && !source.file.index.isInEntity(source.element) ? source : undefined;
  }

  /** The node of a single field that gave no value, such as a broken link or an empty wrapper. */
  #unreadNode(entry: number, slot: Slot | undefined): number {
    const element = this.#element;
    const { now } = element.merge.matching;
    if (!now.isElement(entry) || (slot ? slot.isList : !element.isHooked)) return -1;
    const key = kindKey(now, entry);
    const free = this.#anchored.unclaimed(key).filter((node) => !this.kept.has(node));
    if (slot !== undefined) {
      // An object, or nil for one, takes nothing over from an element that was none or another.
      const isValue = now.object(entry) === undefined &&
        !(slot.planSet && now.isNil(entry));
      if (!isValue || this.#anchored.isClaimed(key)) return -1;
      // Reading passes over empty namesakes before a value, but not after it.
      const isPassed = ({ element: at }: SourceElement) => element.notes.givenBy(at) === MISSING;
      return free.find((node) => !isPassed(this.#anchored.sourceAt(node)!)) ?? free.at(-1) ?? -1;
    }
    const isOnly = free.length === 1 && !this.#anchored.isClaimed(key) &&
      element.now.children.filter((other) => kindKey(now, other) === key).length === 1;
    return isOnly && now.object(entry) === undefined ? free[0] : -1;
  }

  #removeOthers(changed: Set<Slot | undefined>): void {
    const element = this.#element;
    const anchored = this.#anchored;
    const written = new Set(this.children.map(({ then }) => then));
    for (const entry of element.then.children) {
      const node = anchored.nodeOf(entry);
      if (node < 0 || this.kept.has(node)) continue;
      if (written.has(entry)) this.#moved.add(node);
      const slot = this.#slotAt(entry);
      const source = anchored.sourceAt(node);
      const isWorthKeeping = slot?.kind === WRAPPER && !written.has(entry) && mayBeEmpty(slot) &&
        holdsUnknown(element.merge.baseline, entry, source!);
      if (!isWorthKeeping) this.removed.add(node);
      else {this.kept.set(node, {
          now: -1,
          then: entry,
          source,
          isUnchanged: false,
          slot,
          owner: element.owner,
          node,
        });}
    }
    const rivals = this.#rivalTest(changed);
    for (const node of anchored.unclaimed()) {
      if (this.kept.has(node)) continue;
      if (element.isRewritten || rivals(anchored.sourceAt(node)!)) this.removed.add(node);
    }
  }

  /** Tells whether an element that gave no value would be read in place of an edit, or beside it. */
  #rivalTest(changed: Set<Slot | undefined>): (source: SourceElement) => boolean {
    const element = this.#element;
    const { content, isRetyped, plan, textSlot, merge: { matching: { now, then } } } = element;
    const assigned = new Set(this.children.filter(({ node }) => node < 0).map(({ slot }) => slot));
    const filled = new Set(this.children.map(({ slot }) => slot));
    const keysIn = (recording: Recording, entries: readonly number[], slot: Slot) =>
      new Set(
        entries.filter((at) => element.slotAt(recording, at) === slot)
          .map((at) =>
            slot.keyAttribute
              ? recording.valueIn(at, slot.keyAttribute)
              : recording.tag(at).localName
          ),
      );
    const keys = new Map<Slot, Set<string | undefined>[]>();
    return (source) => {
      const slot = sourceSlot(content, source);
      if (slot === undefined) {
        // An element that holds a value can hold no other, unless that value is in an attribute.
        return plan ? isRetyped && takesAll(plan) : textSlot !== undefined;
      }
      if (element.isMigrated) return !element.notes.hasFailed(source.element);
      if (isRetyped && sourceSlot(element.then.plan?.content, source) === undefined) return true;
      if (!changed.has(slot)) return false;
      // An optional list that has been unset would otherwise read as empty.
      const isUnset = slot.isOptional && !slot.wrapper && !filled.has(slot) &&
        !element.now.faults.some((one) => one.slot === slot);
      if (isUnset) return true;
      if (!slot.isList) return assigned.has(slot) || !filled.has(slot);
      if (!slot.isKeyed) return !!slot.conversion && !element.notes.unread.has(source.element);
      if (!keys.has(slot)) {
        const moved = this.children.filter(({ node }) => node < 0).map((child) => child.now);
        keys.set(slot, [
          keysIn(now, element.now.children, slot),
          keysIn(then, element.then.children, slot),
          keysIn(now, moved, slot),
        ]);
      }
      const key = slot.keyAttribute
        ? attributeIn(source, slot.keyAttribute)
        : source.file.nameOf(source.element).localName;
      const [has, had, hasMoved] = keys.get(slot)!.map((set) => set.has(key));
      return has !== had || hasMoved;
    };
  }

  #checkEntities(): void {
    const { source } = this.#element;
    if (source?.file.doctype === undefined) return;
    this.nodes.forEach(({ element, start }, node) => {
      if (element < 0 || !source.file.index.isInEntity(element)) return;
      const isTouched = this.removed.has(node) || this.kept.get(node)?.isUnchanged === false ||
        this.#element.isImported ||
        this.places.before.has(node) && this.nodes[node - 1]?.start === start ||
        this.places.after.has(node) && this.nodes[node + 1]?.start === start;
      if (isTouched) refuseInEntity({ file: source.file, element });
    });
  }
}

function takesAll({ text }: Plan): boolean {
  return text?.kind === MIXED && text.planSet === undefined;
}
