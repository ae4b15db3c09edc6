// Writes untyped nodes among a model's own content.

import type { Content, Slot } from "../../plan/slot.ts";
import type { WriteSession } from "../../session/write_session.ts";
import { quote } from "../../syntax/display.ts";
import { declarationName } from "../../syntax/namespace.ts";
import { descendants, type XmlNode } from "../../tree/nodes.ts";
import { writeNode } from "../../tree/write.ts";

/** Refuses an element that one of the content's fields would take on reading. */
export function checkUnclaimed(
  { emitter }: WriteSession,
  node: XmlNode,
  content: Content,
  order?: { keeps(slot: Slot): boolean },
): void {
  if (node?.type !== "element") return;
  const { raw, local, prefix = "", uri } = node.name;
  const namespace = uri ?? node.attributes[declarationName(prefix)] ??
    emitter.prefixes.bindings.lookup(prefix) ?? "";
  const slot = (content.children.get(local, namespace) ?? content.anyNameIn(namespace))?.slot;
  if (slot === undefined || order?.keeps(slot)) return;
  const taker = slot.key ? `the field "${slot.key}"` : "a wrapper";
  emitter.fail("invalid-value", `Cannot write the untyped ${quote(raw)}: ${taker} would read it`);
}

/** Writes a node. Its attributes may hold IDs that the model does not know of, and new ones avoid. */
export function writeUntyped({ emitter, ids }: WriteSession, node: XmlNode): void {
  writeNode(emitter, node);
  if (node.type !== "element") return;
  for (const inner of descendants(node)) {
    if (inner.type !== "element") continue;
    for (const value of Object.values(inner.attributes)) ids.reserve(value);
  }
}
