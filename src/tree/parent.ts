import { PrivateFieldHost } from "../syntax/private_field_host.ts";
import type { AnyNode, XmlElement, XmlTree } from "./nodes.ts";

/**
 * Keeps a node's parent in a private field, so that trees stay plain data. Of several parents, it is
 * the one that the node was first put in, or last found in.
 */
export class Parent extends PrivateFieldHost {
  #parent: XmlTree | undefined;
  #first: XmlTree | undefined;

  static of(node: AnyNode): XmlTree | undefined {
    return #parent in node ? (node as Parent).#parent : undefined;
  }

  /** Whether a node was read or first put in this element. */
  static wasFirst(element: XmlElement | undefined, node: AnyNode): boolean {
    return element !== undefined && #first in node && (node as Parent).#first === element;
  }

  /** The parent, unless that is a document. */
  static elementOf(node: AnyNode): XmlElement | undefined {
    const parent = Parent.of(node);
    return parent && "root" in parent ? undefined : parent;
  }

  /** For a node that has just been read. The checks in `set` would add a tenth to reading. */
  static setFirst(node: AnyNode, parent: XmlTree): void {
    const host = new Parent(node);
    host.#parent = host.#first = parent;
  }

  static set(node: AnyNode, parent: XmlTree | undefined): void {
    if (!(#parent in node) && Object.isExtensible(node)) new Parent(node);
    if (!(#parent in node)) return;
    (node as Parent).#parent = parent;
    (node as Parent).#first ??= parent;
  }
}

/** The element, and then those around it. It stops short where they contain each other. */
export function ancestry(element: XmlElement | undefined): Set<XmlElement> {
  const found = new Set<XmlElement>();
  for (; element && !found.has(element); element = Parent.elementOf(element)) found.add(element);
  return found;
}
