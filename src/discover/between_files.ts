// Follows references from one file into the others that were given with it.

import { trim } from "../syntax/characters.ts";
import type { AllFiles } from "./absent_files.ts";
import { ALL_DOCUMENTS } from "./extents.ts";
import { compare } from "./find_links.ts";
import { entry, groupBy } from "../syntax/grouping.ts";
import { isReferenceName, matchesByChance } from "./heuristics.ts";
import type { Link, Links, Reference } from "./link.ts";
import { FEATURE_PATH, PathWalker, stepNameFor } from "./path_steps.ts";
import { isSurelyFeaturePath } from "./paths.ts";
import { holderOf, type Place } from "./places.ts";
import type { Datum, Element, Tag } from "./sample.ts";
import { Scope } from "./scope.ts";
import { LinkScorer } from "./scorer.ts";
import { idsIn, isNoneOrExternal, itemsOf } from "./spellings.ts";

export interface File {
  /** As the user gave it. */
  readonly name: string;
  /** What references in it are relative to. */
  readonly url: URL;
  readonly elements: readonly Element[];
}

/** Some files whose links were found together. Their elements' `sample` is their index here. */
export interface FileGroup {
  readonly files: readonly File[];
  readonly links: Links;
}

/** A group whose references can still be added to. */
interface Draft extends FileGroup {
  readonly linkOf: Map<Datum, Link>;
  readonly references: Map<Datum, readonly Reference[]>;
}

/** Files that are merely given together share values by chance more often than one file's parts. */
const ENOUGH_BETWEEN_FILES = 6;

function fullName({ namespace, localName }: Tag): string {
  return `{${namespace}}${localName}`;
}

type Arrival = Pick<Reference, "target" | "file" | "lacksFile">;

/** Finds what `b.xml#p7` and `b.xmi#//@b.0` name. */
class Addresses {
  readonly #files = new Map<string, [File, Links]>();
  readonly #values = new Map<File, Map<string, Element>>();
  readonly #walker = new PathWalker();
  readonly #all: AllFiles | undefined;

  constructor(groups: readonly FileGroup[], all: AllFiles | undefined) {
    this.#all = all;
    for (const { files, links } of groups) {
      for (const file of files) this.#files.set(file.url.href, [file, links]);
    }
  }

  /** The addresses that a value may hold. Where all files are known, `url(b.svg#a)` has one too. */
  itemsOf(datum: Datum): string[] {
    const items = itemsOf(datum, true);
    return this.#all ? items.map((item) => item.replace(/^url\((["']?)(.*)\1\)$/, "$2")) : items;
  }

  /** Gives `undefined` for a file that may be elsewhere, or a fragment that is not understood. */
  follow(item: string, datum: Datum, from: File, isLink: boolean): Arrival | undefined {
    const [, address, fragment] = /^([^\s#]+)#(\S+)$/.exec(item) ?? [];
    if (address === undefined || !URL.canParse(address, from.url.href)) return undefined;
    const url = new URL(address, from.url);
    const [file, links] = this.#files.get(url.href) ?? [];
    if (file === undefined) {
      const lacksFile = isLink && this.#all?.lacks(url, address, fragment, datum.element);
      return lacksFile ? { target: undefined, lacksFile } : undefined;
    }
    const [root] = file.elements;
    if (FEATURE_PATH.test(fragment)) {
      const target = this.#walker.byFeatures(root, fragment, stepNameFor([root], [fragment]));
      return target || isSurelyFeaturePath(`#${fragment}`)
        ? { target, file: file.name }
        : undefined;
    }
    const target = this.#valuesIn(file, links!).get(fragment);
    // A fragment such as `xpointer(/a)` or `page=2` is a query.
    return target || /^[\p{L}\d_.:-]+$/u.test(fragment) ? { target, file: file.name } : undefined;
  }

  /** A file's IDs, and then its other attributes: nothing in it need show which of them is one. */
  #valuesIn(file: File, { ids, linkOf }: Links): Map<string, Element> {
    return entry(this.#values, file, () => {
      const known = file.elements.flatMap((element) => ids.get(element) ?? []);
      const others = file.elements.filter((element) => !ids.has(element))
        .flatMap(({ attributes }) => attributes)
        .filter((datum) => !linkOf.has(datum) && !matchesByChance(datum.text));
      return new Map([...known, ...others].reverse().map((id) => [trim(id.text), holderOf(id)]));
    });
  }
}

function addAddressed(draft: Draft, place: Place, addresses: Addresses): void {
  let link = draft.linkOf.get(place.data[0]);
  for (const datum of place.data.filter(({ text }) => text.includes("#"))) {
    const from = draft.files[datum.element.sample];
    const items = addresses.itemsOf(datum);
    // A sentence may mention a file. A list has only links, each perhaps after its type.
    const isLink = draft.linkOf.has(datum) || items.every((item) => /[#:]/.test(item));
    const found = items.flatMap((id): Reference[] => {
      const address = addresses.follow(id, datum, from, isLink);
      if (address === undefined) return [];
      link ??= { form: "file", place, prefix: "", suffix: "", isList: false };
      return [{ datum, id, link, ...address }];
    });
    if (found.length === 0) continue;
    const own = (draft.references.get(datum) ?? [])
      .filter(({ id }) => !found.some((other) => other.id === id));
    draft.linkOf.set(datum, link!);
    draft.references.set(datum, [...own, ...found]);
  }
}

/**
 * The IDs that other files may refer to by themselves. Where two files have the same ID on the same
 * kind of element, they are separate documents of one format, and each has to be whole.
 */
function commonScopes(groups: readonly FileGroup[]): Scope[] {
  const places = groups.flatMap(({ links }) => links.scopes)
    .filter(({ rank, extent }) => rank > 1 && !extent.within)
    .flatMap(({ places, rank }) => places.map((place) => ({ place, rank })));
  const kinds = groupBy(places, ({ place }) => `${fullName(place.holder)} ${place.name}`);
  return [...kinds.values()]
    .map((alike) => new Scope(alike.map(({ place }) => place), alike[0].rank, ALL_DOCUMENTS))
    .filter(({ repeats }) => repeats.length === 0);
}

/** Resolves bare IDs that their own file lacks. */
class BareIds {
  readonly #scopes: Map<string, Scope[]>;
  readonly #scorer: LinkScorer;
  readonly #fileOf = new Map<Element, File>();
  readonly #isComplete: boolean;

  constructor(groups: readonly FileGroup[], isComplete: boolean) {
    this.#isComplete = isComplete;
    const scopes = commonScopes(groups);
    this.#scopes = groupBy(scopes, ({ places }) => places[0].name);
    this.#scorer = new LinkScorer(scopes);
    for (const { files, links } of groups) {
      for (const element of links.ids.keys()) this.#fileOf.set(element, files[element.sample]);
    }
  }

  /** Mends the references of a place that dangle. */
  mend(draft: Draft, place: Place, link: Link): void {
    if (link.form !== "id" || link.prefix !== "") return;
    const holders = new Set(link.scope.places.map(({ holder }) => fullName(holder)));
    for (const datum of place.data) {
      const references = draft.references.get(datum)!;
      if (references.every(({ target }) => target)) continue;
      const mended = references.map((reference) => {
        const { id } = reference;
        const found = (this.#scopes.get(link.scope.places[0]?.name) ?? [])
          .filter(({ places }) => !matchesByChance(id) || holders.has(fullName(places[0].holder)))
          .flatMap((scope) => scope.find(datum.element, id) ?? []);
        return reference.target || found.length !== 1
          ? reference
          : { ...reference, ...this.#arrive(draft, datum, found[0]) };
      });
      draft.references.set(datum, mended);
    }
  }

  /** Links a place that has no role in its own file, if its name and most of its values agree. */
  add(draft: Draft, place: Place): void {
    const [link] = this.#scorer.candidatesFor(place, false)
      .filter(({ prefix, points, share }) =>
        prefix === "" && points >= ENOUGH_BETWEEN_FILES && share >= 0.5
      )
      .sort(compare);
    if (link === undefined) return;
    const all = place.data.map((datum) =>
      idsIn(datum, link).flatMap((id): Reference[] => {
        const found = link.scope.find(datum.element, id);
        // If more files may exist than were given, a miss needs both the name and the look of a link.
        const isFault = link.isStrict && !isNoneOrExternal(id, datum) && (this.#isComplete ||
          isReferenceName(place.tag.localName) && link.scope.resembles(id));
        if (!found && !isFault) return [];
        return [{ datum, id, link, target: undefined, ...this.#arrive(draft, datum, found) }];
      })
    );
    if (!all.flat().some(({ file }) => file !== undefined)) return;
    for (const [i, datum] of place.data.entries()) {
      draft.linkOf.set(datum, link);
      draft.references.set(datum, all[i]);
    }
  }

  #arrive({ files }: Draft, from: Datum, id: Datum | undefined): Partial<Reference> {
    if (id === undefined) return {};
    const file = this.#fileOf.get(holderOf(id))!;
    const isOwn = file === files[from.element.sample];
    return { target: holderOf(id), file: isOwn ? undefined : file.name };
  }
}

/**
 * Each group's links, with those that lead into another file. With `mayGuess` false, only places
 * that refer already are looked at. With `all`, a link to any other document dangles.
 */
export function linkFiles(
  groups: readonly FileGroup[],
  mayGuess: boolean,
  all?: AllFiles,
): Links[] {
  const areSeveral = groups.flatMap(({ files }) => files).length > 1;
  if (!areSeveral && !all) return groups.map(({ links }) => links);
  const addresses = new Addresses(groups, all);
  const bare = areSeveral ? new BareIds(groups, all !== undefined) : undefined;
  return groups.map(({ files, links }) => {
    const [linkOf, references] = [new Map(links.linkOf), new Map(links.references)];
    const draft: Draft = { files, links, linkOf, references };
    const keys = new Set(links.scopes.flatMap(({ places }) => places));
    for (const place of links.places.filter((place) => !keys.has(place))) {
      const link = linkOf.get(place.data[0]);
      if (link) bare?.mend(draft, place, link);
      else if (mayGuess) bare?.add(draft, place);
      if (link || mayGuess) addAddressed(draft, place, addresses);
    }
    return { ...links, linkOf, references };
  });
}
