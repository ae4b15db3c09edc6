// What to call a node in a change or a conflict.

import { Labels } from "../discover/labels.ts";
import type { Datum, Element } from "../discover/sample.ts";
import { shorten } from "../syntax/display.ts";
import { entry } from "../syntax/grouping.ts";
import { valuesOf } from "./match/keys.ts";
import type { Kinds } from "./match/kinds.ts";
import { allReferences, type Node, type Version } from "./version/node.ts";

const LONGEST = 60;

let known: WeakMap<Version, Labels> | undefined;

function labelsOf(version: Version): Labels {
  const ids = new Map<Element, Datum>();
  const references = new Map<Datum, { target?: Element }[]>();
  for (const { holder, value: { datum } } of version.ids.toReversed()) {
    if (datum) ids.set(holder.element!, datum);
  }
  for (const { value: { datum }, target } of allReferences(version)) {
    if (datum) entry(references, datum, () => []).push({ target: target?.element });
  }
  return new Labels({ ids, references });
}

/** The name of an element with an ID, or the key of an item of a list; else `undefined`. */
export function labelOf(node: Node, kinds: Kinds): string | undefined {
  const { id, version, element } = node;
  if (id?.isAlwaysUnique) {
    if (!(known ??= new WeakMap()).has(version)) known.set(version, labelsOf(version));
    return known.get(version)!.of(element!);
  }
  const kind = node.parent && kinds.of(node);
  const values = id ? [id.value] : kind?.isList && kind.key ? valuesOf(node, kind.key) : [];
  return shorten(values.map((value) => value?.text ?? "").join(" "), LONGEST) || undefined;
}
