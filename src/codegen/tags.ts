// Finds which of a module's models need a discriminant, and gives each its value.

import { groupBy } from "../syntax/grouping.ts";
import { type Declared, declaredIn } from "./declarations.ts";
import { isType, type ModelSource, type ModuleSource } from "./description.ts";
import { Scope, upperFirst } from "./identifiers.ts";
import { foreignPrefix } from "./lean_names.ts";

/** For each model that shares a place with another, the tags that are taken in each such place. */
function placesOf(
  { root, lean }: ModuleSource,
  parts: readonly Declared[],
): Map<ModelSource, Set<string>[]> {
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
    if (place.type === "union") place.untagged?.forEach((model) => family.delete(model));
    // A reference's targets may have one tag, since the place that contains each one decides.
    const taken = lean && !contained.has(place) ? [] : [new Set<string>()];
    // Even abstract models must be told apart, if one union contains several.
    const abstract = place.type === "union" && contained.has(place)
      ? place.members.filter((member) => member.abstract)
      : [];
    for (const model of family) {
      if (!model.abstract || abstract.length > 1 && abstract.includes(model)) {
        places.set(model, [...places.get(model) ?? [], ...taken]);
      }
    }
  }
  return places;
}

/** The discriminant of each model that needs one. */
export function tagsOf(module: ModuleSource, parts: readonly Declared[]): Map<ModelSource, string> {
  const { lean } = module;
  const places = placesOf(module, parts);
  const namesakes = groupBy(places.keys(), ({ name }) => name.localName);
  const prefixOf = ({ name }: ModelSource): string | undefined =>
    lean && foreignPrefix(lean, name.namespace);
  const needsPrefix = (model: ModelSource): boolean =>
    prefixOf(model) !== undefined &&
    namesakes.get(model.name.localName)!.some((other) =>
      prefixOf(other) !== prefixOf(model) &&
      places.get(other)!.some((taken) => places.get(model)!.includes(taken))
    );
  const prefixed = new Set([...places.keys()].filter(needsPrefix));

  const tags = new Map<ModelSource, string>();
  // A name that documents have is never lost to one with a prefix.
  for (const model of [...[...places.keys()].filter((one) => !prefixed.has(one)), ...prefixed]) {
    const tagSets = places.get(model)!;
    const { localName, prefix } = model.name;
    let tag = prefixed.has(model) ? prefixOf(model) + upperFirst(localName) : localName;
    if (tagSets.some((taken) => taken.has(tag))) {
      const scope = new Scope(tagSets.flatMap((taken) => [...taken]));
      tag = scope.claim(tag, prefix ? `${prefix}:${tag}` : tag);
    }
    for (const taken of tagSets) taken.add(tag);
    tags.set(model, tag);
  }
  return tags;
}
