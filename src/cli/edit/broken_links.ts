// Finds the links that held before an edit, as `check` sees them, and that it has broken.

import type { XmlIssue } from "../../../mod.ts";
import { linkFiles } from "../../discover/between_files.ts";
import { findLinks, type Overrides } from "../../discover/find_links.ts";
import { type Links, type Reference, referencesOf } from "../../discover/link.ts";
import type { Place } from "../../discover/places.ts";
import { type Datum, type Element, Samples } from "../../discover/sample.ts";
import { trim } from "../../syntax/characters.ts";
import type { Arguments } from "../command.ts";
import { locate } from "../document/link_issues.ts";
import {
  addSample,
  checkSelectors,
  fileOf,
  MOST_HELD,
  overridesOf,
  parseOptionsOf,
} from "../document/open.ts";
import { noteIssues } from "../terminal/issues.ts";
import { counted, note, shorten } from "../terminal/text.ts";

/** A file before and after an edit. */
export interface Edited {
  readonly file: string;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
  /** For each element that it had, in order, its number now, or -1. */
  readonly numbers: readonly number[];
}

/** One version of a file. */
interface Version {
  readonly elements: readonly Element[];
  readonly links: Links;
}

function versionsOf(
  files: readonly Edited[],
  when: "before" | "after",
  args: Arguments,
  overridesFor: (index: number) => Overrides,
): Version[] {
  const groups = files.map((edited, i) => {
    const samples = new Samples();
    addSample(samples, edited.file, edited[when], parseOptionsOf(args));
    const links = findLinks(samples, overridesFor(i));
    return { files: [fileOf(edited.file, samples.documents[0])], links };
  });
  return linkFiles(groups, overridesOf(args).references === undefined)
    .map((links, i) => ({ elements: groups[i].files[0].elements, links }));
}

/** The places that held IDs and references, since an edit may take away the evidence for them. */
function placesIn({ scopes, linkOf }: Links): Overrides {
  const selector = ({ parent, element, attribute }: Place): string =>
    [parent?.localName, element.localName, attribute && `@${attribute.localName}`].join("/");
  const referring = new Set(linkOf.values());
  return {
    ids: scopes.flatMap(({ places }) => places).map(selector),
    references: [...referring].filter(({ form }) => form !== "file").map(({ place }) =>
      selector(place)
    ),
  };
}

/** The value that another version of an element has in the same place. */
function datumIn(element: Element | undefined, { attribute }: Datum): Datum | undefined {
  if (attribute === undefined) return element?.value;
  return element?.attributes.find((other) =>
    other.attribute!.localName === attribute.localName &&
    other.attribute!.namespace === attribute.namespace
  );
}

/** All that could be an element's ID. */
function valuesOf(element: Element | undefined): string | undefined {
  const data = element && [...element.attributes, ...element.children.map(({ value }) => value)];
  return data && JSON.stringify(data.map((datum) => datum?.text));
}

function isPath({ link, id }: Reference): boolean {
  return link.form === "file" ? id.includes("#/") : link.form !== "id";
}

/** What is wrong after the edit and was not before, by the value that is at fault. */
function faultsIn(
  before: Version,
  after: Version,
  nowOf: ReadonlyMap<Element, Element | undefined>,
): [Datum, Omit<XmlIssue, "path">][] {
  const faults: [Datum, Omit<XmlIssue, "path">][] = [];
  const broken = (datum: Datum, { id }: Reference, reason: string): void => {
    const message = `The edit breaks the link "${shorten(id, 200)}": ${reason}`;
    faults.push([datum, { code: "dangling-reference", message }]);
  };
  const thenOf = new Map(before.elements.map((element) => [nowOf.get(element), element]));
  const earlier = (datum: Datum): Datum | undefined => datumIn(thenOf.get(datum.element), datum);
  const isNew = (datum: Datum): boolean => earlier(datum)?.text !== datum.text;

  for (const reference of referencesOf(before.links)) {
    const datum = datumIn(nowOf.get(reference.datum.element), reference.datum);
    if (!reference.target || datum?.text !== reference.datum.text) continue;
    const meant = nowOf.get(reference.target);
    const found = after.links.references.get(datum)?.find(({ id }) => id === reference.id)?.target;
    if (found) {
      if (found !== meant && isPath(reference)) {
        broken(datum, reference, "it leads to another element");
      }
    } else if (isPath(reference) || valuesOf(meant) !== valuesOf(reference.target)) {
      broken(
        datum,
        reference,
        meant ? "it no longer leads to its target" : "its target is removed",
      );
    }
  }
  const links = new Set(before.links.linkOf.values());
  const strict = new Set(
    [...links].filter((link) => link.form !== "id" || link.isStrict).map(({ place }) => place.path),
  );
  for (const reference of referencesOf(after.links)) {
    const { datum, target, link, id } = reference;
    if (target || !isNew(datum)) continue;
    const had = before.links.references.get(earlier(datum)!) ?? [];
    const wasBroken = had.some((old) => old.id === id && !old.target);
    if (wasBroken || had.length === 0 && !strict.has(link.place.path)) continue;
    broken(datum, reference, `no element has this ${isPath(reference) ? "path" : "ID"}`);
  }
  for (const [again] of after.links.duplicates.filter((pair) => pair.some(isNew))) {
    const message = `The edit repeats the ID "${shorten(trim(again.text), 80)}"`;
    faults.push([again, { code: "duplicate-id", message }]);
  }
  return faults;
}

/** Says on standard error which links the edits have broken. */
export function noteBrokenLinks(files: readonly Edited[], args: Arguments): void {
  if (files.length > 1 && files.reduce((sum, { before }) => sum + before.length, 0) > MOST_HELD) {
    note("Links between the files are not followed: they hold over 64 MiB");
    return files.forEach((one) => noteBrokenLinks([one], args));
  }
  const overrides = overridesOf(args);
  const before = versionsOf(files, "before", args, () => overrides);
  checkSelectors(overrides, before.flatMap(({ links }) => links.places));
  if (before.every(({ links }) => links.ids.size + links.references.size === 0)) return;
  const after = versionsOf(files, "after", args, (i) => placesIn(before[i].links));
  const nowOf = new Map(
    before.flatMap(({ elements }, i) =>
      elements.map((element, at) => [element, after[i].elements[files[i].numbers[at]]] as const)
    ),
  );
  let count = 0;
  files.forEach(({ file, after: bytes }, i) => {
    const faults = faultsIn(before[i], after[i], nowOf);
    const positions = locate(faults.map(([datum]) => datum), bytes, parseOptionsOf(args));
    const issues = faults.map(([datum, issue]) => ({ ...issue, ...positions.get(datum)! }));
    noteIssues(file, issues.sort((a, b) => a.line! - b.line! || a.column! - b.column!));
    count += faults.length;
  });
  if (count > 0) note(`The edit leaves ${counted(count, "new fault")}; no link was rewritten`);
}
