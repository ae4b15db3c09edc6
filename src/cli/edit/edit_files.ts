// What `set`, `add` and `remove` share: matching, saving, and writing all the files or none.

import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { findAll, type XmlElement } from "../../../mod.ts";
import type { DomNode } from "../../xpath/dom.ts";
import { type Arguments, InputError, type Option, OUTPUT, UsageError } from "../command.ts";
import { READING } from "../document/open.ts";
import { nameOf } from "../files/errors.ts";
import { isStdin } from "../files/input.ts";
import { isStdout, replaceFiles, writeOutput } from "../files/output.ts";
import { FileIssues, inFile } from "../terminal/issues.ts";
import { forTerminal, isTerminal, note, shorten } from "../terminal/text.ts";
import { type Edited, noteBrokenLinks } from "./broken_links.ts";
import { noMatchMessage, positionOf, type Query, query } from "./query.ts";

/** The flags of every command that edits. */
export const EDITING: Readonly<Record<string, Option>> = {
  "in-place": { short: "i", help: "Replace the files, instead of printing the result" },
  all: { help: "Edit every match; without this, there must be exactly one" },
  output: OUTPUT,
  ...READING,
};

const PLACES_SHOWN = 3;

/** The matches in one file, which a command changes in its tree. */
export interface Target extends Query {
  readonly matches: readonly DomNode[];
}

interface Result extends Edited {
  readonly isGzip: boolean;
  readonly isChanged: boolean;
  /** The saved text, if a terminal is to show it. */
  readonly text: string | undefined;
}

/** Refuses an edit, at the match that it was for. */
export function refuseAt({ file, tree }: Query, match: DomNode, message: string): never {
  const position = positionOf(tree, match) ?? { path: "/" };
  throw new FileIssues(file, [{ code: "not-editable", message, ...position }]);
}

function targetOf(found: Query, args: Arguments, hint: string): Target {
  const { file, tree, xpath } = found;
  // A sequence such as `(a, a)` may name a node twice.
  const matches = [...new Set(found.matches)];
  if (matches.length === 0) throw new InputError(noMatchMessage(found) + hint);
  if (!matches.every((match) => typeof match === "object")) {
    throw new UsageError(`Cannot edit ${shorten(xpath, 200)}: it gives a value, and no node`);
  }
  if (matches.length > 1 && !args.has("all")) {
    const lines = matches.slice(0, PLACES_SHOWN).map((match) => positionOf(tree, match)?.line ?? 1);
    throw new InputError(
      `${nameOf(file)}: ${shorten(xpath, 200)} has ${matches.length} matches, at lines ` +
        `${lines.join(", ")}${
          matches.length > PLACES_SHOWN ? " and on" : ""
        }; narrow it, or give --all`,
    );
  }
  return { ...found, matches };
}

function checkDestination(args: Arguments): void {
  if (args.has("in-place") && args.has("output")) throw new UsageError("-i cannot go with -o");
  if (args.has("in-place") && args.files.some(isStdin)) {
    throw new UsageError("-i cannot replace standard input; leave it out to print the result");
  }
  if (args.files.length > 1 && !isStdout(args.text("output"))) {
    throw new UsageError("-o takes the result of one file; for several, use -i");
  }
}

/** Applies an edit to each file. `hint` ends the message for an XPath that matches nothing. */
export async function editFiles(
  args: Arguments,
  edit: (target: Target) => void,
  hint = "",
): Promise<void> {
  checkDestination(args);
  const isShown = !args.has("in-place") && isStdout(args.text("output")) && isTerminal("stdout");
  const results: Result[] = [];
  for (const file of args.files) {
    const target = targetOf(await query(file, args), args, hint);
    const { tree, bytes: before, isGzip } = target;
    const elements = (): XmlElement[] => findAll(tree.value, () => true);
    const had = elements();
    edit(target);
    const after = inFile(file, tree.saveBytes);
    const now = new Map(elements().map((element, i) => [element, i]));
    const numbers = had.map((element) => now.get(element) ?? -1);
    const isChanged = Buffer.compare(before, after) !== 0;
    if (!isChanged) note(`${nameOf(file)}: The edit changes nothing`);
    const text = isShown ? tree.save() : undefined;
    results.push({ file, before, after, numbers, isGzip, isChanged, text });
  }
  if (!args.has("no-links")) noteBrokenLinks(results, args);
  if (args.has("in-place")) {
    const changed = results.filter(({ isChanged }) => isChanged);
    return await replaceFiles(
      changed.map(({ file, after, isGzip }) => [file, isGzip ? gzipSync(after) : after] as const),
    );
  }
  for (const { after, text } of results) {
    await writeOutput(args.text("output"), text === undefined ? after : forTerminal(text));
  }
}
