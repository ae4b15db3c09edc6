import type { Bindings } from "../bindings.ts";
import { quote } from "../display.ts";
import { type AttributeList, collapse } from "./doctype.ts";
import { faultInBinding } from "../namespace.ts";
import { intern, type ScannedName } from "./scanned_name.ts";
import type { Scanner } from "./scanner.ts";

/** Up to this many, comparing each pair of names is quicker than a set. */
const FEW = 8;

/**
 * The attributes of all open elements, in parallel arrays that are used again. Those of the
 * innermost element lie from `start` up to `end`.
 */
export class Attributes {
  readonly names: ScannedName[] = [];
  readonly uris: string[] = [];
  readonly values: string[] = [];
  readonly offsets: number[] = [];
  start = 0;
  end = 0;

  add(name: ScannedName, value: string, offset: number): void {
    const index = this.end++;
    this.names[index] = name;
    this.uris[index] = "";
    this.values[index] = value;
    this.offsets[index] = offset;
  }

  /** The index of one of the innermost element's attributes, or -1. */
  find(uri: string, local: string): number {
    for (let i = this.start; i < this.end; i++) {
      if (this.names[i].local === local && this.uris[i] === uri) return i;
    }
    return -1;
  }

  /** Normalizes by type, and adds defaults (XML 1.0, sections 3.3.2 and 3.3.3). */
  applyDeclared(scanner: Scanner, list: AttributeList, tagStart: number): void {
    const given = new Set<string>();
    for (let i = this.start; i < this.end; i++) {
      given.add(this.names[i].raw);
      if (list.collapses.get(this.names[i].raw)) this.values[i] = collapse(this.values[i]);
    }
    for (const [name, value] of list.defaults) {
      if (given.has(name.raw)) continue;
      if (this.end - this.start >= scanner.limits.attributes) {
        scanner.exceed("an element has too many attributes", "attributes", tagStart);
      }
      scanner.grow(name.raw.length + value.length + 4, tagStart);
      this.add(name, value, scanner.offsetOf(tagStart));
    }
  }

  /** Fails if two attributes are spelled alike. */
  checkSpelling(scanner: Scanner): void {
    const { names, start, end } = this;
    if (end - start > FEW) return this.#checkDistinct(scanner, (i) => names[i].raw);
    for (let i = start + 1; i < end; i++) {
      for (let j = start; j < i; j++) if (names[i].raw === names[j].raw) this.#repeated(scanner, i);
    }
  }

  /** Moves namespace declarations to the bindings, and gives the other attributes their URIs. */
  resolve(scanner: Scanner, bindings: Bindings): void {
    const { names, uris, values, offsets, start, end } = this;
    this.end = start;
    for (let i = start; i < end; i++) {
      const { declares, isQualified } = names[i];
      if (declares === undefined || !isQualified) {
        this.add(names[i], values[i], offsets[i]);
        continue;
      }
      const fault = faultInBinding(declares, values[i]);
      if (fault) {
        scanner.failAt("namespace", `Cannot declare ${quote(names[i].raw)}: ${fault}`, offsets[i]);
      }
      if (values[i].length > scanner.limits.nameLength) {
        scanner.exceedAt("a namespace URI is too long", "nameLength", offsets[i]);
      }
      if (names[i].declaredUri !== values[i]) names[i].declaredUri = intern(values[i]);
      bindings.bind(declares, scanner.aliasOf(names[i].declaredUri));
    }
    let prefixed = 0;
    for (let i = start; i < this.end; i++) {
      if (names[i].isPlain) continue;
      uris[i] = namespaceOf(scanner, bindings, names[i], offsets[i]);
      // An alias can put a prefixed name in no namespace, where it may meet a plain one.
      prefixed += uris[i] === "" ? 2 : 1;
    }
    if (prefixed > 1 && this.#mayRepeat()) {
      // URIs are numbered, since a long one would be copied into the key of each attribute.
      const numbers = new Map(uris.slice(start, this.end).map((uri, i) => [uri, i]));
      this.#checkDistinct(scanner, (i) => `${names[i].local} ${numbers.get(uris[i])}`);
    }
  }

  #mayRepeat(): boolean {
    if (this.end - this.start > FEW) return true;
    for (let i = this.start + 1; i < this.end; i++) {
      if (this.find(this.uris[i], this.names[i].local) < i) return true;
    }
    return false;
  }

  #checkDistinct(scanner: Scanner, keyOf: (index: number) => string): void {
    const seen = new Set<string>();
    for (let i = this.start; i < this.end; i++) {
      if (seen.size === seen.add(keyOf(i)).size) this.#repeated(scanner, i);
    }
  }

  #repeated(scanner: Scanner, index: number): never {
    const message = `The attribute ${quote(this.names[index].raw)} appears twice`;
    scanner.failAt("malformed", message, this.offsets[index]);
  }
}

/** The URI that a name's prefix stands for. */
export function namespaceOf(
  scanner: Scanner,
  bindings: Bindings,
  { raw, prefix, isQualified }: ScannedName,
  offset: number,
): string {
  if (!isQualified) scanner.failAt("namespace", `${quote(raw)} has a misplaced colon`, offset);
  return bindings.lookup(prefix) ?? scanner.failAt(
    "namespace",
    `The prefix of ${quote(raw)} is not declared: add an xmlns attribute for it`,
    offset,
  );
}
