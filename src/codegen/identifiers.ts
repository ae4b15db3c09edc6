// Makes identifiers from any text.

/** What a constant in a module cannot be called, with the module's own names. */
export const RESERVED_VALUES: readonly string[] =
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export exports extends false finally for function globalThis if implements import in instanceof
  interface let new null orEmpty package private protected public require return static super
  switch this throw true try typeof undefined var void while with x yield`.split(/\s+/);

/** Types that the module uses, or that linters refuse to see. */
export const RESERVED_TYPES: readonly string[] =
  "Array BigInt Boolean Date Function Number Object Omit Record String Symbol Uint8Array".split(
    " ",
  );

/** Keys that every object seems to have, or that reading takes for a hook. */
export const RESERVED_KEYS: readonly string[] =
  `afterRead constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString
  valueOf`.split(/\s+/);

/** With a suffix, a name of this length still fits the first line of its declaration. */
const LONGEST = 48;

function wordsOf(text: string): string[] {
  // Letters beyond the Basic Multilingual Plane are left out: not every compiler knows them all.
  const plain = text.normalize("NFKC").replace(/[^\p{ID_Continue}]|[\p{Pc}\p{Cf}\p{Po}]/gu, " ")
    .replace(/[\u{10000}-\u{10ffff}]/gu, " ");
  return plain
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1 $2")
    .split(" ").filter(Boolean)
    .map((word) => /^[\p{Lu}\d]+s?$/u.test(word) ? word.toLowerCase() : word);
}

export function upperFirst(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

function join(words: string[], fallback: string): string {
  const name = words.join("");
  const whole = /^\p{ID_Start}/u.test(name) ? name : fallback + name;
  return whole.slice(0, /[\u1100-\uffff]/.test(whole) ? LONGEST / 2 : LONGEST);
}

export function pascalCase(text: string): string {
  return join(wordsOf(text).map(upperFirst), "Item");
}

export function camelCase(text: string): string {
  const words = wordsOf(text);
  return join(words.map((word, i) => i === 0 ? word.toLowerCase() : upperFirst(word)), "item");
}

/** Hands out names that differ from each other and from the reserved ones. */
export class Scope {
  readonly #reserved: ReadonlySet<string>;
  readonly #ignoresCase: boolean;
  readonly #taken = new Set<string>();
  readonly #counts = new Map<string, number>();

  /** With `ignoresCase`, the names that it hands out differ by more than case. */
  constructor(reserved: Iterable<string>, ignoresCase = false) {
    this.#reserved = new Set(reserved);
    this.#ignoresCase = ignoresCase;
  }

  has(name: string): boolean {
    return this.#reserved.has(name) || this.#taken.has(this.#folded(name));
  }

  /** The first of the candidates that is free, or else the first with a number. */
  claim(...candidates: string[]): string {
    let name = candidates.find((preferred) => !this.has(preferred));
    while (name === undefined || this.has(name)) {
      const count = (this.#counts.get(candidates[0]) ?? 1) + 1;
      this.#counts.set(candidates[0], count);
      name = candidates[0] + count;
    }
    this.#taken.add(this.#folded(name));
    return name;
  }

  #folded(name: string): string {
    return this.#ignoresCase ? name.toLowerCase() : name;
  }
}
