import { setAttribute, type XmlNode } from "../../../mod.ts";
import { detachAll } from "../../tree/move.ts";
import type { Command } from "../command.ts";
import { editFiles, EDITING, refuseAt, type Target } from "../edit/edit_files.ts";

function removeMatches(target: Target): void {
  const nodes = target.matches.flatMap((match): XmlNode[] => {
    const { item, run } = match;
    if ("root" in item || item === target.tree.value.root) {
      refuseAt(target, match, "Cannot remove the root: a document needs one");
    }
    if (item.type !== "attribute") return run ?? [item];
    setAttribute(item.element, item.name, undefined);
    return [];
  });
  detachAll(nodes);
}

export const remove: Command = {
  name: "remove",
  summary: "Remove an element, an attribute or a comment",
  operands: "FILE... XPATH",
  details: "An element takes along the comments directly above it and at the end of its line.",
  options: EDITING,
  examples: [
    "graft remove pom.xml \"//dependency[artifactId='junit']\" -i",
    "graft remove logo.svg '//comment()' --all",
  ],
  run: (args) => editFiles(args, removeMatches),
};
