import { unknownMessage } from "../plan/messages.ts";
import type { NameTable } from "../plan/slot.ts";
import type { RestReader } from "../session/feature.ts";
import type { ReadFrame } from "../session/read_frame.ts";
import { trim } from "../syntax/characters.ts";
import { quote } from "../syntax/display.ts";
import { type QName, XSI_URI } from "../syntax/namespace.ts";
import { isChosen } from "../syntax/options.ts";
import { CDATA, TEXT, type Tokenizer } from "../syntax/parse/tokenizer.ts";
import { type Issues, siteOf } from "../syntax/parse/issues.ts";

/** How many unknown names an element remembers, to explain a missing one. */
const REMEMBERED = 32;

/** Deals with content that no field names: it is kept, refused or ignored. */
export class UnknownContent {
  readonly #tokens: Tokenizer;
  readonly #issues: Issues;
  readonly #refuses: boolean;

  constructor(tokens: Tokenizer, issues: Issues, unknown: unknown) {
    this.#tokens = tokens;
    this.#issues = issues;
    this.#refuses = isChosen("unknown", unknown, "ignore", "error");
  }

  attribute(
    index: number,
    frame: ReadFrame,
    rest: RestReader | undefined,
    known?: NameTable,
  ): void {
    const { names, uris } = this.#tokens.attributes;
    this.#note("attribute", names[index].local, uris[index], index, frame, rest, known);
    rest?.keepAttribute(index);
  }

  /** Gives whether the element was read. If not, the caller must skip it. */
  element(frame: ReadFrame, rest: RestReader | undefined, known?: NameTable): boolean {
    const { name, uri } = this.#tokens.element;
    this.#note("element", name.local, uri, -1, frame, rest, known);
    rest?.keepNode();
    return rest !== undefined;
  }

  /** Takes text, a comment or an instruction. */
  other(rest: RestReader | undefined): void {
    const tokens = this.#tokens;
    if (rest !== undefined) return rest.keepNode();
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
    frame: ReadFrame,
    rest: RestReader | undefined,
    known: NameTable | undefined,
  ): void {
    const name: QName = { localName, namespace };
    const names = frame.owner.unknownNames ??= [];
    if (names.length < REMEMBERED) names.push(name);
    // Hints to validators, such as xsi:schemaLocation, may stand on any element.
    if (rest !== undefined || !this.#refuses || attribute >= 0 && namespace === XSI_URI) return;
    const message = unknownMessage(what, name, known?.all().map(({ tag }) => tag) ?? []);
    this.#issues.addRecoverable("unknown-content", message, siteOf(this.#tokens, attribute));
  }
}
