import { XmlError, type XmlIssue, type XmlIssueCode } from "../syntax/error.ts";
import { overLimit } from "../syntax/options.ts";
import type { Tokenizer } from "../syntax/tokenizer.ts";

/** Where something was read. It is turned into a position only for an issue. */
export interface Site {
  readonly node: number;
  readonly offset: number;
  readonly attribute: string | undefined;
}

/** Collects a document's issues, so that they can be reported together. */
export class Issues {
  #found: { offset: number; issue: XmlIssue }[] = [];
  #cause: ErrorOptions | undefined;
  readonly #tokens: Tokenizer;
  readonly #onIssue: ((issue: XmlIssue) => void) | undefined;

  constructor(tokens: Tokenizer, onIssue: ((issue: XmlIssue) => void) | undefined) {
    this.#tokens = tokens;
    this.#onIssue = onIssue;
  }

  get count(): number {
    return this.#found.length;
  }

  /** Notes an issue that makes the result unusable. */
  add(code: XmlIssueCode, message: string, site: Site, cause?: ErrorOptions): void {
    const tokens = this.#tokens;
    if (this.count >= tokens.limits.issues && this.count > 0) {
      const last = this.#issue(
        "limit",
        overLimit("there are too many issues", "issues", tokens.limits),
        site,
      );
      throw tokens.failure ??= new XmlError([...this.#sorted(), last], this.#cause);
    }
    this.#cause ??= cause;
    this.#found.push({ offset: site.offset, issue: this.#issue(code, message, site) });
  }

  /** Notes an issue that the caller may choose to go on from. */
  addRecoverable(code: XmlIssueCode, message: string, site: Site): void {
    if (this.#onIssue) this.#onIssue(this.#issue(code, message, site));
    else this.add(code, message, site);
  }

  throwIfAny(): void {
    if (this.count > 0) throw this.#tokens.failure ??= new XmlError(this.#sorted(), this.#cause);
  }

  #issue(code: XmlIssueCode, message: string, { node, offset, attribute }: Site): XmlIssue {
    return { code, message, ...this.#tokens.position(node, offset, attribute) };
  }

  #sorted(): XmlIssue[] {
    return this.#found.sort((a, b) => a.offset - b.offset).map(({ issue }) => issue);
  }
}

/** The start tag of the element at hand, or one of its attributes. */
export function siteOf(tokens: Tokenizer, attribute = -1): Site {
  const { names, offsets } = tokens.attributes;
  return attribute < 0
    ? { node: tokens.node, offset: tokens.element.offset, attribute: undefined }
    : { node: tokens.node, offset: offsets[attribute], attribute: names[attribute].raw };
}
