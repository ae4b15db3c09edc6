// The names of a lean module. What cannot have its own name gets one that says what it is: with
// its namespace's prefix, or else from one of its other labels.

import { groupBy } from "../syntax/grouping.ts";
import type { Declared } from "./declarations.ts";
import type { FieldSource, LeanNaming, ModelSource } from "./description.ts";
import { camelCase, pascalCase, type Scope } from "./identifiers.ts";

/** Something that needs a name. */
interface Request {
  /** The best first. */
  readonly labels: readonly string[];
  readonly namespace: string | undefined;
  /** The lowest wins. */
  readonly rank: number;
}

const LAST_RANK = 9;

/** The prefix that tells a name from one of the root's namespace, if it is in another. */
export function foreignPrefix(
  { home, prefixes }: LeanNaming,
  namespace: string | undefined,
): string | undefined {
  return !namespace || namespace === home ? undefined : prefixes.get(namespace);
}

/** A name, and the label that it was made from. */
interface Grant {
  readonly label: string;
  readonly name: string;
}

/**
 * In each round, every request that is still open asks for its next label. It gets that only if no
 * other of its rank or a better one asks too, so the order matters only once all labels have failed.
 */
function settle<T extends Request>(
  requests: readonly T[],
  spell: (label: string) => string,
  scope: Scope,
  naming: LeanNaming,
): [T, Grant][] {
  const fold = (label: string): string => spell(label).toLowerCase();
  const prefixOf = ({ namespace }: T): string | undefined => foreignPrefix(naming, namespace);
  const open = new Map<T, readonly (string | undefined)[]>();
  for (const rivals of groupBy(requests, ({ labels }) => fold(labels[0])).values()) {
    const isMixed = new Set(rivals.map(prefixOf)).size > 1;
    for (const request of rivals) {
      const [{ labels }, prefix] = [request, prefixOf(request)];
      const needsPrefix = prefix && (isMixed || scope.has(spell(labels[0])));
      // It sits out the first round, so that it takes no name that the schema gives to another.
      open.set(
        request,
        needsPrefix ? [undefined, ...labels.map((one) => `${prefix} ${one}`)] : labels,
      );
    }
  }

  const grants: [T, Grant][] = [];
  const grant = (request: T, label: string): void => {
    grants.push([request, { label, name: scope.claim(spell(label)) }]);
    open.delete(request);
  };
  for (let round = 0; [...open.values()].some(({ length }) => length > round); round++) {
    const bids = [...open].flatMap(([request, { [round]: label }]) =>
      label === undefined || scope.has(spell(label)) ? [] : { request, label }
    );
    for (const rivals of groupBy(bids, ({ label }) => fold(label)).values()) {
      const [best, next] = rivals.sort((a, b) => a.request.rank - b.request.rank);
      if (best.request.rank !== next?.request.rank) grant(best.request, best.label);
    }
  }
  for (const [request, labels] of open) grant(request, labels[0] ?? labels[1]!);
  return grants;
}

/** The names of each part's type and constant. */
export function leanIdentifiers(
  parts: readonly Declared[],
  types: Scope,
  values: Scope,
  naming: LeanNaming,
): Map<Declared, { type: string; value: string }> {
  const requests = parts.map((part) => {
    const { labels = [], namespace, rank = LAST_RANK } = part.hints ?? {};
    const label = part.label ?? (part as ModelSource).name.localName;
    return {
      part,
      labels: [label, ...labels],
      namespace: part.type === "model" ? part.name.namespace : namespace,
      rank,
    };
  });
  return new Map(
    settle(requests, pascalCase, types, naming).map(([{ part }, { label, name: type }]) => {
      // The type's name has lost the ends of one-letter words: `MT` was `m t`, and gives `mT`.
      const value = camelCase(label) + type.slice(pascalCase(label).length);
      const suffix = part.type === "enumeration" ? "Value" : "Model";
      return [part, { type, value: values.claim(value, value + suffix) }];
    }),
  );
}

/** The keys of some fields of one model. */
export function leanKeys(
  fields: readonly FieldSource[],
  scope: Scope,
  naming: LeanNaming,
): Map<FieldSource, string> {
  const requests = fields.map((field) => {
    const { key, kind, content, otherKeys = [] } = field;
    const name = field.name ?? (content?.type === "model" ? content.name : undefined);
    return {
      field,
      labels: [key, ...otherKeys, `${key} ${kind === "elements" ? "element" : kind}`],
      namespace: name?.namespace,
      // A name in the document comes first, and of those one that is spelled as a key is.
      rank: name === undefined ? LAST_RANK : Number(camelCase(key) !== key),
    };
  });
  return new Map(
    settle(requests, camelCase, scope, naming).map(([{ field }, { name }]) => [field, name]),
  );
}
