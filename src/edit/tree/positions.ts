// Where the nodes of a loaded tree stand in its input.

import { attributesOf, nodesOf } from "../../document/markup.ts";
import type { SourceFile } from "../../document/source_file.ts";
import type { XmlPosition } from "../../syntax/error.ts";
import { entry } from "../../syntax/grouping.ts";
import type { XmlNode } from "../../tree/nodes.ts";
import type { Spans } from "../../tree/parse.ts";
import { type Original, type Snapshot, sourceNodesOf } from "./snapshot.ts";

export class Positions {
  readonly #file: SourceFile;
  readonly #snapshot: Snapshot;
  readonly #spans: Spans;
  /** The offsets of the children of each element that has been asked about. */
  readonly #offsets = new Map<Original, Map<XmlNode, number>>();

  constructor(file: SourceFile, snapshot: Snapshot, spans: Spans) {
    this.#file = file;
    this.#snapshot = snapshot;
    this.#spans = spans;
  }

  of(node: XmlNode, attribute: string | undefined): XmlPosition | undefined {
    const file = this.#file;
    const original = this.#snapshot.of(node);
    if (attribute !== undefined) {
      if (!original?.attributes.has(attribute)) return undefined;
      const written = attributesOf(original).find(({ name }) => name === attribute);
      return file.position(original.element, attribute, written?.start);
    }
    if (original) return file.position(original.element);
    const span = this.#spans.get(node);
    if (span) return { ...file.position(0, undefined, span[0]), path: "/" };
    const parent = this.#snapshot.parentOf(node);
    if (parent === undefined) return undefined;
    const offsets = entry(this.#offsets, parent, () => offsetsIn(parent));
    return file.position(parent.element, undefined, offsets.get(node));
  }
}

/** Where an entity has brought markup there are none, and a node has its element's position. */
function offsetsIn(parent: Original): Map<XmlNode, number> {
  const nodes = nodesOf(parent);
  const places = nodes.length > 0 ? sourceNodesOf(parent, nodes) : undefined;
  let at = -1;
  return new Map(
    places?.map((place, i) => {
      at = place < 0 ? Math.min(at + 1, nodes.length - 1) : place;
      return [parent.children[i], nodes[at].start];
    }),
  );
}
