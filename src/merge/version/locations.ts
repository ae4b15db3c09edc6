// Where a node or a value is in its file, and how it is written there.

import { attributesOf, type SourceAttribute } from "../../document/markup.ts";
import type { SourceElement } from "../../document/source_file.ts";
import { COMMENT, DOCTYPE, ENTRY, type Node, TAIL, TEXT, type Value } from "./node.ts";

export interface Location {
  readonly path: string;
  readonly line: number;
}

export function sourceOf({ version, element }: Node): SourceElement {
  return { file: version.file, element: element!.index };
}

export function markupOf({ version, start, end }: Node): string {
  return version.file.text.slice(start, end);
}

export function isAttribute({ name }: Value): boolean {
  return name !== TEXT && name !== TAIL;
}

let written: WeakMap<Node, Map<string, SourceAttribute>> | undefined;

/** An attribute as it is written. One that comes from the DOCTYPE is not. */
export function writtenAttribute({ node, name }: Value): SourceAttribute | undefined {
  const table = (written ??= new WeakMap()).get(node) ?? new Map(
    attributesOf(sourceOf(node)).map((one) => [`${one.localName} ${one.namespace}`, one]),
  );
  return written.set(node, table).get(node)!.get(`${name.localName} ${name.namespace}`);
}

/** The element whose content a node is part of, if it is not beside the root. */
export function elementAround({ parent }: Node): Node | undefined {
  const around = parent?.tag === ENTRY ? parent.parent : parent;
  return around?.element && around;
}

export function locate(node: Node): Location {
  if (node.tag === ENTRY) return locate(node.children[0]);
  const { file } = node.version;
  const element = (node.element ? node : elementAround(node))?.element?.index;
  const { path, line } = file.position(element ?? 0, undefined, node.start);
  if (node.element) return { path, line: line! };
  const step = node.tag === COMMENT ? "comment()" : "processing-instruction()";
  const isDocument = node.parent === undefined || node.tag === DOCTYPE;
  return { path: isDocument ? "/" : `${element === undefined ? "" : path}/${step}`, line: line! };
}

export function locateValue(value: Value): Location {
  const { node, name } = value;
  if (!isAttribute(value)) return locate(name === TAIL ? node.parent! : node);
  const attribute = writtenAttribute(value);
  const { file, element } = sourceOf(node);
  const { path, line } = file.position(
    element,
    attribute?.name ?? name.localName,
    attribute?.start,
  );
  return { path, line: line! };
}
