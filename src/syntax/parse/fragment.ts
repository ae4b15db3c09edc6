import { charsetFor } from "../input/charset.ts";
import { quote } from "../display.ts";
import type { ParseOptions } from "../options.ts";
import { Tokenizer } from "./tokenizer.ts";

/** Reads any number of documents in a row, each perhaps with a declaration and a DOCTYPE. */
export class FragmentTokenizer extends Tokenizer {
  // The input starts as if after a root, where it may end, or a document may begin.
  protected override hasBegun = true;
  protected override hasRoot = true;
  #checked: Tokenizer["declaration"] = undefined;
  readonly #encodingInUse: () => string | undefined;

  /** `encodingInUse` gives nothing if the input is text, or if its encoding was given. */
  constructor(options: ParseOptions, encodingInUse: () => string | undefined) {
    super(options);
    this.#encodingInUse = encodingInUse;
  }

  protected override outsideRoot(): number {
    if (this.hasRoot) this.#beginDocument();
    const kind = super.outsideRoot();
    if (this.declaration !== this.#checked) this.#checkEncoding();
    return kind;
  }

  /** Forgets the last document, if another comes next. */
  #beginDocument(): void {
    // Files that were joined keep their byte-order marks.
    while (this.space() || this.source[this.at] === "\ufeff" && ++this.at);
    const start = this.tokenStart = this.at;
    if (this.source[start] !== "<") return;
    const isMisc = this.accept("<!-") ||
      this.accept("<?") && !(this.accept("xml") && this.peek(this.at) <= 0x20);
    this.at = start;
    if (isMisc) return;
    this.hasBegun = this.hasRoot = this.isHtml = false;
    this.doctype = this.declared = undefined;
  }

  /** The bytes are decoded ahead of the tokens, so the encoding cannot change on the way. */
  #checkEncoding(): void {
    const declared = (this.#checked = this.declaration)?.encoding;
    const inUse = this.#encodingInUse();
    if (declared === undefined || inUse === undefined || inUse.startsWith("utf-16")) return;
    // As for a single document, single bytes that declare UTF-16 are UTF-8.
    const name = charsetFor(declared)?.name.replace(/^utf-16.*/, "utf-8");
    if (name === inUse || name === "us-ascii") return;
    this.fail(
      "encoding",
      `Cannot read a document in ${quote(declared)} after one in ${inUse}: split the input, or ` +
        "give the encoding option if one encoding is right for all",
      this.tokenStart,
    );
  }
}
