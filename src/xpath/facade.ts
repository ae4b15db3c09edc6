// fontoxpath's `IDomFacade`: the calls through which it reads a DOM.

import type { DomNode } from "./dom.ts";

/** A shorter list of children is searched as quickly as it is cut down. */
const FEW = 32;

/**
 * fontoxpath 3.34 orders two nodes by asking for the ancestors of each, and then going through the
 * children of the common one by index, until it meets either. With a plain list, `/a/b/@n` is
 * quadratic: 4.7 s for 20,000 siblings. Everything else reads children with `forEach` or `map`. So
 * by index, a long list shows only the earlier of the two children that were last asked for their
 * parent. Check this when upgrading.
 */
function childrenOf(parent: DomNode, asked: readonly DomNode[] = []): unknown {
  const { children } = parent;
  if (children.length <= FEW || parent.parent === undefined) return children;
  return {
    0: asked[0]?.index < asked[1]?.index ? asked[0] : asked[1],
    length: 1,
    forEach: children.forEach.bind(children),
    map: children.map.bind(children),
  };
}

/** Makes the facade for one evaluation. */
export function newFacade(): unknown {
  const lastAsked = new Map<DomNode, DomNode[]>();
  return {
    getAllAttributes: (node: DomNode) => node.attributes,
    getAttribute: (node: DomNode, name: string) =>
      node.attributes.find(({ nodeName }) => nodeName === name)?.data ?? null,
    getChildNodes: (node: DomNode) => childrenOf(node, lastAsked.get(node)),
    getData: (node: DomNode) => node.data,
    getFirstChild: (node: DomNode) => node.children[0] ?? null,
    getLastChild: (node: DomNode) => node.children.at(-1) ?? null,
    getNextSibling: (node: DomNode) => node.sibling(1),
    getPreviousSibling: (node: DomNode) => node.sibling(-1),
    getParentNode(node: DomNode) {
      const { parent } = node;
      if (parent) lastAsked.set(parent, [node, lastAsked.get(parent)?.[0] ?? node]);
      return parent ?? null;
    },
  };
}
