import { describe } from "../syntax/display.ts";
import type { QName } from "../syntax/namespace.ts";
import { isBuiltIn, isObjectPrototype } from "../syntax/realm.ts";
import type { ModelRef, StandardSchema, Value } from "./types.ts";

/** What a value may ask of the document that is being read. */
export interface ReadContext {
  lookupNamespace(prefix: string): string | undefined;
  /** Gives a stand-in, which the link pass replaces: with `text`, if given, where it finds nothing. */
  reference(target: ModelRef<unknown>, id: string, text?: string): unknown;
}

/** What a value may ask of the document that is being written. */
export interface WriteContext {
  qualifiedName(name: QName): string;
  reference(target: ModelRef<unknown>, object: unknown): string;
}

/** A value type. `read` and `write` throw an error whose message says what was expected. */
export interface CodecParts {
  /** The name of the function that declared it. */
  readonly type: string;
  read(text: string, context: ReadContext): unknown;
  write(value: unknown, context: WriteContext): string;
  /** Whether any string is its own value, so that the hot loops can leave out the call. */
  readonly isText?: boolean;
  /** A value for `skeleton`. */
  readonly blank?: () => unknown;
  /** What a list holds, or what an ID is. */
  readonly inner?: Codec;
  /** An enumeration's values. */
  readonly choices?: readonly string[];
  /** Set for a reference. */
  readonly link?: {
    target: ModelRef<unknown>;
    none?: string;
    prefix?: string;
    suffix?: string;
    orText?: boolean;
    /** Set if it gives its target's path, so that the target needs no ID. */
    byPath?: object;
    /** The property whose value names a step of that path. */
    name?: string;
  };
  /** Set for an ID that is kept as it is spelled. IDs are equal if this gives the same text. */
  readonly normalize?: (text: string) => string;
}

/** How a reference is declared. */
export type LinkParts = NonNullable<CodecParts["link"]>;

/** What a `Value` is at run time. */
export class Codec {
  readonly "~kind" = "value";
  readonly parts: CodecParts;
  readonly read: CodecParts["read"];
  readonly write: CodecParts["write"];
  readonly isText: boolean;
  /** The model that it, or its items, refer to. */
  readonly target: ModelRef<unknown> | undefined;

  constructor(parts: CodecParts) {
    this.parts = parts;
    this.read = parts.read;
    this.write = parts.write;
    this.isText = parts.isText === true;
    this.target = parts.link?.target ?? parts.inner?.target;
  }

  /** Whether a text that is no reference or prefixed name has a value. */
  reads(text: string): boolean {
    try {
      this.read(text, undefined!);
      return true;
    } catch {
      return false;
    }
  }

  check(schema: StandardSchema): Codec {
    if (this.target) throw new TypeError("Cannot check a reference: check its target's fields");
    const validate = (value: unknown): unknown => {
      const result = schema["~standard"].validate(value) as
        | Promise<unknown>
        | { value?: unknown; issues?: { message: string }[] };
      if (isBuiltIn(result, Promise)) {
        result.catch(() => {});
        throw new Error("its schema is asynchronous, and check needs a synchronous one");
      }
      if (result.issues) throw new Error(result.issues.map((issue) => issue.message).join("; "));
      return result.value;
    };
    return new Codec({
      ...this.parts,
      isText: false,
      read: (text, context) => validate(this.read(text, context)),
      write: (value, context) => {
        const checked = validate(value);
        const text = this.write(value, context);
        if (Object.is(checked, value) || this.write(checked, context) === text) return text;
        throw new Error("its schema would change it on reading; use custom() to convert both ways");
      },
    });
  }
}

export function defineValue<T>(parts: CodecParts): Value<T> {
  return new Codec(parts) as unknown as Value<T>;
}

export function codecOf(value: unknown): Codec {
  if (value instanceof Codec) return value;
  throw new TypeError(`Expected a value type such as string(), but found ${describe(value)}`);
}

export function expected(what: string): never {
  throw new Error(`expected ${what}`);
}

/** A list's items. */
export function splitSpaces(text: string): string[] {
  return text.match(/[^ \t\r\n]+/g) ?? [];
}

/** Whether an object is a literal, or what `structuredClone` leaves of an instance. */
export function isPlainObject(value: object): boolean {
  return isObjectPrototype(Object.getPrototypeOf(value) ?? Object.prototype);
}
