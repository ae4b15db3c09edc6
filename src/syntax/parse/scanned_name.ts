// Names as the tokenizer finds them, and the cache that makes each only once.

import { codeAt, faultInName, isLocalName } from "../characters.ts";
import { declaredBy, splitName } from "../namespace.ts";

let count = 0;

/** A name as a document spells it, taken apart and checked once. */
export class ScannedName {
  readonly raw: string;
  readonly prefix: string;
  readonly local: string;
  /** Whether Namespaces in XML allows it for an element or attribute. */
  readonly isQualified: boolean;
  /** The prefix that an attribute of this name declares. */
  readonly declares: string | undefined;
  /** Whether an attribute of this name needs no namespace processing. */
  readonly isPlain: boolean;
  /** A small number that few other names have, by which a cache can place it. */
  readonly number: number = count = count + 1 & 0xffff;
  /** Unlike the number, it is the same for a name that left the cache and is made again. */
  readonly hash: number;
  /** The URI that an attribute of this name last declared. */
  declaredUri = "";
  /** An array is quicker to index than a string, whose kind is checked for each character. */
  readonly #codes: number[];

  constructor(raw: string, hash: number) {
    this.hash = hash & 0xffff;
    const [prefix, local] = splitName(raw);
    this.raw = intern(raw);
    this.prefix = prefix && intern(prefix);
    this.local = prefix ? intern(local) : this.raw;
    this.isQualified = !raw.includes(":") || isLocalName(local);
    this.declares = declaredBy(this.raw);
    this.isPlain = this.isQualified && prefix === "" && this.declares === undefined;
    this.#codes = raw.split("").map((char) => char.charCodeAt(0));
  }

  /** Whether it begins with these two code units, or is the first alone. */
  beginsWith(first: number, second: number): boolean {
    const codes = this.#codes;
    return codes[0] === first && (codes.length === 1 || codes[1] === second);
  }

  /** Whether the source has this name here, from its index `from` on. It must be long enough. */
  standsAt(source: string, start: number, from = 0): boolean {
    const codes = this.#codes;
    for (let i = from; i < codes.length; i++) {
      if (codeAt(source, start + i) !== codes[i]) return false;
    }
    return true;
  }
}

/** As a property key, a string is compared by address, and holds on to no source text. */
export function intern(text: string): string {
  const holder = Object.create(null);
  holder[text] = 0;
  return Object.keys(holder)[0];
}

const SLOTS = 4096;
export const LONGEST_CACHED = 128;
/** Shared by all documents, since a small message would spend most of its time filling its own. */
let cache: (ScannedName | undefined)[] | undefined;

/** The name at this place, found without slicing it; `undefined` if it is not a valid name. */
export function nameAt(
  source: string,
  start: number,
  end: number,
  hash: number,
): ScannedName | undefined {
  const names = cache ??= new Array(SLOTS).fill(undefined);
  const slot = (hash ^ hash >>> 11) & SLOTS - 2;
  const first = names[slot];
  if (first?.raw.length === end - start && first.standsAt(source, start)) return first;
  const second = names[slot + 1];
  if (second?.raw.length === end - start && second.standsAt(source, start)) return second;
  const raw = source.slice(start, end);
  if (faultInName(raw) >= 0) return undefined;
  const name = new ScannedName(raw, hash);
  if (raw.length <= LONGEST_CACHED) {
    names[slot + 1] = first;
    names[slot] = name;
  }
  return name;
}
