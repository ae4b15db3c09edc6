import { describe } from "../display.ts";
import { Emitter } from "./emitter.ts";
import type { Name } from "../namespace.ts";
import type { FormatOptions } from "../options.ts";
import type { Tag } from "./tag.ts";

/**
 * Writes a document node by node. It escapes text, declares namespaces as they are needed, and
 * throws an `XmlError` rather than write anything ill-formed. Calls can be chained.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { XmlWriter } from "@graft/xml";
 *
 * const writer = new XmlWriter().start("menu").attribute("day", "Mon");
 * writer.element("dish", "Fish & chips").end();
 * assertEquals(writer.toString(), '<menu day="Mon"><dish>Fish &amp; chips</dish></menu>');
 * ```
 */
export class XmlWriter {
  readonly #emitter: Emitter;
  #finished = "";

  /** Starts an empty document. It has a declaration only if that is asked for. */
  constructor(options: FormatOptions = {}) {
    this.#emitter = options instanceof Emitter ? options : new Emitter(options, false);
    if (this.#emitter.indenter) this.#emitter.indenter.isTentative = true;
  }

  /** Opens an element. Its attributes must come next. */
  start(name: Name): this {
    this.#emitter.start(tagOf(this.#emitter, name, false));
    return this;
  }

  /** Adds an attribute to the element just opened. Does nothing if the value is `undefined`. */
  attribute(name: Name, value: string | undefined): this {
    if (value === undefined) return this;
    this.#emitter.checkedAttribute(tagOf(this.#emitter, name, true), this.#string(value));
    return this;
  }

  /** Writes text. */
  text(text: string): this {
    this.#emitter.text(this.#string(text));
    return this;
  }

  /** Writes text as CDATA, in several sections if it must. */
  cdata(text: string): this {
    this.#emitter.cdata(this.#string(text));
    return this;
  }

  /** Writes a comment. */
  comment(text: string): this {
    this.#emitter.comment(this.#string(text));
    return this;
  }

  /** Writes a processing instruction. */
  instruction(target: string, data = ""): this {
    this.#emitter.instruction(this.#string(target), this.#string(data));
    return this;
  }

  /** Writes a whole element that holds only text. */
  element(name: Name, text = ""): this {
    return this.start(name).text(text).end();
  }

  /** Closes the element opened last. */
  end(): this {
    const emitter = this.#emitter;
    if (emitter.depth === emitter.floor) {
      emitter.fail("writer-state", "Cannot close more elements than were opened");
    }
    emitter.end();
    return this;
  }

  /** The document. Its root must have been closed. */
  toString(): string {
    this.#emitter.checkFinished();
    return this.#finished += this.#emitter.take();
  }

  #string(value: unknown): string {
    if (typeof value === "string") return value;
    this.#emitter.fail("invalid-value", `Cannot write ${describe(value)}: give a string`);
  }
}

export function tagOf(emitter: Emitter, name: Name, isAttribute: boolean): Tag {
  return typeof name === "object" && name !== null
    ? emitter.tag(name.namespace, name.localName, name.prefix, isAttribute)
    : emitter.tag(isAttribute ? "" : emitter.namespace, name, undefined, isAttribute);
}
