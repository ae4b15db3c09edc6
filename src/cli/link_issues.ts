// Turns dangling and duplicate IDs into located issues.

import {
  namespace,
  type ParseOptions,
  type XmlIssue,
  type XmlPosition,
  XmlReader,
} from "../../mod.ts";
import { type Links, type Reference, referencesOf } from "../schema/infer/links.ts";
import { holderOf } from "../schema/infer/places.ts";
import { groupBy } from "../schema/infer/grouping.ts";
import { trim } from "../syntax/characters.ts";
import { type Datum, spell } from "../schema/infer/sample.ts";

import { didYouMean } from "./suggest.ts";
import { shorten } from "./terminal.ts";

/** Looking for a near miss compares with every ID, so only this many comparisons are made. */
const MOST_COMPARISONS = 100_000;

/** Reads the document again, since working out every position would slow the usual, clean case. */
function locate(data: Datum[], bytes: Uint8Array, options: ParseOptions): Map<Datum, XmlPosition> {
  const positions = new Map<Datum, XmlPosition>();
  if (data.length === 0) return positions;
  const wanted = groupBy(data, ({ element }) => element.index);
  const reader = new XmlReader(bytes, options);
  for (let index = 0; wanted.size > 0 && reader.next();) {
    if (reader.kind !== "start") continue;
    for (const datum of wanted.get(index) ?? []) {
      const { attribute } = datum;
      const name = attribute && namespace(attribute.namespace)(attribute.localName);
      positions.set(datum, reader.position(name));
    }
    wanted.delete(index++);
  }
  return positions;
}

/** An ID that differs by a slip. Among `m1` to `m9`, any would be as near as the next. */
function nearMiss({ id, link }: Reference): string {
  const ids = [...link.scope.ids.keys()];
  const alike = id.length >= 12 ? ids : ids.filter((key) => key.toLowerCase() === id.toLowerCase());
  return didYouMean(id, alike, (key) => `"${shorten(key, 80)}"`);
}

/** The faults among one document's links, in document order. */
export function linkIssues(links: Links, bytes: Uint8Array, options: ParseOptions): XmlIssue[] {
  const dangling = referencesOf(links).filter(({ target }) => target === undefined);
  const repeats = links.scopes.flatMap(({ repeats }) => repeats);
  const at = locate([...dangling.map(({ datum }) => datum), ...repeats.flat()], bytes, options);
  let comparisons = 0;
  const issues: XmlIssue[] = [
    ...dangling.map((reference): XmlIssue => {
      const { id, datum, link: { scope } } = reference;
      const [{ holder }] = scope.places;
      const kind = scope.places.every((place) => place.holder === holder)
        ? spell(holder)
        : "element";
      const hint = (comparisons += scope.ids.size) <= MOST_COMPARISONS ? nearMiss(reference) : "";
      const message = `Cannot resolve reference "${
        shorten(id, 80)
      }": no ${kind} has this ID${hint}`;
      return { code: "dangling-reference", message, ...at.get(datum)! };
    }),
    ...repeats.map(([again, first]): XmlIssue => {
      const { line, column } = at.get(first)!;
      const message = `Cannot use the ID "${shorten(trim(again.text), 80)}" again: ` +
        `the ${spell(holderOf(first).tag)} at line ${line}, column ${column} has it`;
      return { code: "duplicate-id", message, ...at.get(again)! };
    }),
  ];
  return issues.sort((a, b) => a.line! - b.line! || a.column! - b.column!);
}
