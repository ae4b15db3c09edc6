import { printable } from "./display.ts";
import { isBuiltIn } from "./realm.ts";

/** Why a document or a value was refused. A code never changes its meaning. */
export type XmlIssueCode =
  | "not-xml"
  | "malformed"
  | "truncated"
  | "encoding"
  | "invalid-character"
  | "invalid-name"
  | "namespace"
  | "undefined-entity"
  | "external-entity"
  | "doctype"
  | "limit"
  | "unexpected-element"
  | "unknown-content"
  | "unknown-type"
  | "missing-value"
  | "invalid-value"
  | "repeated-element"
  | "dangling-reference"
  | "ambiguous-reference"
  | "wrong-type"
  | "duplicate-id"
  | "contained-twice"
  | "cycle"
  | "writer-state"
  | "hook"
  | "schema"
  | "not-editable";

/** A place in a document. Only `path` is known when writing anew, or when reading a tree. */
export interface XmlPosition {
  /** The document's name among the files of `loadAll`. */
  readonly file?: string;
  /** Such as `/Family/Member[2]/@Name`. The first element of a name has no index. */
  readonly path: string;
  /** Counted from 1. */
  readonly line?: number;
  /** Counted from 1, in Unicode code points. */
  readonly column?: number;
  /** A short piece of the source, with a caret on a second line. Safe to print. */
  readonly excerpt?: string;
}

/** One thing that is wrong with a document or a value. */
export interface XmlIssue extends XmlPosition {
  /** The kind of fault, for programs. */
  readonly code: XmlIssueCode;
  /** What failed and what to do, for people. */
  readonly message: string;
}

const ISSUES_SHOWN = 5;

function show({ message, file, path, line, column, excerpt }: XmlIssue): string {
  const short = path.length > 160 ? `${path.slice(0, 60)}…${path.slice(-90)}` : path;
  const position = line === undefined ? "" : ` (line ${line}, column ${column})`;
  const source = excerpt ? `\n${excerpt}`.replaceAll("\n", "\n    ") : "";
  const place = file === undefined ? short : `${short} in ${file}`;
  return `${printable(message)}\n  at ${printable(place)}${position}${source}`;
}

/**
 * Thrown for a bad document or a value that cannot be written. Its own code and position are
 * those of its first issue.
 *
 * @example
 * ```ts
 * import { assertEquals, assertThrows } from "@std/assert";
 * import { parseTree, XmlError } from "@graft/xml";
 *
 * const error = assertThrows(() => parseTree("<a>\n<b></a>"), XmlError);
 * assertEquals([error.code, error.path, error.line], ["malformed", "/a/b", 2]);
 * ```
 */
export class XmlError extends Error {
  /** Always `"XmlError"`. */
  override readonly name = "XmlError";
  /** Everything that was found, in document order. */
  readonly issues: readonly XmlIssue[];
  /** The first issue's code. */
  readonly code: XmlIssueCode;
  /** The first issue's path. */
  readonly path: string;
  /** The first issue's line. */
  readonly line: number | undefined;
  /** The first issue's column. */
  readonly column: number | undefined;
  /** The first issue's excerpt. */
  readonly excerpt: string | undefined;

  /** Makes an error from at least one issue. */
  constructor(issues: readonly XmlIssue[], options?: ErrorOptions) {
    const more = issues.length - ISSUES_SHOWN;
    const shown = issues.slice(0, ISSUES_SHOWN).map(show).join("\n");
    super(more > 0 ? `${shown}\n…and ${more} more` : shown, options);
    const first = issues[0];
    this.issues = issues;
    this.code = first.code;
    this.path = first.path;
    this.line = first.line;
    this.column = first.column;
    this.excerpt = first.excerpt;
  }
}

/** The message of anything that user code may throw. */
export function reasonOf(thrown: unknown): string {
  return isBuiltIn(thrown, Error) ? thrown.message : String(thrown);
}

/** Whether the engine ran out of call stack, which V8, JavaScriptCore and Firefox word alike. */
export function isStackOverflow(thrown: unknown): boolean {
  return isBuiltIn(thrown, Error) &&
    /Maximum call stack|too much recursion|: Stack overflow$/.test(thrown.message);
}

/** An `XmlError` with each of its issues restated, and its cause. Anything else stays as it is. */
export function withIssues(error: unknown, restate: (issue: XmlIssue) => XmlIssue): unknown {
  if (!(error instanceof XmlError)) return error;
  const options = "cause" in error ? { cause: error.cause } : undefined;
  return new XmlError(error.issues.map((issue) => restate(issue)), options);
}
