// Finds the element that the user names.

import { type Element, spell } from "../../discover/sample.ts";
import { InputError } from "../command.ts";
import { didYouMean } from "../terminal/suggest.ts";
import { shorten } from "../terminal/text.ts";
import type { Labels } from "../../discover/labels.ts";
import type { Document } from "./open.ts";

/** The element that `--focus` names: by its ID, or else by another value that only it has. */
export function focusOf(wanted: string, { elements, links }: Document, labels: Labels): Element {
  const [, kind, id = wanted] = /^([^=]+)=(.+)$/s.exec(wanted) ?? [];
  const searches: ((element: Element) => boolean)[] = [
    (element) => labels.idOf(element) === wanted,
    (element) => `#${labels.idOf(element)}` === wanted,
    (element) =>
      labels.idOf(element) === id &&
      (spell(element.tag) === kind || element.tag.localName === kind),
    (element) => labels.isTarget(element) && labels.of(element) === wanted,
    (element) => links.ids.has(element) && labels.of(element) === wanted,
    ({ attributes }) =>
      attributes.some((datum) => datum.text === wanted && !links.linkOf.has(datum)),
  ];
  for (const search of searches) {
    const found = elements.filter(search);
    if (found.length === 1) return found[0];
    if (found.length === 0) continue;
    const roles = new Set(
      found.filter((element) => labels.idOf(element)).map((element) =>
        `${spell(element.tag)}=${labels.idOf(element)}`
      ),
    );
    // Elements of one kind with one ID are a fault of the file, which no other spelling could mend.
    if (roles.size === 1 && searches.indexOf(search) < 3) return found[0];
    const some = [...roles].slice(0, 3).map((choice) => `--focus ${shorten(choice, 80)}`);
    const hint = some.length > 0 ? `; try ${some.join(" or ")}` : "";
    throw new InputError(`Cannot focus on "${wanted}": it fits ${found.length} elements${hint}`);
  }
  const hint = didYouMean(wanted, Array.from(links.ids.keys(), (element) => labels.idOf(element)));
  throw new InputError(`Cannot focus on "${wanted}": no element has this ID${hint}`);
}
