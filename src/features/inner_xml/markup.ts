// Between an element's nodes and their markup. `uri` is the default namespace that both assume.

import { Emitter } from "../../syntax/print/emitter.ts";
import { parseFragment } from "../../tree/fragment.ts";
import type { XmlNode } from "../../tree/nodes.ts";
import { writeNode } from "../../tree/write.ts";

/** The nodes, written inside an element named `x`. */
function enclose(uri: string, nodes: readonly XmlNode[]): string {
  const emitter = new Emitter({}, false);
  emitter.start(emitter.tag(uri, "x", undefined, false));
  for (const node of nodes) writeNode(emitter, node);
  emitter.end();
  return emitter.takeLast();
}

export function markupOf(nodes: readonly XmlNode[], uri: string): string {
  const text = enclose(uri, nodes);
  return text.endsWith("/>") ? "" : text.slice(startTag(uri).length, -"</x>".length);
}

function startTag(uri: string): string {
  return `${enclose(uri, []).slice(0, -"/>".length)}>`;
}

export function nodesOf(markup: string, uri: string): readonly XmlNode[] {
  return parseFragment(markup, { xmlns: uri });
}
