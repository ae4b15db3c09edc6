import type { Plan } from "../../plan/plan.ts";
import { splitName } from "../../syntax/namespace.ts";
import { DOCUMENT, type PathTracker } from "../../syntax/path_tracker.ts";

/** The object that an element holds. */
export interface Placed {
  readonly node: number;
  readonly plan: Plan;
  readonly object: object;
}

/** Sibling elements that go by one name, each known by its place among them. */
export class Siblings {
  readonly #groups = new Map<string, number[]>();
  readonly #places = new Map<number, number>();

  add(parent: number, name: string, node: number): void {
    const key = `${parent} ${name}`;
    const group = this.#groups.get(key);
    if (group) this.#places.set(node, group.push(node) - 1);
    else this.#groups.set(key, [node]);
  }

  named(parent: number, name: string): readonly number[] {
    return this.#groups.get(`${parent} ${name}`) ?? [];
  }

  /** Counted from 0. */
  placeOf(node: number): number {
    return this.#places.get(node) ?? 0;
  }
}

/**
 * The elements of a document that is being read or written, as paths see them: by local name and
 * place. An element is known by its node in the path tracker.
 */
export class ElementTree {
  readonly root: number;
  readonly siblings: Siblings = new Siblings();
  /** In document order. */
  readonly objects: Map<number, Placed> = new Map();
  readonly #paths: PathTracker;
  readonly #depths: number[] = [0];

  constructor(paths: PathTracker, root: number) {
    this.#paths = paths;
    this.root = root;
  }

  /** The node after the last. */
  get end(): number {
    return this.root + this.#depths.length;
  }

  /** Whether the root is the document's, and not that of a record inside it. */
  get isWhole(): boolean {
    return this.parentOf(this.root) === DOCUMENT;
  }

  /** Takes in the elements that have been passed since the last call. */
  update(): void {
    for (let node = this.end; node < this.#paths.length; node++) {
      const parent = this.parentOf(node);
      this.#depths.push(this.depthOf(parent) + 1);
      this.siblings.add(parent, this.nameOf(node), node);
    }
  }

  nameOf(node: number): string {
    return splitName(this.#paths.nameOf(node))[1];
  }

  parentOf(node: number): number {
    return this.#paths.parentOf(node);
  }

  /** The last step of an element's path, such as `/b[2]`. */
  stepTo(node: number): string {
    const place = this.siblings.placeOf(node);
    return `/${this.nameOf(node)}${place > 0 ? `[${place + 1}]` : ""}`;
  }

  /** How far below the root it is. */
  depthOf(node: number): number {
    return this.#depths[node - this.root];
  }
}
