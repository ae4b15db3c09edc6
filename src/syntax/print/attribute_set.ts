import type { QName } from "../namespace.ts";

/** Up to this many, comparing each name is quicker than a set. */
const FEW = 16;

/** The names of the attributes on the open start tag. */
export class AttributeSet {
  readonly #names: QName[] = [];
  #count = 0;
  #keys: Set<string> | undefined = undefined;

  clear(): void {
    this.#count = 0;
    this.#keys = undefined;
  }

  add(name: QName): void {
    this.#names[this.#count++] = name;
  }

  has({ namespace, localName }: QName): boolean {
    const names = this.#names;
    if (this.#count <= FEW) {
      for (let i = 0; i < this.#count; i++) {
        if (names[i].localName === localName && names[i].namespace === namespace) return true;
      }
      return false;
    }
    const keys = this.#keys ??= new Set();
    for (let i = keys.size; i < this.#count; i++) {
      keys.add(`${names[i].localName} ${names[i].namespace}`);
    }
    return keys.has(`${localName} ${namespace}`);
  }
}
