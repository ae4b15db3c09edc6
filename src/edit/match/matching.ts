import { type Content, type Slot, WRAPPER } from "../../plan/slot.ts";
import { slotIn } from "../read/anchors.ts";
import type { Identity } from "../read/sources.ts";
import { SHARED } from "../record/entries.ts";
import { kindKey, type Recording } from "../record/recording.ts";
import { Comparer } from "./comparer.ts";
import { Fingerprints } from "./fingerprints.ts";
import type { Origins } from "./origins.ts";
import { matchValues, type ValueList } from "./values.ts";

/** The children of one name, now and earlier. */
export interface Namesakes {
  readonly entries: number[];
  readonly others: number[];
  /** Their field, unless a hook writes them or `rest()` has kept them. */
  readonly slot: Slot | undefined;
}

/** Pairs by likeness what a matching has left over. It is only for a load without `track`. */
export interface Guesser {
  objects?(matching: Matching, namesakes: Namesakes): void;
  values(matching: Matching, list: ValueList): void;
}

function byKind(recording: Recording, entries: readonly number[]): Map<string, number[]> {
  const kinds = new Map<string, number[]>();
  for (const entry of entries) {
    const key = kindKey(recording, entry);
    if (!kinds.get(key)?.push(entry)) kinds.set(key, [entry]);
  }
  return kinds;
}

/**
 * Finds what each element of an edited graph was in an earlier recording. An object's is known from
 * its origin. A value's is found among the earlier siblings.
 */
export class Matching {
  readonly now: Recording;
  readonly then: Recording;
  readonly origins: Origins;
  readonly guesser: Guesser | undefined;
  readonly comparer: Comparer;
  readonly prints: { readonly now: Fingerprints; readonly then: Fingerprints };
  /** Sets of earlier elements among which nothing showed the right one. -1 stands for none of them. */
  readonly openChoices: number[][] = [];
  /** The items of lists of references that their own lists did not have. */
  readonly newLinks: number[] = [];
  /** The items on which what `rest()` has kept does not count, since it goes with their elements. */
  readonly ignoresKept: Set<number> = new Set();
  /** The entries that are not as they were, parents first. */
  readonly changed: number[] = [];
  /** The partner of each entry, plus one. Inside an unchanged element it is not filled. */
  readonly #partners: Int32Array;
  readonly #unchanged: Uint8Array;
  readonly #wrappers = new Map<number, Content>();
  /** Finds an identity in the earlier recording. */
  readonly find: (identity: Identity) => number | undefined;

  /** The earlier recording is the baseline's, or else that of the `last` save. */
  constructor(now: Recording, origins: Origins, guesser?: Guesser, last?: Origins) {
    const then = this.then = last?.now ?? origins.baseline.recording;
    this.now = now;
    this.origins = origins;
    this.guesser = guesser;
    this.prints = { now: new Fingerprints(now), then: new Fingerprints(then) };
    this.#partners = new Int32Array(now.length);
    this.#unchanged = new Uint8Array(now.length);
    this.comparer = new Comparer(this);
    this.find = (identity) =>
      last?.now ? then.elementOf(last.holderOf(identity)!) : then.withIdentity(identity);
    now.roots.forEach((root, file) => {
      const earlier = then.roots[file];
      this.pair(root, this.isSameObject(root, earlier) ? earlier : this.#earlierOf(root));
    });
    this.descend(now.roots.toReversed());
  }

  /** The earlier entry, or -1 for a new one. */
  partner(entry: number): number {
    return this.#partners[entry] - 1;
  }

  /** Whether the entry and all inside it are as they were. Its children then lie as they did. */
  isUnchanged(entry: number): boolean {
    return this.#unchanged[entry] === 1;
  }

  pair(entry: number, partner: number): void {
    this.#partners[entry] = partner + 1;
  }

  /** The identity of the object in an earlier element. */
  identityAt(earlier: number): Identity {
    return this.then.origin(earlier) ?? this.origins.identityOf(this.then.object(earlier)!);
  }

  isSameObject(element: number, earlier: number): boolean {
    const { now, then } = this;
    const object = now.object(element)!;
    return object === then.object(earlier) && now.origin(element) === then.origin(earlier) ||
      this.origins.identityOf(object) === this.identityAt(earlier);
  }

  /** Whether no contained object stands for an earlier element's. */
  isFree(earlier: number): boolean {
    return this.origins.holderOf(this.identityAt(earlier)) === undefined;
  }

  /** Whether an earlier element's object was made for the walk, and so is matched as a value is. */
  isMade(earlier: number): boolean {
    const { baseline } = this.origins;
    return this.then === baseline.recording && !baseline.wasRead(earlier) && this.isFree(earlier);
  }

  /** Matches all inside these entries, the last first. */
  descend(pending: number[]): void {
    const { now, then } = this;
    const isNode = (recording: Recording) => (child: number) => !recording.isText(child);
    while (pending.length > 0) {
      const entry = pending.pop()!;
      const partner = this.partner(entry);
      if (partner >= 0 && this.comparer.isIdentical(entry, partner)) this.#unchanged[entry] = 1;
      else if (now.isElement(entry)) {
        this.changed.push(entry);
        const children = now.children(entry).filter(isNode(now));
        const earlier = partner < 0 ? [] : then.children(partner).filter(isNode(then));
        this.#matchChildren(children, earlier, this.#contentOf(entry, children));
        for (let i = children.length; i-- > 0;) pending.push(children[i]);
      }
    }
  }

  #earlierOf(element: number): number {
    return this.find(this.origins.identityOf(this.now.object(element)!)) ?? -1;
  }

  /** The fields of an element's children, if it has any. It notes them for the wrappers in it. */
  #contentOf(element: number, children: readonly number[]): Content | undefined {
    const { now } = this;
    const content = now.object(element) ? now.plan(element).content : this.#wrappers.get(element);
    for (const child of content?.steps.some(({ kind }) => kind === WRAPPER) ? children : []) {
      const inner = now.isElement(child) && slotIn(content, now.tag(child))?.content;
      if (inner) this.#wrappers.set(child, inner);
    }
    return content;
  }

  #matchChildren(children: number[], earlier: number[], content: Content | undefined): void {
    const { now, then } = this;
    const forEachKind = (entries: number[], others: number[], match: (all: Namesakes) => void) => {
      const kinds = entries.length > 0 ? byKind(then, others) : undefined;
      for (const [kind, alike] of kinds ? byKind(now, entries) : []) {
        const slot = now.isElement(alike[0]) ? slotIn(content, now.tag(alike[0])) : undefined;
        match({ entries: alike, others: kinds!.get(kind) ?? [], slot });
      }
    };
    const [left, leftEarlier] = this.#matchObjects(
      children.filter((child) => now.object(child)),
      earlier.filter((child) => then.object(child)),
    );
    const unknown = left.filter((child) => this.partner(child) < 0);
    if (unknown.length > 0 && this.guesser?.objects) {
      forEachKind(left, leftEarlier, (all) => this.guesser!.objects!(this, all));
    } else if (unknown.length > 0) {
      const made = leftEarlier.filter((other) => this.isMade(other));
      forEachKind(unknown, made, (all) => matchValues(this, all, true));
    }
    // Nil items and references stand among objects, which show where in the list they are.
    const values = children.filter((child) => !now.object(child));
    const hasBoth = values.some((at) =>
      now.isElement(at) && (slotIn(content, now.tag(at))?.planSet || now.part(at, SHARED))
    );
    forEachKind(
      hasBoth ? children : values,
      hasBoth ? earlier : earlier.filter((child) => !then.object(child)),
      (all) => all.entries.every((entry) => now.object(entry)) || matchValues(this, all, false),
    );
  }

  /** Gives the two lists without what they begin and end with alike. */
  #matchObjects(children: number[], earlier: number[]): [number[], number[]] {
    const pairIfSame = (at: number): boolean => {
      const isSame = this.isSameObject(children.at(at)!, earlier.at(at)!);
      if (isSame) this.pair(children.at(at)!, earlier.at(at)!);
      return isSame;
    };
    // Most of a list lies where it did, which takes no table to find.
    const most = Math.min(children.length, earlier.length);
    let [head, tail] = [0, 0];
    while (head < most && pairIfSame(head)) head++;
    while (head + tail < most && pairIfSame(-1 - tail)) tail++;
    const left = children.slice(head, children.length - tail);
    const leftEarlier = earlier.slice(head, earlier.length - tail);
    // One object may stand in several places, so its place among the siblings counts first.
    const places = new Map<Identity, number[]>();
    for (const element of left.length > 0 ? leftEarlier.toReversed() : []) {
      const identity = this.identityAt(element);
      if (!places.get(identity)?.push(element)) places.set(identity, [element]);
    }
    for (const child of left) {
      const identity = this.origins.identityOf(this.now.object(child)!);
      this.pair(child, places.get(identity)?.pop() ?? this.#earlierOf(child));
    }
    return [left, leftEarlier];
  }
}

/** Where each entry of the baseline has gone. */
export class Successors {
  /** The earlier elements that are written more than once. */
  readonly repeated: Set<number> = new Set();
  /** For each earlier entry, its first successor plus one. */
  readonly #entries: Int32Array;

  constructor(matching: Matching) {
    const { now, then } = matching;
    const entries = this.#entries = new Int32Array(then.length);
    for (let entry = 0; entry < now.length;) {
      const offset = matching.partner(entry) - entry;
      const isNew = matching.partner(entry) < 0;
      const end = matching.isUnchanged(entry) ? now.next(entry) : entry + 1;
      for (let at = entry; !isNew && at < end; at++) {
        if (entries[at + offset] === 0) entries[at + offset] = at + 1;
        else if (now.isElement(at)) this.repeated.add(at + offset);
      }
      entry = end;
    }
  }

  /** The first entry that stands for an earlier one, or -1. */
  of(earlier: number): number {
    return this.#entries[earlier] - 1;
  }
}
