// The paths of XStream: `../../accounts/account[2]`, from the element that refers.

import { quote } from "../../syntax/display.ts";
import { splitName } from "../../syntax/namespace.ts";
import type { ElementTree } from "./element_tree.ts";

/** The element that a relative or absolute path leads to, or the reason why there is none. */
export function followPath(tree: ElementTree, from: number, path: string): number | string {
  const steps = path.split("/");
  let node = from;
  if (path.startsWith("/")) {
    if (!tree.isWhole) return "an absolute path cannot be followed in a record";
    const [, first] = steps.splice(0, 2);
    node = tree.root;
    if (splitName(first.replace(/\[1]$/, ""))[1] !== tree.nameOf(node)) {
      return `the root is not ${quote(first)}`;
    }
  }
  for (const step of steps) {
    if (step === ".") continue;
    if (step === "..") {
      if (node === tree.root) return `it leads out of the ${tree.isWhole ? "document" : "record"}`;
      node = tree.parentOf(node);
      continue;
    }
    const [, name = "", place = 1] = /^([^[]+)(?:\[(\d+)])?$/.exec(step) ?? [];
    const next = tree.siblings.named(node, splitName(name)[1])[+place - 1];
    if (next === undefined) return `the element ${quote(tree.nameOf(node))} has no ${quote(step)}`;
    node = next;
  }
  return node;
}

/** The shortest path between two elements. It takes time in proportion to its length. */
export function pathBetween(tree: ElementTree, from: number, to: number): string {
  const up: string[] = [];
  const down: string[] = [];
  while (from !== to) {
    if (tree.depthOf(from) > tree.depthOf(to)) {
      up.push("..");
      from = tree.parentOf(from);
    } else {
      down.push(tree.stepTo(to).slice(1));
      to = tree.parentOf(to);
    }
  }
  return up.concat(down.reverse()).join("/");
}
