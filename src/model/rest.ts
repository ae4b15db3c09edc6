import type { XmlNode } from "../tree/nodes.ts";

/** What a `rest()` field keeps. */
export interface Rest {
  /** Attributes that no field names, as written, with the namespace declarations they may need. */
  attributes: Record<string, string>;
  /** Children that no field names. Each is written back where it was; a new one at the field. */
  children: XmlNode[];
  /** What was found on and in the wrappers and value elements of the other fields. */
  inside?: Record<string, Rest>;
}

/** A kept node stood after `count` items of the content's step. `Infinity` means after them all. */
export interface Anchor {
  readonly step: number;
  count: number;
}

let anchors: WeakMap<XmlNode, Anchor> | undefined;

/** Held beside the nodes, so that they stay plain data and can be moved or removed freely. */
export function restAnchors(): WeakMap<XmlNode, Anchor> {
  return anchors ??= new WeakMap();
}

/**
 * The keys in `inside` for a list's items, in turn. They go by value, or by ID for references, so
 * that what was kept stays with its item when the list is edited.
 */
export function itemKeys(field: string): (item: unknown) => string {
  const counts = new Map<string, number>();
  return (item) => {
    const text = typeof item === "object" ? "" : String(item).slice(0, 200);
    const count = (counts.get(text) ?? 0) + 1;
    counts.set(text, count);
    return `${field}=${text}#${count}`;
  };
}
