import type { QName } from "../../syntax/namespace.ts";

const NOTE = /\uffff[\d.e-]+!(\d+) [^\uffff]*\uffff/g;
const NAME = /\uffff[\d.e-]+:\d+\uffff[\d.e-]+:/g;

/** All the notes in a value. */
export function notesIn(value: string): string {
  return value.match(NOTE)?.join("") ?? "";
}

/** What is the same for two values whose noted links are to the same objects. */
export function targetsIn(value: string): string {
  return notesIn(value).replace(NOTE, "$1 ");
}

/** The elements that a value's links by path lead to. */
export function pathsIn(value: string): string[] {
  return value.includes("\uffff") ? notesIn(value).match(/(?<= )\/[^\uffff]*/g) ?? [] : [];
}

export function withoutMarkers(value: string): string {
  return value.replace(NOTE, "").replace(NAME, "");
}

/**
 * What a recorded value holds besides its text.
 *
 * - The prefix of a name, such as that in `xsi:type`, depends on the file. So a value holds a
 *   marker for each name until it is printed.
 * - A file may spell a link otherwise than Graft would, and that spelling can go out of date while
 *   Graft's stays the same. So a value may hold a note of where its targets are.
 */
export class Markers {
  /** No text that can be written holds U+FFFF, and none that cannot will guess the digits. */
  readonly #mark = `\uffff${Math.random()}`;
  readonly #markers = new Map<string, string>();
  readonly #names: QName[] = [];
  readonly #targets = new WeakMap<object, number>();
  #targetCount = 0;

  forName(name: QName): string {
    const key = `${name.localName} ${name.namespace}`;
    let marker = this.#markers.get(key);
    if (marker === undefined) {
      marker = `${this.#mark}:${this.#names.push(name) - 1}${this.#mark}:`;
      this.#markers.set(key, marker);
    }
    return marker;
  }

  /** The note for one link. It also tells which object the link is to, whatever its spelling. */
  note(target: object, place: string): string {
    let number = this.#targets.get(target);
    if (number === undefined) this.#targets.set(target, number = ++this.#targetCount);
    return `${this.#mark}!${number} ${place}\uffff`;
  }

  get hasNotes(): boolean {
    return this.#targetCount > 0;
  }

  namesIn(value: string): QName[] {
    const names: QName[] = [];
    this.resolve(value, (name) => `${names.push(name)}`);
    return names;
  }

  /** The text of a value, with each name as `spell` gives it. */
  resolve(value: string, spell: (name: QName) => string): string {
    if (!value.includes(this.#mark)) return value;
    return value.replace(NOTE, "").split(`${this.#mark}:`)
      .map((part, i) => i % 2 === 0 ? part : spell(this.#names[Number(part)]))
      .join("");
  }
}
