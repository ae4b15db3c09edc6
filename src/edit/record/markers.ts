import type { ElementTree } from "../../features/paths/element_tree.ts";
import type { Plan } from "../../plan/plan.ts";
import type { QName } from "../../syntax/namespace.ts";

const NOTE = /\uffff[\d.e-]+![^\uffff]*\uffff/g;
const NAME = /\uffff[\d.e-]+:\d+\uffff[\d.e-]+:/g;

/** All the notes in a value. */
export function notesIn(value: string): string {
  return value.match(NOTE)?.join("") ?? "";
}

/** The places that a value's links by path lead to. */
export function placesIn(value: string): number[] {
  return value.includes("\uffff") ? (notesIn(value).match(/(?<=@)\d+/g) ?? []).map(Number) : [];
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
  /** Stands for the ID of an object that has none. An attribute or text of only this is left out. */
  readonly noId: string = `${this.#mark}?`;
  /** Stands for a link to such an object. It is recorded, so that the link has its place. */
  readonly noTargetId: string = `${this.#mark}??`;
  hasNotes = false;
  /** The plans that recordings have, by their numbers. */
  readonly plans: Plan[] = [];
  readonly #numbers = new Map<Plan, number>();
  readonly #markers = new Map<string, string>();
  readonly #names: QName[] = [];
  /** A place is a path by local names. Each is numbered, since the paths of a deep file are long. */
  readonly #places = new Map<string, number>();
  readonly #steps: [outer: number, step: string][] = [];
  readonly #known = new WeakMap<ElementTree, Map<number, number>>();

  numberOf(plan: Plan): number {
    return this.#numbers.get(plan) ?? this.#numbers.set(plan, this.plans.push(plan) - 1).size - 1;
  }

  forName(name: QName): string {
    const key = `${name.localName} ${name.namespace}`;
    let marker = this.#markers.get(key);
    if (marker === undefined) {
      marker = `${this.#mark}:${this.#names.push(name) - 1}${this.#mark}:`;
      this.#markers.set(key, marker);
    }
    return marker;
  }

  note(text: string): string {
    this.hasNotes = true;
    return `${this.#mark}!${text}\uffff`;
  }

  /** The note for a link by path to this element. */
  notePlace(tree: ElementTree, node: number): string {
    const known = this.#known.get(tree) ?? this.#known.set(tree, new Map()).get(tree)!;
    const chain: number[] = [];
    for (; node >= tree.root && !known.has(node); node = tree.parentOf(node)) chain.push(node);
    let place = known.get(node) ?? -1;
    for (const inner of chain.reverse()) {
      const step = tree.stepTo(inner);
      const key = place + step;
      if (!this.#places.has(key)) this.#places.set(key, this.#steps.push([place, step]) - 1);
      known.set(inner, place = this.#places.get(key)!);
    }
    return this.note(`@${place}`);
  }

  pathOf(place: number): string {
    let path = "";
    for (; place >= 0; place = this.#steps[place][0]) path = this.#steps[place][1] + path;
    return path;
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
