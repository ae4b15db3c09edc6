// Works out, from all the versions, which elements form lists, and what their keys are.

import { GIVEN } from "../../discover/candidate_scopes.ts";
import { isPluralOf, wordsOf } from "../../discover/heuristics.ts";
import type { Tag } from "../../discover/sample.ts";
import { entry } from "../../syntax/grouping.ts";
import type { LinkSource } from "../links/link_source.ts";
import { DOCTYPE, DOCUMENT, ENTRY, type Node, type Version } from "../version/node.ts";
import { type Key, KeySearch } from "./keys.ts";

/** The elements of one name under parents of one name. */
export interface Kind {
  /** Otherwise a parent has only one, which is the same thing whatever it holds. */
  readonly isList: boolean;
  /** Whether a parent may get one from each side. */
  readonly mayRepeat: boolean;
  /** What tells the items of a list apart. */
  readonly key: Key | undefined;
  /**
   * From 1 on, the key's name says that it is one. At 0, it may be a value that is unique by chance.
   * In between, it is made of references.
   */
  readonly keyRank: number;
  /** What a merge must keep unique among siblings. */
  readonly unique: readonly Key[];
}

/** So many parents with exactly one of a kind show that it is no list. */
const ENOUGH_PARENTS = 3;

function isCalledAnItem(tag: Tag, parent: Tag): boolean {
  return /(item|entry|ref|reference)$|^(li|row|p|para)$/i.test(tag.localName) ||
    /^(list|array)$/.test(wordsOf(parent.localName).at(-1) ?? "");
}

function kindOf(isList: boolean, mayRepeat: boolean, key?: Key, unique = key ? [key] : []): Kind {
  return { isList, mayRepeat, key, keyRank: key?.[0].rank ?? 0, unique };
}

export class Kinds {
  readonly #versions: readonly Version[];
  readonly #links: LinkSource;
  readonly #given: readonly string[];
  readonly #nodes = new Map<Tag, Map<Tag, Node[]>>();
  readonly #kinds = new Map<readonly Node[], Kind>();

  /** `given` are the selectors of the places that the user calls keys. */
  constructor(versions: readonly Version[], links: LinkSource, given: readonly string[]) {
    this.#versions = versions;
    this.#links = links;
    this.#given = given;
    for (const { nodes } of versions) nodes.forEach((parent) => this.#noteChildren(parent));
  }

  #noteChildren({ tag, children }: Node): void {
    if (children.length === 0) return;
    const byTag = entry(this.#nodes, tag, () => new Map());
    for (const child of children) entry(byTag, child.tag, () => []).push(child);
  }

  of(node: Node): Kind {
    // A merge may bring a renamed parent and a new child together for the first time.
    const nodes = this.#nodes.get(node.parent!.tag)?.get(node.tag) ?? [node];
    return entry(this.#kinds, nodes, () => this.#study(nodes));
  }

  #study(nodes: readonly Node[]): Kind {
    const [first] = nodes;
    const [tag, around] = [first.tag, first.parent!.tag];
    if (tag === ENTRY) {
      return kindOf(true, true, [{ name: first.children[0].tag, isChild: true, rank: GIVEN }]);
    }
    if (tag === DOCTYPE || first.element && around === DOCUMENT) return kindOf(false, false);
    if (!first.element) return kindOf(true, true);
    const search = new KeySearch(nodes, this.#given);
    const { named, named: [key] } = search;
    const declared = this.#links.isInList(first);
    const inBase = nodes.filter(({ version }) => version === this.#versions[0]).length;
    const seemsList = tag === around || isPluralOf(around.localName, tag.localName) ||
      key?.[0].rank === GIVEN || inBase < ENOUGH_PARENTS && isCalledAnItem(tag, around);
    const isList = search.repeats || (declared ?? seemsList);
    const hasIds = nodes.filter(({ id }) => id).length * 2 > nodes.length;
    const mayRepeat = isList ||
      declared === undefined && (hasIds || !!key && inBase < ENOUGH_PARENTS);
    // Two people may have one name if they have IDs, unless the name is what serves as the ID.
    const hasOwnIds = hasIds && nodes.some(({ id }) => id?.isAlwaysUnique);
    if (key || hasOwnIds || !isList) {
      const unique = named.filter((one) => one[0].rank > 1 || one === key && !hasOwnIds);
      return kindOf(isList, mayRepeat, key, unique);
    }
    const [unnamed, unique] = search.unnamed();
    return kindOf(true, true, unnamed, unique ? [unique] : []);
  }
}
