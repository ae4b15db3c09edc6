// Finds what a module declares, in which order, and which of its models need a discriminant.

import { groupBy } from "../syntax/grouping.ts";
import {
  type EnumerationSource,
  isType,
  type ModelSource,
  type ModuleSource,
  type TypeSource,
  type ValueSource,
} from "./description.ts";
import { Scope, upperFirst } from "./identifiers.ts";
import { foreignPrefix } from "./lean_names.ts";

export type Declared = TypeSource | EnumerationSource;

/** The declaration that a field's content names, if it names one. */
function declaredIn(content: ValueSource | TypeSource | undefined): Declared[] {
  if (content === undefined) return [];
  if (isType(content)) return [content];
  if ("target" in content) return [content.target];
  if (content.type === "enumeration") return content.label === undefined ? [] : [content];
  return "item" in content ? declaredIn(content.item) : [];
}

function needsOf(part: Declared): Declared[] {
  if (part.type === "enumeration") return [];
  if (part.type === "union") return [...part.members, ...part.subtypes ?? []];
  const contained = part.fields
    .flatMap(({ content }) => declaredIn(content).filter((to) => to === content || !isType(to)));
  return [...part.base ? [part.base] : [], ...contained];
}

/** Each part after those that it contains, as far as cycles allow. */
export function declarationsOf({ root }: ModuleSource): Declared[] {
  const order: Declared[] = [];
  const seen = new Set<Declared>();
  const starts: Declared[] = [root];
  for (const start of starts) {
    if (seen.has(start)) continue;
    seen.add(start);
    const stack = [{ part: start, needs: needsOf(start).values() }];
    while (stack.length > 0) {
      const { part, needs } = stack.at(-1)!;
      const next = needs.next().value;
      if (next === undefined) {
        stack.pop();
        order.push(part);
        if (part.type !== "model") continue;
        for (const { content } of part.fields) starts.push(...declaredIn(content));
        if (part.idScope) starts.push(part.idScope);
      } else if (!seen.has(next)) {
        seen.add(next);
        stack.push({ part: next, needs: needsOf(next).values() });
      }
    }
  }
  return order;
}

/** The discriminant of each model that shares a place with another. */
export function tagsOf(
  { root, lean }: ModuleSource,
  parts: readonly Declared[],
): Map<ModelSource, string> {
  const models = parts.filter((part) => part.type === "model");
  const derived = new Map(models.map((model) => [model, [] as ModelSource[]]));
  for (const model of models) derived.get(model.base!)?.push(model);

  const used = models.flatMap(({ fields }) => fields.flatMap(({ content }) => declaredIn(content)));
  const contained = new Set([
    root,
    ...models.flatMap(({ fields }) => fields.map((f) => f.content)),
  ]);
  const places = new Map<ModelSource, Set<string>[]>();
  for (const place of new Set([root, ...used.filter(isType)])) {
    const family = new Set(place.type === "union" ? place.members : [place]);
    for (const model of family) for (const child of derived.get(model)!) family.add(child);
    if (family.size < 2) continue;
    const taken = new Set<string>();
    // Even abstract models must be told apart, if one union contains several.
    const abstract = place.type === "union" && contained.has(place)
      ? place.members.filter((member) => member.abstract)
      : [];
    for (const model of family) {
      if (!model.abstract || abstract.length > 1 && abstract.includes(model)) {
        places.set(model, [...places.get(model) ?? [], taken]);
      }
    }
  }

  const prefixOf = ({ name }: ModelSource) => lean && foreignPrefix(lean, name.namespace);
  const isContested = (model: ModelSource): boolean =>
    namesakes.get(model.name.localName)!.some((other) =>
      prefixOf(other) !== prefixOf(model) &&
      places.get(other)!.some((place) => places.get(model)!.includes(place))
    );
  const namesakes = groupBy([...places.keys()], ({ name }) => name.localName);
  const wanted = [...places.keys()].map((model): [ModelSource, string] => {
    const [prefix, { localName }] = [prefixOf(model), model.name];
    return [model, prefix && isContested(model) ? prefix + upperFirst(localName) : localName];
  });
  // A name that the document has is never lost to one with a prefix.
  const isMadeUp = ([{ name }, tag]: [ModelSource, string]) => Number(tag !== name.localName);
  const tags = new Map<ModelSource, string>();
  for (let [model, tag] of wanted.sort((a, b) => isMadeUp(a) - isMadeUp(b))) {
    const tagSets = places.get(model)!;
    if (tagSets.some((taken) => taken.has(tag))) {
      const { prefix } = model.name;
      const scope = new Scope(tagSets.flatMap((taken) => [...taken]));
      tag = scope.claim(tag, prefix ? `${prefix}:${tag}` : tag);
    }
    for (const taken of tagSets) taken.add(tag);
    tags.set(model, tag);
  }
  return tags;
}
