// `discover` wants good evidence before it calls a place a link. A merge needs less to be in doubt: one
// side's new value spells the ID or the name of just the element that the other side took away.

import { matchesByChance } from "../../discover/heuristics.ts";
import type { Tag } from "../../discover/sample.ts";
import { entry } from "../../syntax/grouping.ts";
import { valuesOf } from "../match/keys.ts";
import type { Kinds } from "../match/kinds.ts";
import {
  BASE,
  type Node,
  otherSide,
  type Reference,
  type Side,
  type Value,
  type Version,
} from "../version/node.ts";

/** What may stand before a name, as `#`, `tns:` and `@string/` do. */
const PREFIX = /^(#|[\w.-]+:|[@?]\+?\w+\/)?/;

function nameIn(word: string): string {
  return word.trim().replace(PREFIX, "");
}

function wordsIn({ text }: Value): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

export class Mentions {
  readonly #versions: readonly Version[];
  readonly #kinds: Kinds;
  readonly #side: Side;
  /** For each version, the names that the elements of a tag have. */
  readonly #names = new Map<Version, Map<Tag, Set<string>>>();
  readonly #verdicts = new Map<string, boolean>();

  constructor(versions: readonly Version[], kinds: Kinds, side: Side) {
    this.#versions = versions;
    this.#kinds = kinds;
    this.#side = side;
  }

  /** The side's likely links to what the other side has removed or renamed. */
  find(): Reference[] {
    const other = otherSide(this.#side);
    const changed = this.#versions[this.#side].elements.filter(({ match, hash }) =>
      match.nodes[other]?.hash !== hash
    );
    const lost = new Map<string, [Node, Value]>();
    for (const node of changed) {
      const key = node.match.nodes[BASE] && this.#keyOf(node);
      if (!key || key.node.match.nodes[other]?.value(key.name)?.hash === key.hash) continue;
      const name = nameIn(key.text);
      if (!this.#namesOf(this.#versions[other], node.tag).has(name)) lost.set(name, [node, key]);
    }
    const isNew = ({ node, name, hash }: Value): boolean =>
      node.match.nodes[BASE]?.value(name)?.hash !== hash;
    return (lost.size > 0 ? changed : []).flatMap(({ values }) => values.filter(isNew))
      .flatMap((value) =>
        wordsIn(value).flatMap((id) => {
          const [target, key] = lost.get(nameIn(id)) ?? [];
          return target && this.#mayRefer(value, id, target) ? { value, id, target, key } : [];
        })
      );
  }

  #keyOf(node: Node): Value | undefined {
    if (node.id) return node.id.value;
    const { key, keyRank } = this.#kinds.of(node);
    return keyRank >= 1 ? valuesOf(node, key!)[0] : undefined;
  }

  #namesOf(version: Version, tag: Tag): Set<string> {
    return entry(entry(this.#names, version, () => new Map()), tag, () => {
      const keys = version.elements.flatMap((node) => node.tag === tag && this.#keyOf(node) || []);
      return new Set(keys.map(({ text }) => nameIn(text)));
    });
  }

  /** Whether most words of the value's place that are spelled alike name such elements. Numbers all must. */
  #mayRefer({ node, name }: Value, word: string, target: Node): boolean {
    const holders = [node, node.parent!].filter(({ element }) => element);
    if (holders.some((holder) => this.#keyOf(holder) === node.value(name))) return false;
    const [prefix] = PREFIX.exec(word)!;
    const isNumber = matchesByChance(word);
    const token = [node.tag, name, target.tag].map(({ localName }) => localName).join() + isNumber +
      prefix;
    return entry(this.#verdicts, token, () => {
      const names = this.#namesOf(node.version, target.tag);
      const words = node.version.elements
        .flatMap((one) => one.tag === node.tag && one.value(name) || []).flatMap(wordsIn)
        .filter((one) => PREFIX.exec(one)![0] === prefix);
      const found = words.filter((one) => names.has(nameIn(one))).length;
      return isNumber ? found === words.length && found > 1 : found * 2 > words.length;
    });
  }
}
