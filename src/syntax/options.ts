import { faultInText } from "./characters.ts";
import { describe, quote } from "./display.ts";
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
  /** Text, never markup, for entities that the document does not declare, such as HTML's. */
  readonly entities?: Readonly<Record<string, string>>;
  /** Names in each key's namespace are read as names in its value's. `""` is for elements only. */
  readonly namespaceAliases?: Readonly<Record<string, string>>;
  /** Bounds on what a document may cost. */
  readonly limits?: Limits;
}

/** A whole document, as text or bytes. */
export type XmlInput = string | Uint8Array | ArrayBuffer;

/** Where a DOCTYPE says that its DTD is. */
export interface ExternalId {
  /** The DTD's address. */
  readonly system: string;
  /** The DTD's public name, such as `-//Apple//DTD PLIST 1.0//EN`. */
  readonly public?: string;
}

/** How XML text is laid out. */
export interface FormatOptions {
  /** Spaces per level, or the white space itself, such as `"\t"`. Default none. */
  readonly indent?: number | string;
  /** The line end, for indentation and inside text. Default `"\n"`. */
  readonly newline?: "\n" | "\r\n";
  /** `false` writes an empty element as `<a></a>`, not `<a/>`. */
  readonly selfClose?: boolean;
  /** Whether to begin with `<?xml ...?>`. An object says yes, and may set `standalone`. */
  readonly declaration?: boolean | { readonly standalone?: boolean };
  /** A DOCTYPE to write, with the root's name. A string is the reading option, and is ignored. */
  readonly doctype?: ExternalId | "read" | "reject";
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
  throw new TypeError(
    `Cannot set ${name} to ${describe(value)}: use ${quote(usual)} or ${quote(other)}`,
  );
}

/** An entry of one of the options' tables. It is checked on use, since a table can be large. */
export function textIn(
  options: ParseOptions,
  name: "entities" | "namespaceAliases",
  key: string,
): string | undefined {
  const table = options[name];
  if (!table || !Object.hasOwn(table, key)) return undefined;
  const text = table[key];
  if (typeof text === "string" && faultInText(text) < 0) return text;
  throw new TypeError(
    `Cannot set ${name}[${quote(key)}] to ${describe(text)}: give text that XML can hold`,
  );
}
