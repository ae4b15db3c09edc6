import type { ReadContext } from "../model/codec.ts";
import { prepareTarget } from "../plan/prepare.ts";
import type { Slot } from "../plan/slot.ts";
import type { ModelRef } from "../model/types.ts";
import { trim } from "../syntax/characters.ts";
import { isChosen } from "../syntax/options.ts";
import { quote } from "../syntax/display.ts";
import { reasonOf } from "../syntax/error.ts";
import type { Tokenizer } from "../syntax/parse/tokenizer.ts";
import { type Issues, siteOf } from "../syntax/parse/issues.ts";
import type { Link, Registry } from "../identity/registry.ts";
import { GAP, MISSING } from "./read_frame.ts";

/** How text becomes values. */
export interface ValueOptions {
  readonly empty?: "error" | "missing";
}

export const EMPTY_HINT: string = '; empty: "missing" reads it as missing';

/** Whether it is an ID or a reference that no empty text could be. */
export function needsText({ isId, codec }: Slot): boolean {
  const { link } = codec!.parts;
  return isId || link !== undefined && link.none !== "" && !link.orText;
}

/** Turns text into values, and notes the IDs and references among them. */
export class ValueReader implements ReadContext {
  readonly isEmptyMissing: boolean;
  /** Whether any slot may hold a `GAP`. */
  hasGaps = false;
  readonly #tokens: Tokenizer;
  readonly #issues: Issues;
  readonly #registry: Registry;
  #attribute = -1;

  constructor(tokens: Tokenizer, issues: Issues, registry: Registry, { empty }: ValueOptions) {
    this.isEmptyMissing = isChosen("empty", empty, "error", "missing");
    this.#tokens = tokens;
    this.#issues = issues;
    this.#registry = registry;
  }

  /**
   * The text is that of an attribute, or of the element at hand if `attribute` is -1. Gives
   * `MISSING` for a text that counts as that, and `GAP` for one that cannot be read.
   */
  read(slot: Slot, text: string, owner: number, attribute: number): unknown {
    return slot.codec!.isText ? text : this.#decode(slot, text, owner, attribute);
  }

  #decode(slot: Slot, text: string, owner: number, attribute: number): unknown {
    if (this.isEmptyMissing && needsText(slot) && trim(text) === "") return this.gap(MISSING);
    let value: unknown;
    this.#attribute = attribute;
    try {
      value = slot.codec!.read(text, this);
    } catch (cause) {
      const isEmpty = trim(text) === "";
      if (isEmpty && this.isEmptyMissing) return this.gap(MISSING);
      const message = `Cannot read ${quote(text)}: ${reasonOf(cause)}${isEmpty ? EMPTY_HINT : ""}`;
      this.#issues.add("invalid-value", message, siteOf(this.#tokens, attribute), { cause });
      return this.gap();
    }
    if (slot.isId) this.#registry.defineKey(owner, text, attribute);
    return value;
  }

  /** What to store in place of a value. */
  gap(mark: typeof GAP | typeof MISSING = GAP): unknown {
    this.hasGaps = true;
    return mark;
  }

  lookupNamespace(prefix: string): string | undefined {
    return this.#tokens.bindings.lookup(prefix);
  }

  reference(target: ModelRef<unknown>, id: string, text?: string): Link {
    return this.#registry.link(prepareTarget(target), id, this.#attribute, text);
  }
}
