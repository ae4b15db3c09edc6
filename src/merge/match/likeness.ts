// How alike two nodes are, by the values that they hold.

import { entry } from "../../syntax/grouping.ts";
import type { Node } from "../version/node.ts";

/** Only the values nearest the top count, so that the cost does not grow with a node's size. */
const MOST_VALUES = 200;

/** Whether a key is a number, perhaps after a short prefix, which a program may give out anew. */
export function isSerial(text: string): boolean {
  return /^\D{0,8}\d{1,9}$/.test(text);
}

export class Likeness {
  /** The hashes of the IDs that are serial numbers, which show no kinship. */
  readonly #serials = new Set<number>();
  readonly #features = new Map<Node, Set<number>>();

  /** The share of the smaller node's values that the other has too. */
  of(a: Node, b: Node): number {
    const least = Math.min(this.#featuresOf(a).size, this.#featuresOf(b).size);
    return least === 0 ? 1 : this.#shared(a, b) / least;
  }

  /** Whether they have something in common, and differ in just one value. */
  differInOne(a: Node, b: Node): boolean {
    const shared = this.#shared(a, b);
    return shared > 0 && [a, b].every((node) => this.#featuresOf(node).size === shared + 1);
  }

  /**
   * For each later node, the earlier one with which it shares most of the values that only one node of
   * each list has, and whether that holds the other way too. `keys` are values that do not count.
   */
  favourites(
    before: readonly Node[],
    after: readonly Node[],
    keys: ReadonlySet<number>,
  ): [old: Node, node: Node, isMutual: boolean][] {
    const [then, now] = [this.#ownersIn(before), this.#ownersIn(after)];
    const favourite = (node: Node, own: typeof then, others: typeof then): Node | undefined => {
      const votes = new Map<Node, number>();
      for (const feature of this.#featuresOf(node)) {
        const counts = own.get(feature) && !this.#serials.has(feature) && !keys.has(feature);
        const other = counts && others.get(feature);
        if (other) votes.set(other, (votes.get(other) ?? 0) + 1);
      }
      const [best, next] = [...votes].sort((a, b) => b[1] - a[1]);
      return best?.[1] === next?.[1] ? undefined : best[0];
    };
    const returned = new Map<Node, Node | undefined>();
    return after.flatMap((node): [Node, Node, boolean][] => {
      const old = favourite(node, now, then);
      if (old && !returned.has(old)) returned.set(old, favourite(old, then, now));
      return old ? [[old, node, returned.get(old) === node]] : [];
    });
  }

  /** The one node that has each value, or `null` if several do. */
  #ownersIn(nodes: readonly Node[]): Map<number, Node | null> {
    const owners = new Map<number, Node | null>();
    for (const node of nodes) {
      for (const feature of this.#featuresOf(node)) {
        owners.set(feature, owners.has(feature) ? null : node);
      }
    }
    return owners;
  }

  #shared(a: Node, b: Node): number {
    const others = this.#featuresOf(b);
    let shared = 0;
    for (const feature of this.#featuresOf(a)) if (others.has(feature)) shared++;
    return shared;
  }

  #featuresOf(top: Node): Set<number> {
    return entry(this.#features, top, () => {
      const features = new Set<number>();
      const queue = [top];
      for (const node of queue) {
        for (const { hash } of node.values) features.add(hash);
        if (node.id && isSerial(node.id.value.text)) this.#serials.add(node.id.value.hash);
        if (node !== top && node.values.length + node.children.length === 0) {
          features.add(node.hash);
        }
        if (features.size >= MOST_VALUES) break;
        queue.push(...node.children.slice(0, MOST_VALUES - queue.length));
      }
      return features;
    });
  }
}
