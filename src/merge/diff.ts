import type { XmlInput } from "../syntax/options.ts";
import { changesIn } from "./changes.ts";
import { Comparison } from "./comparison.ts";
import { keepMergingShapes } from "./idle_instances.ts";
import type { Change, DiffOptions } from "./types.ts";

/**
 * Lists the changes from one version of a document to another, in document order. Elements are
 * matched as `merge` matches them. Layout, quotes, prefixes and the order of attributes are no
 * change. Throws an `XmlError` if a version is not XML.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { diff } from "@graft/xml/merge";
 *
 * const changes = diff(
 *   '<family><member id="m1" name="Ann" born="1950"/></family>',
 *   "<family>\n  <member name='Ann' id='m1' born='1951'/>\n</family>",
 * );
 * assertEquals(changes, [{
 *   kind: "set",
 *   path: "/family/member/@born",
 *   line: 2,
 *   id: "m1",
 *   label: "Ann",
 *   before: "1950",
 *   after: "1951",
 * }]);
 * ```
 */
export function diff(before: XmlInput, after: XmlInput, options: DiffOptions = {}): Change[] {
  keepMergingShapes();
  return changesIn(new Comparison({ before, after }, options).match()).map(({ change }) => change);
}
