// Writes a merged tree, reads the text back, and sees to it that its paths lead where they should.

import { XmlError } from "../../syntax/error.ts";
import { isCopy, type Tree } from "../combine/build.ts";
import type { Comparison } from "../comparison.ts";
import { withPaths } from "../links/link_source.ts";
import type { Node, Reference, Value, Version } from "../version/node.ts";
import { printTree } from "./print.ts";

export interface Printed {
  readonly text: string;
  readonly version: Version;
  /** The paths of the sides that lead elsewhere in it, or nowhere. */
  readonly misdirected: readonly Reference[];
}

/** A path in a merged document that needs another spelling. */
interface Wrong {
  readonly node: Node;
  readonly value: Value;
  readonly reference: Reference;
  readonly path: string | undefined;
}

function printAndRead(comparison: Comparison, tree: Tree): [string, Version] {
  const text = printTree(comparison, tree);
  const elements = tree.nodes.filter(({ element }) => element);
  const version = comparison.readBack(
    text,
    elements.map((node) => isCopy(node) ? node : undefined),
  );
  if (version.nodes[0].exactHash === tree.nodes[0].exactHash) return [text, version];
  const message = "written out, the changes of both sides would be read as other content";
  throw new XmlError([{ code: "not-editable", message, path: "/" }]);
}

/** The text has the content of the tree, so the nodes of the two are in step. */
function wrongPaths(comparison: Comparison, tree: Tree, version: Version): Wrong[] {
  if (!comparison.hasPaths) return [];
  comparison.links.linkPaths(version);
  const inText = new Map(tree.nodes.map(({ match }, i) => [match, version.nodes[i]]));
  return tree.nodes.flatMap((node, i) =>
    node.values.flatMap((value) =>
      (value.paths ?? []).flatMap((reference, n) => {
        if (!reference.target) return [];
        const found = version.nodes[i].value(value.name)!.paths?.[n];
        const target = inText.get(reference.target.match);
        // XStream reads a path only back to what it has passed.
        const isBack = ({ id, value, target }: Reference): boolean =>
          id.startsWith(".") && target!.start < value.node.start;
        const isOnTime = !target || !isBack(reference) || target.start < version.nodes[i].start;
        if (target && found?.target === target && isOnTime) return [];
        const path = target && found && isOnTime
          ? comparison.links.spell(found, target)
          : undefined;
        return [{ node, value, reference, path }];
      })
    )
  );
}

/** Throws an `XmlError` if the tree cannot be written in the form of ours. */
export function printChecked(comparison: Comparison, tree: Tree): Printed {
  let [text, version] = printAndRead(comparison, tree);
  let wrong = wrongPaths(comparison, tree, version);
  const paths = new Map(wrong.map(({ reference, path }) => [reference, path]));
  if (wrong.some(({ path }) => path)) {
    for (const { node, value } of wrong) {
      if (!node.values.includes(value)) continue;
      const text = withPaths(value, (reference) => paths.get(reference));
      const exactHash = comparison.hasher.ofText(value.name, text);
      const respelled = { ...value, text, exactHash, isRespelled: true };
      node.values = node.values.map((one) => one === value ? respelled : one);
    }
    [text, version] = printAndRead(comparison, tree);
    wrong = wrongPaths(comparison, tree, version);
  }
  return { text, version, misdirected: wrong.map(({ reference }) => reference) };
}
