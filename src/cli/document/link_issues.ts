// Turns dangling and duplicate IDs into located issues.

import {
  namespace,
  type ParseOptions,
  type XmlIssue,
  type XmlPosition,
  XmlReader,
} from "../../../mod.ts";
import { type Links, type Reference, referencesOf } from "../../discover/link.ts";
import { holderOf } from "../../discover/places.ts";
import { groupBy } from "../../syntax/grouping.ts";
import { trim } from "../../syntax/characters.ts";
import { type Datum, spell } from "../../discover/sample.ts";
import type { Scope } from "../../discover/scope.ts";
import { nameOf } from "../files/errors.ts";
import { didYouMean } from "../terminal/suggest.ts";
import { shorten } from "../terminal/text.ts";

/** Looking for a near miss compares with every ID, so only this many comparisons are made. */
const MOST_COMPARISONS = 100_000;

/** Reads the document again, since working out every position would slow the usual, clean case. */
export function locate(
  data: Datum[],
  bytes: Uint8Array,
  options: ParseOptions,
): Map<Datum, XmlPosition> {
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
function nearMiss({ id, datum }: Reference, scope: Scope): string {
  const alike = Array.from(scope.ids.values(), ({ text }) => trim(text)).filter((other) =>
    (id.length >= 12 || other.toLowerCase() === id.toLowerCase()) &&
    scope.find(datum.element, other)
  );
  return didYouMean(id, alike, (other) => `"${shorten(other, 80)}"`);
}

function reasonFor({ link, file, lacksFile, id }: Reference): string {
  if (lacksFile) return "its file is not among those given; give it too, or mend the link";
  if (file !== undefined) {
    return `no element in ${nameOf(file)} has this ${id.includes("#/") ? "path" : "ID"}`;
  }
  if (link.form !== "id") return "no element has this path";
  const { places, extent: { within } } = link.scope;
  const holders = new Set(places.map(({ holder }) => spell(holder)));
  const kind = holders.size === 1 ? spell(places[0].holder) : "element";
  return `no ${kind} ${within ? `in this ${spell(within)} ` : ""}has this ID`;
}

/** An issue, with the ID or address that it is about. */
export interface LinkFault {
  readonly id: string;
  readonly issue: XmlIssue;
}

/** The faults among one document's links, in document order. */
export function linkFaults(links: Links, bytes: Uint8Array, options: ParseOptions): LinkFault[] {
  const dangling = referencesOf(links).filter(({ target }) => target === undefined);
  const repeats = links.duplicates;
  const at = locate([...dangling.map(({ datum }) => datum), ...repeats.flat()], bytes, options);
  let comparisons = 0;
  const faults: LinkFault[] = [
    ...dangling.map((reference): LinkFault => {
      const { id, datum, link, file, lacksFile } = reference;
      const isCheap = link.form === "id" && file === undefined && !lacksFile &&
        (comparisons += link.scope.ids.size) <= MOST_COMPARISONS;
      const reason = reasonFor(reference) + (isCheap ? nearMiss(reference, link.scope) : "");
      const message = `Cannot resolve reference "${shorten(id, link.form === "id" ? 80 : 200)}": `;
      return {
        id,
        issue: { code: "dangling-reference", message: message + reason, ...at.get(datum)! },
      };
    }),
    ...repeats.map(([again, first]): LinkFault => {
      const { line, column } = at.get(first)!;
      const message = `Cannot use the ID "${shorten(trim(again.text), 80)}" again: ` +
        `the ${spell(holderOf(first).tag)} at line ${line}, column ${column} has it`;
      return { id: trim(again.text), issue: { code: "duplicate-id", message, ...at.get(again)! } };
    }),
  ];
  return faults.sort(({ issue: a }, { issue: b }) => a.line! - b.line! || a.column! - b.column!);
}
