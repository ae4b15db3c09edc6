import { type Content, WRAPPER } from "../../plan/slot.ts";
import { slotIn } from "../read/anchors.ts";
import { Comparer } from "./comparer.ts";
import { alignSiblings } from "./siblings.ts";
import { Fingerprints } from "./fingerprints.ts";
import { MOST_HOLDERS } from "./link_keys.ts";
import { isSameName, OBJECT, type Recording } from "../record/recording.ts";

/**
 * Finds what each element of an edited graph was in an earlier recording. Objects are matched by
 * identity, then by ID, and then like all else by aligning them with their earlier siblings.
 */
export class Matching {
  readonly now: Recording;
  readonly then: Recording;
  /** The earlier element of each object that is a copy. */
  readonly copies: Map<object, number> = new Map();
  /** Whether a copy stands in several places that were not all given one original. */
  hasSplitCopy = false;
  readonly prints: { readonly now: Fingerprints; readonly then: Fingerprints };
  /** The partner of each entry, plus one. Inside an unchanged element it is not filled. */
  readonly #partners: Int32Array;
  readonly #unchanged: Uint8Array;
  readonly #comparer: Comparer;
  /** What the matching for an earlier save took for the original of each copy. */
  readonly #originals: WeakMap<object, object>;
  /** The earlier objects' elements that have a partner, or will have. */
  #taken: Set<number> | undefined;
  readonly #wrappers = new Map<number, Content>();
  #isDeepCopy: boolean | undefined;

  constructor(now: Recording, then: Recording, originals: WeakMap<object, object>) {
    this.now = now;
    this.then = then;
    this.prints = { now: new Fingerprints(now), then: new Fingerprints(then) };
    this.#partners = new Int32Array(now.length);
    this.#unchanged = new Uint8Array(now.length);
    this.#comparer = new Comparer(now, then);
    this.#originals = originals;
    now.roots.forEach((root, file) => this.#matchRoot(root, then.roots[file]));
    const visited = this.#descend(now.roots.toReversed());
    for (const element of [...visited, ...this.#matchMovedCopies(visited)].reverse()) {
      if (this.#isEqualCopy(element)) this.#unchanged[element] = 1;
      this.hasSplitCopy ||= this.partner(element) < 0 && this.copies.has(now.object(element)!);
    }
  }

  /** The earlier entry, or -1 for a new one. */
  partner(entry: number): number {
    return this.#partners[entry] - 1;
  }

  /** Whether the entry and all inside it are as they were. Its children then lie as they did. */
  isUnchanged(entry: number): boolean {
    return this.#unchanged[entry] === 1;
  }

  /** Whether none of the earlier objects is left, as after `structuredClone`. */
  get isDeepCopy(): boolean {
    if (this.#isDeepCopy === undefined) {
      this.#isDeepCopy = true;
      this.now.forEachObject((object) => {
        this.#isDeepCopy &&= this.then.elementOf(object) === undefined;
      });
    }
    return this.#isDeepCopy;
  }

  pair(entry: number, partner: number): void {
    this.#partners[entry] = partner + 1;
    const object = this.now.object(entry);
    if (object === undefined || object === this.then.object(partner)) return;
    this.hasSplitCopy ||= (this.copies.get(object) ?? partner) !== partner;
    this.copies.set(object, partner);
    this.#taken?.add(partner);
  }

  /** Whether an earlier entry is no object that is still in the graph, itself or as a copy. */
  isFree(earlier: number): boolean {
    const object = this.then.object(earlier);
    return object === undefined ||
      this.now.elementOf(object) === undefined && !this.#takenElements().has(earlier);
  }

  #matchRoot(root: number, earlier: number): void {
    const { now, then } = this;
    const known = now.object(root) === then.object(earlier) ? earlier : this.#find(root);
    if (known !== undefined) this.pair(root, known);
    else if (isSameName(now.tag(root), then.tag(earlier)) && this.isFree(earlier)) {
      this.pair(root, earlier);
    }
  }

  /** Matches all inside these elements, and gives those that are not identical, parents first. */
  #descend(pending: number[]): number[] {
    const visited: number[] = [];
    while (pending.length > 0) {
      const entry = pending.pop()!;
      const partner = this.partner(entry);
      if (partner >= 0 && this.#comparer.isIdentical(entry, partner)) this.#unchanged[entry] = 1;
      else if (this.now.isElement(entry)) {
        visited.push(entry);
        const children = this.now.children(entry).filter((child) => !this.now.isText(child));
        const earlier = partner < 0 ? [] : this.then.children(partner);
        const content = this.#contentOf(entry, children);
        this.#matchChildren(children, earlier.filter((child) => !this.then.isText(child)), content);
        for (let i = children.length; i-- > 0;) pending.push(children[i]);
      }
    }
    return visited;
  }

  /**
   * A copy without an ID that has also moved can be known only by its content. Gives the elements
   * inside those that are not identical.
   */
  #matchMovedCopies(visited: number[]): number[] {
    const { now, then, prints } = this;
    const isNew = (element: number) => this.partner(element) < 0 && now.object(element);
    const strangers = visited.filter((element) => isNew(element) && now.id(element) === undefined);
    if (strangers.length === 0) return [];
    const only = (found: Map<number, number>, print: number, element: number) =>
      found.set(print, found.has(print) ? -1 : element);
    const [fresh, gone] = [new Map<number, number>(), new Map<number, number>()];
    for (const element of strangers) only(fresh, prints.now.ofContent(element), element);
    const plans = new Set(strangers.map((element) => now.plan(element)));
    then.forEachObject((_, element) => {
      if (!plans.has(then.plan(element)) || then.hasOwnId(element) || !this.isFree(element)) return;
      only(gone, prints.then.ofContent(element), element);
    });
    return [...fresh].flatMap(([print, element]) => {
      const earlier = gone.get(print) ?? -1;
      if (element < 0 || earlier < 0 || !isNew(element) || !this.isFree(earlier)) return [];
      // Empty objects are all alike.
      if (prints.now.parts(element).length === 0 && !this.isDeepCopy) return [];
      this.pair(element, earlier);
      return this.#descend([element]);
    });
  }

  /** The fields of an element's children, if it has any. It notes them for the wrappers in it. */
  #contentOf(element: number, children: readonly number[]): Content | undefined {
    const { now } = this;
    const content = now.object(element) ? now.plan(element).content : this.#wrappers.get(element);
    for (const child of content?.steps.some(({ kind }) => kind === WRAPPER) ? children : []) {
      const tag = now.isElement(child) && now.tag(child);
      const inner = tag && slotIn(content, tag.localName, tag.namespace)?.content;
      if (inner) this.#wrappers.set(child, inner);
    }
    return content;
  }

  #matchChildren(children: number[], earlier: number[], content: Content | undefined): void {
    // Most of a list lies where it did, which takes no table to find.
    const most = Math.min(children.length, earlier.length);
    let head = 0;
    while (head < most && this.#pairIfSame(children[head], earlier[head])) head++;
    let tail = 0;
    while (
      head + tail < most && this.#pairIfSame(children.at(-1 - tail)!, earlier.at(-1 - tail)!)
    ) {
      tail++;
    }
    const left = children.slice(head, children.length - tail);
    const leftEarlier = earlier.slice(head, earlier.length - tail);
    if (left.length === 0) return;
    this.#matchObjects(left, leftEarlier);
    alignSiblings(this, left, leftEarlier, content);
  }

  #pairIfSame(entry: number, earlier: number): boolean {
    const object = this.now.object(entry);
    const isSame = object === undefined
      ? this.#comparer.isIdentical(entry, earlier)
      : object === this.then.object(earlier);
    if (isSame) this.pair(entry, earlier);
    return isSame;
  }

  #matchObjects(children: number[], earlier: number[]): void {
    const { now, then } = this;
    // One object may stand in several places, so its place among the siblings counts first.
    const places = new Map<object, number[]>();
    for (const element of earlier.toReversed()) {
      const object = then.object(element);
      if (object && !places.get(object)?.push(element)) places.set(object, [element]);
    }
    let byId: Map<string | undefined, number> | undefined;
    for (const child of children) {
      const object = now.object(child);
      if (object === undefined) continue;
      let partner = places.get(object)?.pop() ?? this.#find(child);
      if (partner === undefined && now.id(child) !== undefined) {
        // An ID that is unique only within a part of the document still tells siblings apart.
        byId ??= new Map([...places.values()].flat().map((other) => [then.id(other), other]));
        partner = byId.get(now.id(child));
        if (partner !== undefined && !this.#canStandFor(child, partner)) partner = undefined;
      }
      if (partner !== undefined) this.pair(child, partner);
    }
  }

  /** The earlier element of an object, from anywhere in the graph. */
  #find(element: number): number | undefined {
    const object = this.now.object(element);
    if (object === undefined) return undefined;
    const known = this.then.elementOf(object);
    if (known !== undefined) return known;
    this.#takenElements();
    return this.copies.get(object);
  }

  #canStandFor(element: number, earlier: number): boolean {
    return this.now.plan(element).scope === this.then.plan(earlier).scope && this.isFree(earlier);
  }

  /** Matches by ID all at once, so that aligning cannot take an object that has moved elsewhere. */
  #takenElements(): Set<number> {
    if (this.#taken !== undefined) return this.#taken;
    const { now, then } = this;
    this.#taken = new Set(this.copies.values());
    const take = (object: object, element: number, earlier: number | undefined): void => {
      if (earlier === undefined || this.copies.has(object)) return;
      if (!this.#canStandFor(element, earlier)) return;
      this.copies.set(object, earlier);
      this.#taken!.add(earlier);
    };
    const unknown: [object, number][] = [];
    now.forEachObject((object, element) => {
      if (then.elementOf(object) === undefined) unknown.push([object, element]);
    });
    for (const [object, element] of unknown) {
      const id = now.id(element);
      const { scope } = now.plan(element);
      const holders = id === undefined ? [] : then.withId(id);
      const alike = holders.length > MOST_HOLDERS
        ? []
        : holders.filter((one) => then.plan(one).scope === scope);
      if (alike.length === 1) take(object, element, alike[0]);
    }
    for (const [object, element] of unknown) {
      const original = this.#originals.get(object);
      if (original !== undefined) take(object, element, then.elementOf(original));
    }
    return this.#taken;
  }

  /** Whether an element differs from its partner only in that its objects are copies. */
  #isEqualCopy(element: number): boolean {
    const { now, then } = this;
    const offset = this.partner(element) - element;
    if (this.partner(element) < 0 || !this.#comparer.isSameEntry(element, element + offset)) {
      return false;
    }
    for (let entry = element + 1, end = now.next(element); entry < end; entry = now.next(entry)) {
      const isSame = now.isElement(entry)
        ? this.isUnchanged(entry) && this.partner(entry) === entry + offset
        : now.head(entry) === OBJECT
        ? then.head(entry + offset) === OBJECT
        : this.#comparer.isSameEntry(entry, entry + offset);
      if (!isSame) return false;
    }
    return true;
  }
}
