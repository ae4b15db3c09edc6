// Finds the places that refer by path, and tells them from XPath queries and file names.

import { groupBy } from "../syntax/grouping.ts";
import { wordsOf } from "./heuristics.ts";
import type { PathLink, Reference } from "./link.ts";
import { ELEMENT_PATH, FEATURE_PATH, PathWalker, stepNameFor } from "./path_steps.ts";
import type { Place } from "./places.ts";
import { type Datum, type Element, isEmpty, type Samples } from "./sample.ts";
import { itemsOf } from "./spellings.ts";

/** A place's link, with the references of each of its values in turn. */
export interface PathPlace {
  readonly link: PathLink;
  readonly references: readonly (readonly Reference[])[];
}

/** Whether no query, route or file name is spelled so: `#//a`, or a step such as `@books.0`. */
export function isSurelyFeaturePath(item: string): boolean {
  return /^#\/\/.|^#?\/\d*\/(.*\/)?@[^/]+\.\d+(\/|$)/.test(item) &&
    FEATURE_PATH.test(item.replace(/^#/, ""));
}

function featurePathsIn({ text }: Datum): string[] {
  if (!/(^|\s)#?\//.test(text)) return [];
  const items = text.split(/[ \t\r\n]+/).filter(Boolean);
  const isPath = (item: string): boolean => FEATURE_PATH.test(item.replace(/^#/, ""));
  // Beside its paths, a list may have links to other files, each perhaps after its type.
  return items.every((item) => isPath(item) || /[#:]/.test(item)) ? items.filter(isPath) : [];
}

function featurePaths(places: readonly Place[], roots: Element[], walker: PathWalker): PathPlace[] {
  const spelled = places.filter((place) => place.has("/")).map((
    place,
  ) => ({ place, items: place.data.flatMap(featurePathsIn) }))
    .filter(({ items }) => items.length > 0);
  const isHabit = spelled.some(({ items }) => items.some(isSurelyFeaturePath));
  const stepName = stepNameFor(roots, spelled.flatMap(({ items }) => items));
  return spelled.flatMap(({ place, items }) => {
    const link: PathLink = {
      form: "feature path",
      place,
      prefix: items[0].startsWith("#") ? "#" : "",
      suffix: "",
      isList: place.data.some((datum) => itemsOf(datum, true).length > 1),
      stepName: items.some((item) => /^#?\/\d*\/(.*\/)?[^@/][^/]*(\/|$)/.test(item))
        ? stepName
        : undefined,
    };
    const references = place.data.map((datum) =>
      featurePathsIn(datum).map((item): Reference => {
        const path = item.replace(/^#/, "");
        const target = walker.byFeatures(roots[datum.element.sample], path, stepName);
        return { datum, id: item.slice(item[0] === "#" ? link.prefix.length : 0), link, target };
      })
    );
    // `/` and `//@owner` are paths only if they all lead somewhere, among others that surely are.
    const areFound = references.flat().every(({ target }) => target) &&
      items.length >= place.data.length / 2;
    const isMarked = isHabit || items.every((item) => /^#\/|^\/\/@/.test(item));
    return items.some(isSurelyFeaturePath) || areFound && isMarked ? [{ link, references }] : [];
  });
}

/** One attribute marks every later occurrence of an object, on an element with no content. */
function elementPaths(places: readonly Place[], roots: Element[], walker: PathWalker): PathPlace[] {
  const named = places.filter(({ attribute }) =>
    attribute && /^(ref|reference)$/.test(wordsOf(attribute.localName).at(-1) ?? "")
  );
  const isPath = ({ element, text }: Datum): boolean => ELEMENT_PATH.test(text) && isEmpty(element);
  return [...groupBy(named, ({ attribute }) => attribute).values()].flatMap((alike) => {
    const data = alike.flatMap(({ data }) => data);
    if (data.filter(isPath).length <= data.length / 2) return [];
    const found = alike.map((place): PathPlace => {
      const link: PathLink = { form: "element path", place, prefix: "", suffix: "", isList: false };
      const references = place.data.map((datum) => {
        const { element, text: id } = datum;
        const target = isPath(datum)
          ? walker.byElements(roots[element.sample], element, id)
          : undefined;
        return [{ datum, id, link, target }];
      });
      return { link, references };
    });
    const all = found.flatMap(({ references }) => references.flat());
    const isNearMiss = ({ datum: { element }, id }: Reference): boolean =>
      id.includes("[") && ELEMENT_PATH.test(id) && (id.startsWith("..") ||
        id.split("/")[1] === roots[element.sample].tag.localName);
    const likely = all.filter((reference) => reference.target || isNearMiss(reference));
    return likely.length >= all.length / 2 ? found : [];
  });
}

/** Those of the places whose values are paths, with where each leads. */
export function findPaths(places: readonly Place[], samples: Samples): Map<Place, PathPlace> {
  const [roots, walker] = [samples.documents.map(([root]) => root), new PathWalker()];
  const found = [...featurePaths(places, roots, walker), ...elementPaths(places, roots, walker)];
  return new Map(found.map((one) => [one.link.place, one]));
}
