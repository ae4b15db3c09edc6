// What the splicer is told of the nodes of a tree.

import { refuse, type SourceElement } from "../../document/source_file.ts";
import { type Edit, ElementSplice, type Pending } from "../../document/splice/element.ts";
import type { Printer } from "../../document/splice/printer.ts";
import { XmlError } from "../../syntax/error.ts";
import type { XmlElement, XmlNode } from "../../tree/nodes.ts";
import { markupOfNode } from "../../tree/write.ts";
import type { Original, Snapshot } from "./snapshot.ts";

/** What one save knows of the whole tree. */
export interface Changes {
  readonly snapshot: Snapshot;
  readonly changed: ReadonlySet<XmlElement>;
}

export interface NodeEdit extends Edit {
  readonly node: XmlNode;
  readonly source: Original | undefined;
  readonly parent: TreeSplice | undefined;
  /** Whether it is new in its parent, or has another place there. */
  readonly arrives: boolean;
  /** Whether the comments that its source has stand beside it as they did. */
  hasItsComments?: boolean;
}

/** A comment or an instruction as it is written. The emitter knows what they cannot hold. */
export function remarkMarkup(node: XmlNode, near: SourceElement): string {
  try {
    return markupOfNode(node);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    refuse(near, error.issues[0].message, error.code);
  }
}

export function editFor(
  { snapshot, changed }: Changes,
  node: XmlNode,
  parent: TreeSplice | undefined,
  arrives: boolean,
): NodeEdit {
  const original = snapshot.of(node);
  // What came from an entity has no text of its own to bring along.
  const source = arrives && original?.file.index.isInEntity(original.element)
    ? undefined
    : original;
  const isUnchanged = source !== undefined && !changed.has(node as XmlElement);
  if (node.type === "element" || !arrives) return { node, source, isUnchanged, parent, arrives };
  const markup = node.type === "cdata"
    ? parent!.printer.cdata(node.text)
    : remarkMarkup(node, parent!.printer.at);
  return { node, source, isUnchanged, parent, arrives, markup };
}

/** An element of a tree on its way into the saved text. */
export class TreeSplice extends ElementSplice {
  /** The tree knows which declarations its elements need, also after one has been changed. */
  override bringsDeclarations = false;
  readonly changes: Changes;
  readonly node: XmlElement;
  readonly original: Original | undefined;
  readonly parent: TreeSplice | undefined;
  /** Whether it or an element around it has arrived. */
  readonly isMoved: boolean;
  /** Whether white space in it is data. It is set before its children are spliced. */
  hasText = false;

  constructor(changes: Changes, printer: Printer, pending: Pending<NodeEdit>) {
    super(printer, pending);
    const { node, source, parent, arrives } = pending.edit!;
    this.changes = changes;
    this.node = node as XmlElement;
    this.original = source;
    this.parent = parent;
    this.isMoved = arrives || !!parent?.isMoved;
    const space = this.node.attributes["xml:space"];
    this.isVerbatim = space === undefined ? !!parent?.isVerbatim : space === "preserve";
  }

  editFor(child: XmlNode, arrives: boolean): NodeEdit {
    return editFor(this.changes, child, this, arrives);
  }
}
