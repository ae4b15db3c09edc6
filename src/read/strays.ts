import type { NameTable } from "../model/slot.ts";
import { trim } from "../syntax/characters.ts";
import { quote } from "../syntax/display.ts";
import { type QName, XSI_URI } from "../syntax/namespace.ts";
import { isChosen } from "../syntax/options.ts";
import { CDATA, TEXT, type Tokenizer } from "../syntax/tokenizer.ts";
import type { Frame } from "./frame.ts";
import { unknownMessage } from "./hints.ts";
import { type Issues, siteOf } from "./issues.ts";
import type { Keeper } from "./keeper.ts";

/** How many unknown names an element remembers, to explain a missing one. */
const REMEMBERED = 32;

/** Deals with content that no field names: it is kept, refused or ignored. */
export class Strays {
  readonly #tokens: Tokenizer;
  readonly #issues: Issues;
  readonly #refuses: boolean;

  constructor(tokens: Tokenizer, issues: Issues, unknown: unknown) {
    this.#tokens = tokens;
    this.#issues = issues;
    this.#refuses = isChosen("unknown", unknown, "ignore", "error");
  }

  attribute(index: number, frame: Frame, keeper: Keeper | undefined, known?: NameTable): void {
    const { names, uris } = this.#tokens.attributes;
    this.#note("attribute", names[index].local, uris[index], index, frame, keeper, known);
    keeper?.keepAttribute(this.#tokens, index);
  }

  /** Gives whether the element was read. If not, the caller must skip it. */
  element(frame: Frame, keeper: Keeper | undefined, known?: NameTable): boolean {
    const { name, uri } = this.#tokens.element;
    this.#note("element", name.local, uri, -1, frame, keeper, known);
    keeper?.keepNode(this.#tokens);
    return keeper !== undefined;
  }

  /** Takes text, a comment or an instruction. */
  other(keeper: Keeper | undefined): void {
    const tokens = this.#tokens;
    if (keeper !== undefined) return keeper.keepNode(tokens);
    if (!this.#refuses || tokens.kind !== TEXT && tokens.kind !== CDATA) return;
    const text = trim(tokens.text());
    if (text === "") return;
    const site = {
      node: tokens.node,
      offset: tokens.offsetOf(tokens.tokenStart),
      attribute: undefined,
    };
    this.#issues.addRecoverable(
      "unknown-content",
      `Cannot read the text ${quote(text)}: no field takes it`,
      site,
    );
  }

  #note(
    what: string,
    localName: string,
    namespace: string,
    attribute: number,
    frame: Frame,
    keeper: Keeper | undefined,
    known: NameTable | undefined,
  ): void {
    const name: QName = { localName, namespace };
    const strays = frame.owner.strays ??= [];
    if (strays.length < REMEMBERED) strays.push(name);
    // Hints to validators, such as xsi:schemaLocation, may stand on any element.
    if (keeper !== undefined || !this.#refuses || attribute >= 0 && namespace === XSI_URI) return;
    const message = unknownMessage(what, name, known?.all().map(({ tag }) => tag) ?? []);
    this.#issues.addRecoverable("unknown-content", message, siteOf(this.#tokens, attribute));
  }
}
