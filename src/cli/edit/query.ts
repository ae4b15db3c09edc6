// Opens a file as a tree, and finds what an XPath selects in it.

import { type LoadedTree, loadTree, type XmlNode, type XmlPosition } from "../../../mod.ts";
import type { DomNode } from "../../xpath/dom.ts";
import type { Match } from "../../xpath/select.ts";
import { type Arguments, InputError, UsageError } from "../command.ts";
import { parseOptionsOf } from "../document/open.ts";
import { nameOf } from "../files/errors.ts";
import { readInput } from "../files/input.ts";
import { inFile } from "../terminal/issues.ts";
import { shorten } from "../terminal/text.ts";
import { hintFor } from "./hints.ts";

/** One file, and what the command's XPath selects in it. */
export interface Query {
  readonly file: string;
  readonly bytes: Uint8Array;
  readonly isGzip: boolean;
  readonly tree: LoadedTree;
  readonly xpath: string;
  readonly matches: readonly Match[];
}

export async function query(file: string, args: Arguments): Promise<Query> {
  const [xpath] = args.values;
  // The other commands start sooner without it.
  const { evaluate } = await import("../../xpath/select.ts");
  let isGzip = false;
  const bytes = await readInput(file, () => isGzip = true);
  const tree = inFile(file, () => loadTree(bytes, parseOptionsOf(args)));
  try {
    return { file, bytes, isGzip, tree, xpath, matches: evaluate(tree.value, xpath) };
  } catch (cause) {
    const { message } = cause as Error;
    if (cause instanceof SyntaxError && !message.includes("declares no prefix")) {
      throw new UsageError(message);
    }
    throw new InputError(`${nameOf(file)}: ${message}`, { cause });
  }
}

export function noMatchMessage({ file, tree, xpath }: Query): string {
  return `${nameOf(file)}: Nothing matches ${shorten(xpath, 200)}${
    hintFor(xpath, tree.value.root)
  }`;
}

/** Where a match was read, unless it is the document. */
export function positionOf(tree: LoadedTree, { item }: DomNode): XmlPosition | undefined {
  if ("root" in item) return undefined;
  return item.type === "attribute"
    ? tree.positionOf(item.element, item.name)
    : tree.positionOf(item as XmlNode);
}
