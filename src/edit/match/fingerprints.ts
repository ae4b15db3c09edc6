import { hashOf } from "../../identity/id_table.ts";
import { CDATA, isContent, TEXT } from "../record/entries.ts";
import type { Recording } from "../record/recording.ts";

function mix(hash: number, part: number): number {
  hash = Math.imul(hash ^ part, 0x5bd1e995);
  return hash ^ hash >>> 15;
}

/** Hashes of recorded content, by which a copy is told. They only guide a match, so may collide. */
export class Fingerprints {
  readonly #recording: Recording;
  /** By entry, or 0 where it has not been worked out. */
  #hashes: Int32Array | undefined;

  constructor(recording: Recording) {
    this.#recording = recording;
  }

  /** Of an entry and all inside it. */
  of(entry: number): number {
    const recording = this.#recording;
    const hashes = this.#hashes ??= new Int32Array(recording.length);
    if (hashes[entry] !== 0) return hashes[entry];
    for (let inner = recording.next(entry); inner-- > entry;) hashes[inner] ||= this.#hash(inner);
    return hashes[entry];
  }

  /** Of an element, whatever its name. */
  ofContent(element: number): number {
    return this.parts(element).reduce(mix, 0);
  }

  /** Of each attribute and child of an element, leaving out its ID, which a copy may lack. */
  parts(element: number): number[] {
    const recording = this.#recording;
    const id = recording.object(element) && recording.id(element);
    const parts: number[] = [];
    const end = recording.next(element);
    for (let entry = element + 1; entry < end; entry = recording.next(entry)) {
      const head = recording.head(entry);
      if (typeof head === "number" ? isContent(head) : !this.#holds(entry, id)) {
        parts.push(this.of(entry));
      }
    }
    return parts;
  }

  #holds(entry: number, id: string | undefined): boolean {
    const recording = this.#recording;
    const last = recording.next(entry) - 1;
    return id !== undefined && last <= entry + 1 && recording.value(last) === id;
  }

  #hash(entry: number): number {
    const recording = this.#recording;
    const head = recording.head(entry);
    if (typeof head === "number") {
      if (!isContent(head)) return 1;
      return mix(head === CDATA ? TEXT : head, hashOf(recording.text(entry))) || 1;
    }
    const parts = head.isAttribute ? [hashOf(recording.text(entry))] : this.parts(entry);
    return parts.reduce(mix, hashOf(head.localName)) || 1;
  }
}
