import type { Slot } from "../model/slot.ts";
import { trim } from "../syntax/characters.ts";
import { quote } from "../syntax/display.ts";
import { XSI_URI } from "../syntax/namespace.ts";
import { CDATA, END, START, TEXT, type Tokenizer } from "../syntax/tokenizer.ts";
import type { Frame } from "./frame.ts";
import { type Issues, siteOf } from "./issues.ts";
import { Keeper } from "./keeper.ts";
import type { Strays } from "./strays.ts";
import type { ValueReader } from "./values.ts";

/** The index of the start tag's `xsi:nil` if it is true, or else -1. */
export function nilAttribute(tokens: Tokenizer): number {
  if (!tokens.hasNamespaces) return -1;
  const index = tokens.attributes.find(XSI_URI, "nil");
  const value = index < 0 ? "" : trim(tokens.attributes.values[index]);
  return value === "true" || value === "1" ? index : -1;
}

/** Reads elements that hold one value, or are nil. Each must have arrived whole. */
export class LeafReader {
  readonly #tokens: Tokenizer;
  readonly #issues: Issues;
  readonly #values: ValueReader;
  readonly #strays: Strays;

  constructor(tokens: Tokenizer, issues: Issues, values: ValueReader, strays: Strays) {
    this.#tokens = tokens;
    this.#issues = issues;
    this.#values = values;
    this.#strays = strays;
  }

  read(frame: Frame, slot: Slot, nil: number): unknown {
    const tokens = this.#tokens;
    const { attributes } = tokens;
    const { carrier } = slot;
    const carried = carrier === undefined
      ? -1
      : attributes.find(carrier.namespace, carrier.localName);
    const isText = carrier === undefined && nil < 0;
    const hasExtras = !isText || attributes.end > attributes.start;
    const keeper = hasExtras && frame.keeper !== undefined ? new Keeper() : undefined;
    for (let i = attributes.start; i < attributes.end; i++) {
      if (i !== carried && i !== nil) this.#strays.attribute(i, frame, keeper);
    }

    let text = "";
    for (let kind; (kind = tokens.next()) !== END;) {
      if (kind === START) {
        if (carrier === undefined) {
          this.#invalid(
            `expected ${nil < 0 ? "only text" : "nothing"} in its parent`,
            tokens.element.name.raw,
          );
          tokens.skipTo(tokens.depth);
        } else if (!this.#strays.element(frame, keeper)) tokens.skipTo(tokens.depth);
      } else if (carrier !== undefined) this.#strays.other(keeper);
      else if (kind === TEXT || kind === CDATA) text += tokens.text();
    }
    const kept = keeper?.finish([]);
    if (kept !== undefined) frame.keeper!.keepInside(slot, kept);

    const owner = frame.owner.index;
    if (isText) return this.#values.read(slot, text, owner, -1);
    if (nil >= 0) {
      const { raw } = tokens.element.name;
      if (!slot.isNullable) this.#invalid("it is nil, but its field is not nullable()", raw);
      else if (trim(text) !== "") this.#invalid("it is nil, but has text", raw);
      return null;
    }
    if (carried >= 0) return this.#values.read(slot, attributes.values[carried], owner, carried);
    const message = `Cannot find the required attribute ${quote(carrier!.localName)}`;
    this.#issues.add("missing-value", message, siteOf(tokens));
  }

  #invalid(reason: string, name: string): void {
    this.#issues.add(
      "invalid-value",
      `Cannot read the element ${quote(name)}: ${reason}`,
      siteOf(this.#tokens),
    );
  }
}
