import { isChosen, type XmlInput } from "../syntax/options.ts";
import { Comparison } from "./comparison.ts";
import { keepMergingShapes } from "./idle_instances.ts";
import { Merger } from "./merger.ts";
import type { Conflict, MergeOptions, MergeResult } from "./types.ts";
import { BASE, OURS, type Side, THEIRS } from "./version/node.ts";

/**
 * Merges the changes that two sides have made to one document. Elements are matched by ID, by key
 * and by content, so no model is needed. The result has the bytes of `ours`, except where `theirs`
 * changed something. Changes that contradict each other, or that together would break a link or
 * repeat an ID, are conflicts. Throws an `XmlError` if a version is not XML.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { merge } from "@graft/xml/merge";
 *
 * const { text, conflicts } = merge(
 *   '<family><member id="ann"/></family>',
 *   '<family><member id="ann"/><member id="bo"/></family>',
 *   '<family><member id="ann" born="1950"/><member id="cy"/></family>',
 * );
 * assertEquals(conflicts, []);
 * assertEquals(
 *   text,
 *   '<family><member id="ann" born="1950"/><member id="bo"/><member id="cy"/></family>',
 * );
 * ```
 */
export function merge(
  base: XmlInput,
  ours: XmlInput,
  theirs: XmlInput,
  options: MergeOptions = {},
): MergeResult {
  const prefersTheirs = isChosen("prefer", options.prefer, "ours", "theirs");
  keepMergingShapes();
  const comparison = new Comparison({ base, ours, theirs }, options);
  const files = comparison.versions.map(({ file }) => file);
  const resultOf = (side: Side, text: string, conflicts: Conflict[]): MergeResult => {
    const file = files[side];
    let bytes: MergeResult["bytes"] | undefined;
    return {
      text: file.encoding.textMark + text,
      // A string may hold characters that the encoding which it declares does not.
      get bytes(): MergeResult["bytes"] {
        return bytes ??= file.encode(text);
      },
      conflicts,
    };
  };
  for (const [side, other] of [[OURS, THEIRS], [THEIRS, OURS]] as const) {
    if (files[other].text === files[BASE].text) return resultOf(side, files[side].text, []);
  }
  const merger = new Merger(comparison.match(), options.prefer && (prefersTheirs ? THEIRS : OURS));
  return resultOf(OURS, merger.run(), merger.conflicts);
}
