// Hands the differences between a tree and its snapshot to the splicer.

import { refuse, refuseInEntity, type SourceFile } from "../../document/source_file.ts";
import { ChildPrinter } from "../../document/splice/children.ts";
import type { Piece } from "../../document/splice/element.ts";
import { layOut } from "../../document/splice/layout.ts";
import { spliceFile } from "../../document/splice/splice.ts";
import { spliceText } from "../../document/splice/text.ts";
import { isNode, showNode } from "../../tree/node_checks.ts";
import type { XmlDocument } from "../../tree/nodes.ts";
import { TreeArrangement } from "./arrangement.ts";
import type { BesideRoot } from "./beside_root.ts";
import { editFor, type NodeEdit, TreeSplice } from "./node_edit.ts";
import type { Snapshot } from "./snapshot.ts";
import { StartTag } from "./start_tag.ts";

function spliceElement(element: TreeSplice): Piece<NodeEdit>[] {
  const { file, original } = element;
  const tag = new StartTag(element);
  const { scope } = tag.declarations;
  const arrangement = new TreeArrangement(element);
  const hasText = element.hasText = arrangement.hasText;
  // An entity's reference is copied, so its prefixes must mean what they meant.
  if (original && scope !== file.scopeIn(original.element)) {
    const inEntity = arrangement.nodes.find(({ element: at }) =>
      at >= 0 && file.index.isInEntity(at)
    );
    if (inEntity) refuseInEntity({ file, element: inEntity.element });
  }
  const printer = new ChildPrinter<NodeEdit>(element, scope, !hasText);
  const content = hasText
    ? spliceText(element, arrangement, printer, arrangement.textEdit)
    : layOut(element, arrangement, printer);
  return tag.around(content, hasText);
}

/** The text of a file with the edits that its tree has had. */
export function saveTree(
  file: SourceFile,
  snapshot: Snapshot,
  besideRoot: BesideRoot,
  document: XmlDocument,
): string {
  const root = document?.root;
  if (root?.type !== "element") {
    throw new TypeError("Cannot save the value: give a document, whose root is an element");
  }
  const changed = snapshot.changedIn(root, (node, near = snapshot.of(root)) => {
    const place = near ?? { file, element: 0 };
    if (isNode(node) && node.type === "element") {
      refuse(place, "Cannot write an element inside itself", "cycle");
    }
    refuse(
      place,
      `Cannot write ${showNode(node)}: it is not a node of an element`,
      "invalid-value",
    );
  });
  const changes = { snapshot, changed };
  return spliceFile<NodeEdit>(
    file,
    editFor(changes, root, undefined, snapshot.of(root)?.element !== 0),
    (printer, pending) => spliceElement(new TreeSplice(changes, printer, pending)),
    ...besideRoot.textsFor(document),
  );
}
