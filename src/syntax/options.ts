import { describe } from "./display.ts";
import type { Namespaces } from "./namespace.ts";

/** Bounds on what a document may cost. Any of them may be `Infinity`. */
export interface Limits {
  /** Levels of nested elements. Default 10,000. */
  readonly depth?: number;
  /** Attributes and namespace declarations on one element. Default 10,000. */
  readonly attributes?: number;
  /** Characters in a name, a namespace URI or an ID. Default 10,000. */
  readonly nameLength?: number;
  /** What entities and attribute defaults may add, as a multiple of the input. Default 10. */
  readonly entityGrowth?: number;
  /**
   * Unpacked bytes, or a string's length. Default 256 MiB; for `deserializeAsync`, which has to take
   * in that much to refuse it, 128 MiB; and for `deserializeEach`, none.
   */
  readonly size?: number;
  /** Characters in one record of `deserializeEach`. Default 4 Mi. */
  readonly recordSize?: number;
  /** Issues collected before reading stops. Default 1,000. */
  readonly issues?: number;
}

/** How XML text is read. */
export interface ParseOptions {
  /** The encoding of bytes. It overrides the declaration, but not a byte-order mark. */
  readonly encoding?: string;
  /**
   * Follow the specification to the letter: refuse white space before the declaration, and a
   * declaration that the bytes contradict.
   */
  readonly strict?: boolean;
  /** `"reject"` refuses any DOCTYPE. The default, `"read"`, applies its internal subset. */
  readonly doctype?: "read" | "reject";
  /** Bounds on what a document may cost. */
  readonly limits?: Limits;
}

/** A whole document, as text or bytes. */
export type XmlInput = string | Uint8Array | ArrayBuffer;

/** How XML text is laid out. */
export interface FormatOptions {
  /** Spaces per level, or the white space itself, such as `"\t"`. Default none. */
  readonly indent?: number | string;
  /** Whether to begin with `<?xml ...?>`. */
  readonly declaration?: boolean;
  /** Processing instructions before the root, by target, such as `xml-stylesheet`. */
  readonly instructions?: Readonly<Record<string, string>>;
  /** Namespaces to declare on the root. Their prefixes win over a model's. */
  readonly namespaces?: Namespaces;
}

const DEFAULT_LIMITS: Required<Limits> = {
  depth: 10_000,
  attributes: 10_000,
  // V8 hashes a string of more than 16,383 characters by its length alone.
  nameLength: 10_000,
  entityGrowth: 10,
  size: 268_435_456,
  recordSize: 4_194_304,
  issues: 1000,
};

export function resolveLimits(given: Limits | undefined): Required<Limits> {
  if (given === undefined) return DEFAULT_LIMITS;
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(limits, name) || typeof value !== "number" || !(value >= 0)) {
      throw new TypeError(`Cannot set the limit "${name}" to ${describe(value)}`);
    }
    limits[name as keyof Limits] = value;
  }
  return limits;
}

/** The message for input that passes a limit. */
export function overLimit(what: string, name: keyof Limits, limits: Required<Limits>): string {
  return `Cannot read on: ${what} (limits.${name} is ${limits[name]}); raise it for trusted input`;
}

/** Whether an option has the second of its two values. A typing slip must not turn a guard off. */
export function isChosen(name: string, value: unknown, usual: string, other: string): boolean {
  if (value === undefined || value === usual || value === other) return value === other;
  throw new TypeError(`Cannot set ${name} to ${describe(value)}: use "${usual}" or "${other}"`);
}
