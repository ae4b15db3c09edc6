// Reads files with a model and links them as `loadAll` does, but gives each its own verdict.

import { resolve } from "node:path";
import {
  type DeserializeOptions,
  type Model,
  XmlError,
  type XmlIssue,
  type XmlPosition,
} from "../../../mod.ts";
import { FileLinks } from "../../edit/read/file_links.ts";
import type { Link } from "../../identity/link.ts";
import { Linker } from "../../identity/linker.ts";
import { IN_ANOTHER_FILE } from "../../identity/ref.ts";
import { prepare } from "../../plan/prepare.ts";
import { Binder } from "../../read/binder.ts";
import { beginRoot } from "../../read/document.ts";
import type { ReadSession } from "../../session/read_session.ts";
import { tokenize } from "../../syntax/input/input.ts";
import { NONE } from "../../syntax/parse/tokenizer.ts";
import { located } from "../host.ts";
import type { LinkFault } from "./link_issues.ts";

/** A file that is being checked, with what has been found in it so far. */
export interface Checked {
  readonly file: string;
  readonly bytes: Uint8Array;
  readonly counts: { ids: number; references: number };
  readonly issues: XmlIssue[];
  /** What is wrong with its links by the evidence of the data, whatever the model says. */
  readonly suspects: readonly LinkFault[];
}

interface Reading {
  readonly checked: Checked;
  readonly binder: Binder;
}

/** Runs some work on a file, and adds what the library refuses to its issues. */
export function noting<T>({ issues }: Checked, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    for (const issue of error.issues) issues.push(issue);
  }
}

/** Reads up to the link pass. */
function begin(model: Model<unknown>, bytes: Uint8Array, options: DeserializeOptions): Binder {
  const tokens = tokenize(bytes, options);
  const binder = new Binder(tokens, prepare(model), options);
  beginRoot(binder);
  binder.run(0);
  while (tokens.next() !== NONE);
  return binder;
}

/** `orText` accepts any text, so only the data can tell a broken link there from a keyword or URL. */
function reportKeptText({ linker, tokens }: ReadSession, checked: Checked): void {
  const keyOf = (id: string, { line, column }: Partial<XmlPosition>) => `${line}:${column} ${id}`;
  const suspects = new Map(checked.suspects.map(({ id, issue }) => [keyOf(id, issue), issue]));
  const elsewhere = linker.elsewhere!;
  linker.elsewhere = (link: Link): unknown => {
    const found = elsewhere(link);
    if (found !== undefined || typeof link.object !== "string" || suspects.size === 0) return found;
    const issue = suspects.get(
      keyOf(link.id, tokens.position(link.node, link.offset, link.attribute)),
    );
    if (issue === undefined) return undefined;
    checked.issues.push(issue);
    checked.counts.references++;
  };
}

/** The pass ends at the first file that has issues, so it is run again for those that have none. */
function linkAll(readings: readonly Reading[]): void {
  try {
    Linker.runAll(readings.map(({ binder }) => binder.session.linker));
  } catch (error) {
    const sound = readings.filter(({ binder }) => binder.session.issues.count === 0);
    if (sound.length === readings.length) throw error;
    linkAll(sound);
  }
}

/** Adds to each file's issues. Their names must lead to different files. */
export function readTogether(
  model: Model<unknown>,
  files: readonly Checked[],
  optionsFor: (checked: Checked) => DeserializeOptions,
): void {
  const readings = files.flatMap((checked): Reading[] => {
    const binder = noting(checked, () => begin(model, checked.bytes, optionsFor(checked)));
    return binder ? [{ checked, binder }] : [];
  });
  new FileLinks(readings.map(({ checked }) => resolve(located(checked.file))))
    .connect(readings.map(({ binder }) => binder.session));
  for (const { checked, binder } of readings) reportKeptText(binder.session, checked);
  linkAll(readings);
  for (const { checked, binder } of readings) {
    noting(checked, () => {
      binder.session.issues.throwIfAny();
      binder.finish();
    });
    for (const [i, issue] of checked.issues.entries()) {
      const message = issue.message.replace(IN_ANOTHER_FILE[1], "none of the given files has it");
      checked.issues[i] = { ...issue, message };
    }
  }
}
