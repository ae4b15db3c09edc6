// Hashes content, so that two nodes of any size are compared in one step.

import type { Tag } from "../../discover/sample.ts";
import { codeAt, lengthOf } from "../../syntax/characters.ts";
import type { Hashed, Node } from "./node.ts";

const HIGH = 2 ** 32;

function scrambled(lane: number): number {
  lane = Math.imul(lane ^ lane >>> 16, 0x85ebca6b);
  lane = Math.imul(lane ^ lane >>> 13, 0xc2b2ae35);
  return lane ^ lane >>> 16;
}

/**
 * Gives hashes of 53 bits. Each comparison has random seeds, so that no one can prepare an edit that
 * has the hash of the original and goes unseen. Only equality is used, so results do not vary.
 */
export class Hasher {
  readonly #seeds = crypto.getRandomValues(new Int32Array(2));
  readonly #tags = new Map<Tag, number>();
  #low = 0;
  #high = 0;

  /** The hash of a value, if it were this text. */
  ofText(name: Tag, text: string): number {
    this.#begin(name);
    let low = this.#low;
    let high = this.#high;
    for (let i = 0, length = lengthOf(text); i < length; i++) {
      const code = codeAt(text, i);
      low = Math.imul(low ^ low >>> 15 ^ code, 0x2c1b3c6d);
      high = Math.imul((high << 13 | high >>> 19) + code + low | 0, 0x297a2d39);
    }
    this.#low = low;
    this.#high = high;
    return this.#finish(text.length);
  }

  /** Sets one hash of each node, from those of its values. The nodes are in document order. */
  setNodes(nodes: readonly Node[], which: keyof Hashed): void {
    const isExact = which === "exactHash";
    for (let i = nodes.length; i-- > 0;) {
      const node = nodes[i];
      // Adding leaves the order of the attributes out.
      let low = 0;
      let high = 0;
      for (const value of node.values) {
        const hash = isExact ? value.exactHash : value.hash;
        low = low + (hash | 0) | 0;
        high = high + (hash / HIGH | 0) | 0;
      }
      this.#begin(node.tag);
      this.#add(low, high);
      for (const child of node.children) {
        this.#addHash(isExact ? child.exactHash : child.hash);
        if (child.tail) this.#addHash(child.tail.hash);
      }
      const hash = node.hash = this.#finish(node.children.length);
      if (isExact) node.exactHash = hash;
    }
  }

  #begin(tag: Tag): void {
    let number = this.#tags.get(tag);
    if (number === undefined) this.#tags.set(tag, number = this.#tags.size);
    this.#low = scrambled(this.#seeds[0] + number | 0);
    this.#high = scrambled(this.#seeds[1] ^ number);
  }

  #addHash(hash: number): void {
    this.#add(hash | 0, hash / HIGH | 0);
  }

  #add(low: number, high: number): void {
    this.#low = scrambled(this.#low ^ low);
    this.#high = scrambled(this.#high + high | 0) + this.#low | 0;
  }

  #finish(length: number): number {
    this.#add(length, 0);
    return (this.#high >>> 11) * HIGH + (this.#low >>> 0);
  }
}
