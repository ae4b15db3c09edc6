import type { ReadContext } from "../model/codec.ts";
import { canonicalId } from "../model/identity.ts";
import { prepareTarget } from "../model/prepare.ts";
import type { Slot } from "../model/slot.ts";
import type { ModelRef } from "../model/types.ts";
import { trim } from "../syntax/characters.ts";
import { quote } from "../syntax/display.ts";
import { reasonOf } from "../syntax/error.ts";
import type { Tokenizer } from "../syntax/tokenizer.ts";
import { type Issues, siteOf } from "./issues.ts";
import { Link, type Registry } from "./registry.ts";

/** Turns text into values, and notes the IDs and references among them. */
export class ValueReader implements ReadContext {
  readonly #tokens: Tokenizer;
  readonly #issues: Issues;
  readonly #registry: Registry;
  #attribute = -1;

  constructor(tokens: Tokenizer, issues: Issues, registry: Registry) {
    this.#tokens = tokens;
    this.#issues = issues;
    this.#registry = registry;
  }

  /** The text is that of an attribute, or of the element at hand if `attribute` is -1. */
  read(slot: Slot, text: string, owner: number, attribute: number): unknown {
    const codec = slot.codec!;
    if (codec.isText) return text;
    let value: unknown;
    this.#attribute = attribute;
    try {
      value = codec.read(text, this);
    } catch (cause) {
      const message = `Cannot read ${quote(text)}: ${reasonOf(cause)}`;
      this.#issues.add("invalid-value", message, siteOf(this.#tokens, attribute), { cause });
      return undefined;
    }
    if (slot.isId) this.#registry.define(owner, canonicalId(codec, trim(text)) ?? text, attribute);
    return value;
  }

  lookupNamespace(prefix: string): string | undefined {
    return this.#tokens.bindings.lookup(prefix);
  }

  reference(target: ModelRef<unknown>, id: string): Link {
    return new Link(prepareTarget(target), id, this.#tokens, this.#attribute);
  }
}
