// Finds the objects that are written in full where they first occur, and as a reference after that.

import type { SharedSource } from "../codegen/description.ts";
import { groupBy } from "../syntax/grouping.ts";
import type { Links, Reference } from "../discover/link.ts";
import { type Datum, type Element, isEmpty, isNil, isXsi, type Tag } from "../discover/sample.ts";

export interface Sharing {
  /** The name that stands for all those that these objects go by. */
  readonly kind: Tag;
  /** Objects that are referred to by path have none. */
  readonly id: Tag | undefined;
  readonly ref: Tag;
  readonly source: SharedSource;
}

type ByName = ReadonlyMap<Tag, readonly Element[]>;

/** Whether an element says nothing but that it is an earlier one. */
function isPlaceholder(datum: Datum, { references, ids }: Links): boolean {
  const { element, text } = datum;
  const [{ target, link } = {} as Partial<Reference>] = references.get(datum)!;
  return target !== undefined && target.index < element.index && target.sample === element.sample &&
    (link!.form === "element path" || link!.prefix + ids.get(target)?.text === text) &&
    isEmpty(element) &&
    element.attributes.every((other) => other === datum || isXsi(other.attribute, "nil"));
}

/** The names that one object goes by are those of one kind. */
function familiesOf(references: readonly Reference[]): Set<Set<Tag>> {
  const families = new Map<Tag, Set<Tag>>();
  for (const { target, datum } of references) {
    const pair = [target!.tag, datum.element.tag];
    const family = new Set(pair.flatMap((tag) => [...families.get(tag) ?? [tag]]));
    for (const tag of family) families.set(tag, family);
  }
  return new Set(families.values());
}

/** Where objects have one home and are only mentioned elsewhere, plain references say it better. */
function standsEitherWay(all: Element[], family: Set<Tag>, placeholders: Set<Element>): boolean {
  const homes = groupBy(all, ({ parent }) => parent && (family.has(parent.tag) || parent.tag));
  return [...homes.values()].some((elements) =>
    new Set(elements.map((element) => placeholders.has(element))).size > 1
  );
}

/** Whether one name has both forms. Otherwise the empty elements may be plain links after all. */
function hasBothForms(full: Element[], all: Element[], placeholders: Set<Element>): boolean {
  const names = new Set(full.map(({ tag }) => tag));
  return all.some((element) => placeholders.has(element) && names.has(element.tag));
}

/** The families of names that share objects through one attribute, whose values are `data`. */
function* sharedThrough(
  data: readonly Datum[],
  links: Links,
  byName: ByName,
  isLoose: boolean,
): Generator<[Set<Tag>, Sharing]> {
  const ref = data[0].attribute!;
  const isByPath = links.linkOf.get(data[0])!.form === "element path";
  // No other field can follow such a path, so a name that says more does not spoil the others.
  const groups = isByPath ? [...groupBy(data, ({ element }) => element.tag).values()] : [data];
  const references = groups.filter((group) => group.every((datum) => isPlaceholder(datum, links)))
    .flat().map((datum) => links.references.get(datum)![0]);
  if (references.length === 0) return;
  const { prefix } = references[0].link;
  const id = isByPath ? undefined : links.ids.get(references[0].target!)?.attribute;
  if (!isByPath && (!id || references.some(({ link }) => link.prefix !== prefix))) return;
  const source = id ? { id, ref, prefix: prefix || undefined } : { byPath: ref };
  const placeholders = new Set(references.map(({ datum }) => datum.element));
  for (const family of familiesOf(references)) {
    const all = [...family].flatMap((tag) => byName.get(tag)!).filter((one) => !isNil(one));
    const full = all.filter((element) => !placeholders.has(element));
    const roots = new Set(all.filter(({ parent }) => !parent).map(({ tag }) => tag));
    const fit = full.every((element) =>
      (isByPath || links.ids.get(element)?.attribute === id) &&
      element.attributes.every(({ attribute }) => attribute !== ref)
    );
    const isShown = isByPath || standsEitherWay(all, family, placeholders) &&
        (!isLoose || hasBothForms(full, all, placeholders));
    if (fit && roots.size <= 1 && isShown) {
      yield [family, { kind: [...roots][0] ?? full[0].tag, id, ref, source }];
    }
  }
}

/** How the elements of each name are shared, if they are. */
export function findSharing(links: Links, byName: ByName, isLoose: boolean): Map<Tag, Sharing> {
  const shared = new Map<Tag, Sharing>();
  const referring = [...links.references.keys()].filter(({ attribute }) => attribute);
  for (const data of groupBy(referring, ({ attribute }) => attribute).values()) {
    for (const [family, sharing] of sharedThrough(data, links, byName, isLoose)) {
      if ([...family].some((tag) => shared.has(tag))) continue;
      for (const tag of family) shared.set(tag, sharing);
    }
  }
  return shared;
}
