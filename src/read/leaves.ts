import { nilAttribute } from "../features/nil/nil.ts";
import { refuseSharedValue } from "../features/shared/read.ts";
import type { Slot } from "../plan/slot.ts";
import type { RestReader } from "../session/feature.ts";
import { MISSING, type ReadFrame } from "../session/read_frame.ts";
import { EMPTY_HINT } from "../session/value_reader.ts";
import type { ReadSession } from "../session/read_session.ts";
import { trim } from "../syntax/characters.ts";
import { quote } from "../syntax/display.ts";
import { siteOf } from "../syntax/parse/issues.ts";
import { CDATA, END, START, TEXT, type Tokenizer } from "../syntax/parse/tokenizer.ts";
import type { UnknownContent } from "./unknown_content.ts";

/** Reads elements that hold one value, or are nil. */
export class LeafReader {
  readonly #session: ReadSession;
  readonly #unknown: UnknownContent;

  constructor(session: ReadSession, unknown: UnknownContent) {
    this.#session = session;
    this.#unknown = unknown;
  }

  /** Reads from the start tag at hand to its end tag, and stores the value. */
  read(frame: ReadFrame, slot: Slot): void {
    const { tokens } = this.#session;
    tokens.requireWhole?.(tokens);
    frame.rest?.pass(slot);
    const { attributes } = tokens;
    const { carrier } = slot;
    let nil = -1;
    let carried = -1;
    let rest: RestReader | undefined;
    if (carrier !== undefined || attributes.end > attributes.start) {
      if (frame.plan.shared !== undefined) refuseSharedValue(this.#session, frame, carrier);
      nil = nilAttribute(tokens);
      if (carrier !== undefined) carried = attributes.find(carrier.namespace, carrier.localName);
      const key = keyIndex(slot, tokens);
      rest = frame.rest?.inside(slot);
      for (let i = attributes.start; i < attributes.end; i++) {
        if (i !== carried && i !== nil && i !== key) this.#unknown.attribute(i, frame, rest);
      }
    }

    let text = "";
    let passed = 0;
    let hasChild = false;
    for (let kind; (kind = tokens.next()) !== END;) {
      if (carrier !== undefined) {
        if (kind !== START) this.#unknown.other(rest);
        else if (!this.#unknown.element(frame, rest)) tokens.skipTo(tokens.depth);
      } else if (kind === TEXT || kind === CDATA) text += tokens.text();
      else if (kind === START) {
        if (!hasChild) this.#refuse(`expected ${nil < 0 ? "only text" : "nothing"} in its parent`);
        hasChild = true;
        tokens.skipTo(tokens.depth);
      } else if (frame.rest !== undefined) {
        rest ??= frame.rest.inside(slot);
        if (nil < 0) rest.pass(slot.ownText!, text.length - passed);
        passed = text.length;
        rest.keepNode();
      }
    }
    if (nil < 0) rest?.pass(slot.ownText!, text.length - passed);
    rest?.finish(text);
    const value = hasChild
      ? this.#session.values.gap()
      : this.#valueOf(frame, slot, text, nil, carried);
    this.#session.observer?.value(slot, value);
    frame.owner.store(slot, value);
  }

  #valueOf(frame: ReadFrame, slot: Slot, text: string, nil: number, carried: number): unknown {
    const { tokens, issues, values } = this.#session;
    if (nil >= 0) {
      if (!slot.isNullable && !values.isEmptyMissing) {
        return this.#refuse(`it is nil, but its field is not nullable()${EMPTY_HINT}`);
      }
      if (trim(text) !== "") return this.#refuse("it is nil, but has text");
      return slot.isNullable ? null : values.gap(MISSING);
    }
    const { carrier } = slot;
    if (carried >= 0) text = tokens.attributes.values[carried];
    if (carrier === undefined || carried >= 0) {
      return values.read(slot, text, frame.owner.index, carried);
    }
    const message = `Cannot find the required attribute ${quote(carrier.localName)}`;
    issues.add("missing-value", message, siteOf(tokens));
    return values.gap();
  }

  #refuse(reason: string): unknown {
    const { tokens, issues, values } = this.#session;
    const message = `Cannot read the element ${quote(tokens.element.name.raw)}: ${reason}`;
    issues.add("invalid-value", message, siteOf(tokens));
    return values.gap();
  }
}

/** The index of the attribute that holds the key of the item at hand, or -1. */
export function keyIndex(slot: Slot | undefined, { attributes }: Tokenizer): number {
  const tag = slot?.keyAttribute;
  return tag === undefined ? -1 : attributes.find(tag.namespace, tag.localName);
}
