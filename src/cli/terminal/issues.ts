// Shows what is wrong with a file, as compilers do.

import { XmlError, type XmlIssue } from "../../../mod.ts";
import { nameOf } from "../files/errors.ts";
import { host } from "../host.ts";
import { counted, note, type Paint, paintFor, printable } from "./text.ts";

const ISSUES_SHOWN = 20;

/** A file was refused for these reasons. Exit code 1. */
export class FileIssues extends Error {
  readonly file: string;
  readonly issues: readonly XmlIssue[];

  constructor(file: string, issues: readonly XmlIssue[]) {
    super(issues[0].message);
    this.file = file;
    this.issues = issues;
  }
}

/** The library names its options, and here the user has flags instead, or no such choice. */
export function withFlags(message: string): string {
  return message.replace(/\bas the encoding option\b/, "with --encoding")
    .replace(/ the option entities$/, " --html-entities, if it is one of HTML's")
    .replace(/: to read several roots, give .*$/, "")
    .replace(/ \(limits\.\w+ is (\d+)\); raise it for trusted input$/, " (the limit is $1)");
}

/** `file:line:column: message`, then the excerpt with its caret. */
export function showIssue(file: string, issue: XmlIssue, paint: Paint): string {
  const { line, column, message, excerpt, path } = issue;
  const place = [nameOf(file), line, column].filter((part) => part !== undefined).join(":");
  const [source, caret] = excerpt?.split("\n") ?? [];
  const indent = source ? Math.min(source.search(/\S|$/), caret.length - 1) : 0;
  const below = source
    ? `    ${source.slice(indent)}\n    ${paint.red(caret.slice(indent))}\n`
    : path.length > 1
    ? `    at ${printable(path)}\n`
    : "";
  return `${paint.bold(`${place}:`)} ${printable(withFlags(message))}\n${below}`;
}

/** Shows the first of a file's issues on standard error, and counts the others. */
export function noteIssues(file: string, issues: readonly XmlIssue[]): void {
  for (const issue of issues.slice(0, ISSUES_SHOWN)) {
    host().stderr.write(showIssue(file, issue, paintFor("stderr")));
  }
  const more = issues.length - ISSUES_SHOWN;
  if (more > 0) note(`…and ${counted(more, "more issue")}`);
}

/** Runs some work on a file, and gives its name to what the library refuses. */
export function inFile<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof XmlError ? new FileIssues(file, error.issues) : error;
  }
}
