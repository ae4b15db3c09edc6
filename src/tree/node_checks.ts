// What the calls that edit a tree ask of their arguments, and how they name them.

import { describe, quote } from "../syntax/display.ts";
import type { AnyNode } from "./nodes.ts";

export const ONLY_REMARKS = "only comments and instructions can stand beside the root";

export function isNode(node: AnyNode): boolean {
  return node?.type === "element"
    ? Array.isArray(node.children)
    : /^(text|cdata|comment|doctype)$/.test(node?.type) && typeof node.text === "string";
}

/** Names a node, or any other value, for a message. */
export function showNode(node: AnyNode): string {
  if (!isNode(node)) return describe(node);
  if (node.type === "element") return `the element ${quote(node.name.raw)}`;
  if (node.type === "doctype") return "a DOCTYPE";
  return node.instruction ? "an instruction" : node.type === "comment" ? "a comment" : "text";
}

/** A search that found nothing gives `undefined`, which must not pass for an edit. */
export function checkNode(node: AnyNode, action: string): void {
  if (!isNode(node)) throw new TypeError(`Cannot ${action} ${describe(node)}: give a tree's node`);
}
