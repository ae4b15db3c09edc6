import { append, type XmlElement, type XmlNode } from "../../../mod.ts";
import { reasonOf } from "../../syntax/error.ts";
import { entry } from "../../syntax/grouping.ts";
import { declarationsAt, declarationsIn } from "../../tree/declarations.ts";
import { parseFragment } from "../../tree/fragment.ts";
import { insertBeside } from "../../tree/move.ts";
import { ONLY_REMARKS } from "../../tree/node_checks.ts";
import { hasText, isRemark, withoutLayout } from "../../tree/nodes.ts";
import { Parent } from "../../tree/parent.ts";
import { type Arguments, type Command, InputError, UsageError } from "../command.ts";
import { parseOptionsOf } from "../document/open.ts";
import { editFiles, EDITING, refuseAt, type Target } from "../edit/edit_files.ts";

/** Gives the function that reads the markup anew, as content of an element or of the document. */
function readerFor(target: Target, args: Arguments): (parent?: XmlElement) => readonly XmlNode[] {
  const [, markup] = args.values;
  const { entities } = parseOptionsOf(args);
  const anywhere = declarationsIn(target.tree.value.root);
  const areProse = new Map<XmlElement, boolean>();
  return (parent) => {
    let nodes: readonly XmlNode[];
    try {
      nodes = parseFragment(markup, { ...anywhere, ...declarationsAt(parent) }, entities);
    } catch (cause) {
      throw new InputError(`Cannot add the markup: ${reasonOf(cause)}`, { cause });
    }
    for (const node of nodes) Parent.set(node, undefined);
    const isProse = parent && entry(areProse, parent, () => hasText(parent.children));
    return isProse || hasText(nodes) ? nodes : withoutLayout(nodes);
  };
}

function addTo(target: Target, args: Arguments): void {
  const nodesFor = readerFor(target, args);
  for (const match of target.matches) {
    const element = match.item as XmlElement;
    if (element.type !== "element") {
      refuseAt(
        target,
        match,
        "Cannot add to the match: it is no element; give --before or --after",
      );
    }
    append(element, nodesFor(element));
  }
}

function addBeside(target: Target, args: Arguments, side: "before" | "after"): void {
  const nodesFor = readerFor(target, args);
  const neighbours = target.matches.map((match) => {
    const { item, run } = match;
    if ("root" in item || item.type === "attribute") {
      refuseAt(target, match, `Cannot add ${side} the match: select an element, text or a comment`);
    }
    if (!Parent.elementOf(item) && !nodesFor().every(isRemark)) {
      refuseAt(target, match, `Cannot add the markup: ${ONLY_REMARKS}`);
    }
    return run?.at(side === "before" ? 0 : -1) ?? item;
  });
  insertBeside(neighbours, side, (neighbour) => nodesFor(Parent.elementOf(neighbour)));
}

export const add: Command = {
  name: "add",
  summary: "Add markup at the end of an element, or beside it",
  operands: "FILE... XPATH MARKUP",
  details: "MARKUP may use the file's prefixes, and is laid out like its neighbours.",
  options: {
    before: { help: "Put it before the match" },
    after: { help: "Put it after the match" },
    ...EDITING,
  },
  examples: [
    "graft add pom.xml /project/properties '<skipTests>true</skipTests>' -i",
    "graft add app.xml //application '<!-- Released -->' --before -i",
  ],
  run(args) {
    const [side, other] = (["before", "after"] as const).filter((flag) => args.has(flag));
    if (other) throw new UsageError("--before cannot go with --after");
    if (args.values[1].trim() === "") throw new UsageError("MARKUP is empty");
    return editFiles(args, (target) => side ? addBeside(target, args, side) : addTo(target, args));
  },
};
