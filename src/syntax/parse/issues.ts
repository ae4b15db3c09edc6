import { XmlError, type XmlIssue, type XmlIssueCode } from "../error.ts";
import { overLimit } from "../options.ts";
import type { Tokenizer } from "./tokenizer.ts";

/** Where something was read. It is turned into a position only for an issue. */
export interface Site {
  readonly node: number;
  readonly offset: number;
  readonly attribute: string | undefined;
}

/** What becomes of a document's issues. */
export interface IssueOptions {
  readonly onIssue?: (issue: XmlIssue) => void;
  readonly recover?: boolean;
}

/** The issues that `recover` goes on from. */
const RECOVERED = /^(invalid-value|missing-value|repeated-element|unknown-type)$/;

/** Collects a document's issues, so that they can be reported together. */
export class Issues {
  #found: { offset: number; issue: XmlIssue }[] = [];
  #cause: ErrorOptions | undefined;
  readonly #tokens: Tokenizer;
  readonly #onIssue: ((issue: XmlIssue) => void) | undefined;
  readonly #recovers: boolean;
  /** False if there is an issue that `recover` would not go on from, or has a better remedy. */
  suggestsRecover = true;

  constructor(tokens: Tokenizer, { onIssue, recover }: IssueOptions) {
    if (recover && !onIssue) {
      throw new TypeError("Cannot recover without onIssue to take the issues");
    }
    this.#recovers = !!recover;
    this.#tokens = tokens;
    this.#onIssue = onIssue;
  }

  get count(): number {
    return this.#found.length;
  }

  /** Notes an issue that makes the result unusable, unless `recover` goes on from its kind. */
  add(code: XmlIssueCode, message: string, site: Site, cause?: ErrorOptions): void {
    if (!RECOVERED.test(code)) this.addFatal(code, message, site, cause);
    else if (this.#recovers) this.addRecoverable(code, message, site);
    else this.#keep(code, message, site, cause);
  }

  /** Notes an issue that makes the result unusable, whatever the options. */
  addFatal(code: XmlIssueCode, message: string, site: Site, cause?: ErrorOptions): void {
    this.suggestsRecover = false;
    this.#keep(code, message, site, cause);
  }

  #keep(code: XmlIssueCode, message: string, site: Site, cause?: ErrorOptions): void {
    const tokens = this.#tokens;
    if (this.count >= tokens.limits.issues && this.count > 0) {
      const last = this.#issue(
        "limit",
        overLimit("there are too many issues", "issues", tokens.limits),
        site,
      );
      throw tokens.failure ??= this.#error(last);
    }
    this.#cause ??= cause;
    this.#found.push({ offset: site.offset, issue: this.#issue(code, message, site) });
  }

  /** Notes an issue that the caller may choose to go on from. */
  addRecoverable(code: XmlIssueCode, message: string, site: Site): void {
    if (this.#onIssue) this.#onIssue(this.#issue(code, message, site));
    else this.#keep(code, message, site);
  }

  throwIfAny(): void {
    if (this.count > 0) throw this.#tokens.failure ??= this.#error();
  }

  /** The options that would help are named once, below the issues. */
  #error(...last: XmlIssue[]): XmlError {
    const error = new XmlError([...this.#sorted(), ...last], this.#cause);
    if (!this.suggestsRecover || !error.issues.some(({ code }) => RECOVERED.test(code))) {
      return error;
    }
    const { message } = error;
    error.message += "\nTo read the rest, give the options recover: true and onIssue.";
    error.stack = error.stack?.replace(message, () => error.message);
    return error;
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
