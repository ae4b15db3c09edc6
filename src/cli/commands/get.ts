import { stringifyTree, textOf, type XmlNode, type XmlTree } from "../../../mod.ts";
import { trim } from "../../syntax/characters.ts";
import { REFERENCES } from "../../syntax/print/escaping.ts";
import { rootOf } from "../../tree/nodes.ts";
import { markupOfNode } from "../../tree/write.ts";
import type { Match } from "../../xpath/select.ts";
import { type Arguments, type Command, OUTPUT } from "../command.ts";
import { PARSING } from "../document/open.ts";
import { noMatchMessage, positionOf, type Query, query } from "../edit/query.ts";
import { nameOf } from "../files/errors.ts";
import { isStdout, writeOutput } from "../files/output.ts";
import { forTerminal, isTerminal, note, printable } from "../terminal/text.ts";

/** The element or the document that a match is, if it is one. */
function treeOf(match: Match): XmlTree | undefined {
  const item = typeof match === "object" ? match.item : undefined;
  return item && ("root" in item || item.type === "element") ? item : undefined;
}

function valueOf(match: Match, isMarkup: boolean): string | number | boolean {
  if (typeof match !== "object") return match;
  const tree = treeOf(match);
  if (tree) return isMarkup ? stringifyTree(tree) : textOf(tree);
  const { item, run, data } = match;
  if (!isMarkup || "value" in item) return data;
  return run ? data.replace(/[&<>\r]/g, (char) => REFERENCES[char]) : markupOfNode(item as XmlNode);
}

/** The line ends between an element's children are only layout. Those in a value are escaped. */
function lineOf(match: Match): string {
  const text = String(valueOf(match, false));
  const tree = treeOf(match);
  return tree && rootOf(tree).children.some(({ type }) => type === "element")
    ? text.split(/[\r\n]/).map(trim).filter(Boolean).join(" ")
    : text.replaceAll("\n", "\\n").replaceAll("\r", "\\r");
}

function* linesOf({ file, matches }: Query, args: Arguments): Generator<string> {
  const label = args.files.length > 1 ? `${nameOf(file)}:` : "";
  const isShown = isStdout(args.text("output")) && isTerminal("stdout");
  for (const match of matches) {
    const line = `${label}${args.has("xml") ? valueOf(match, true) : lineOf(match)}\n`;
    yield isShown ? forTerminal(line) : line;
  }
}

function jsonOf({ file, tree, matches }: Query, args: Arguments): string[] {
  return matches.map((match) => {
    const { path, line, column } = typeof match === "object" && positionOf(tree, match) || {};
    const value = valueOf(match, args.has("xml"));
    // JSON has no such numbers.
    const spelled = typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
    return printable(JSON.stringify({ file, path, line, column, value: spelled }));
  });
}

export const get: Command = {
  name: "get",
  summary: "Print what an XPath selects, one match to a line",
  operands: "FILE... XPATH",
  details: `An element is printed as its text, and a line end in a value as \\n. A name with
no prefix is in the root's default namespace, and the file's prefixes are known.`,
  options: {
    json: { help: "Print an array of the exact values, each with its file and place" },
    xml: { help: "Print markup instead of text" },
    output: OUTPUT,
    ...PARSING,
  },
  examples: [
    "graft get pom.xml /project/version",
    "graft get res/*/strings.xml \"//string[@name='app_name']\"",
    "graft get feed.xml //item/title --html-entities --json",
  ],
  async run(args) {
    let code = 0;
    const parts: string[][] = [];
    for (const file of args.files) {
      const found = await query(file, args);
      parts.push(args.has("json") ? jsonOf(found, args) : [...linesOf(found, args)]);
      if (found.matches.length > 0) continue;
      note(`graft: ${noMatchMessage(found)}`);
      code = 1;
    }
    const lines = parts.flat();
    const array = (): string => lines.length === 0 ? "[]\n" : `[\n  ${lines.join(",\n  ")}\n]\n`;
    await writeOutput(args.text("output"), args.has("json") ? array() : lines);
    return code;
  },
};
