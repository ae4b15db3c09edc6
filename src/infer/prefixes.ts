// Which prefix each namespace is written with, and which must be declared because values use them.

import { entry, groupBy } from "../syntax/grouping.ts";
import type { Links } from "../discover/link.ts";
import type { Datum, Element, Samples } from "../discover/sample.ts";

function dataOf({ attributes, value }: Element): readonly Datum[] {
  return value ? [...attributes, value] : attributes;
}

/** The prefix that the samples first give each namespace, in a value or else in a name. */
export function preferredPrefixes(samples: Samples): Map<string, string> {
  const [inNames, inValues] = [new Map<string, string>(), new Map<string, string>()];
  for (const element of samples.elements()) {
    entry(inNames, element.tag.namespace, () => element.tag.prefix);
    for (const { attribute, named, text } of dataOf(element)) {
      if (attribute) entry(inNames, attribute.namespace, () => attribute.prefix);
      if (named) {
        entry(inValues, named.namespace, () => text.slice(0, Math.max(0, text.indexOf(":"))));
      }
    }
  }
  return new Map([...inNames, ...inValues]);
}

/** The prefixes to write names with, where the `ambiguous` ones are given a number. */
export function prefixesForNames(
  preferred: ReadonlyMap<string, string>,
  { declared, ambiguous }: ValuePrefixes,
): Map<string, string> {
  const taken = new Set([...preferred.values(), ...declared.keys(), ...ambiguous]);
  const prefixes = new Map<string, string>();
  for (const [uri, prefix] of preferred) {
    if (prefix === "") continue;
    let free = prefix;
    for (let n = 2; ambiguous.has(prefix) && taken.has(free); n++) free = prefix + n;
    taken.add(free);
    prefixes.set(uri, free);
  }
  return prefixes;
}

export interface ValuePrefixes {
  /** URIs by prefix, to declare on the root. */
  readonly declared: Map<string, string>;
  /** The elements whose values use a prefix that means something else elsewhere. */
  readonly conflicting: Element[];
  /** Those prefixes. Names are written with others, which leaves these to the values. */
  readonly ambiguous: Set<string>;
}

/**
 * The prefixes that values such as `n:Item[3]` depend on. Those in `typed` are names that the
 * library writes, with a declaration of its own.
 */
export function valuePrefixes(
  samples: Samples,
  links: Links,
  typed: ReadonlySet<Datum>,
  preferred: ReadonlyMap<string, string>,
): ValuePrefixes {
  const data = [...samples.elements()].flatMap(dataOf).filter(({ prefixes }) => prefixes);
  // A bare word is a name in the default namespace only where its like have prefixes, or it refers.
  const holdNames = new Set(data.filter(({ named }) => named).map(({ attribute }) => attribute));
  const uses = data.filter((datum) => !typed.has(datum)).flatMap((datum) =>
    datum.prefixes!.map(([prefix, uri]) => ({ prefix, uri, datum })).filter(({ prefix }) =>
      prefix !== "" || holdNames.has(datum.attribute) || links.references.get(datum)?.length
    )
  );
  const owners = groupBy([...preferred].filter(([uri]) => uri !== ""), ([, prefix]) => prefix);
  const result: ValuePrefixes = { declared: new Map(), conflicting: [], ambiguous: new Set() };
  for (const [prefix, alike] of groupBy(uses, ({ prefix }) => prefix)) {
    const uris = new Set([
      ...alike.map(({ uri }) => uri),
      ...owners.get(prefix)?.map(([uri]) => uri) ?? [],
    ]);
    if (uris.size === 1) result.declared.set(prefix, alike[0].uri);
    else {
      result.ambiguous.add(prefix);
      for (const { datum } of alike) result.conflicting.push(datum.element);
    }
  }
  return result;
}
