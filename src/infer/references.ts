// Picks the value type of a field whose values refer.

import type { TypeSource, ValueSource } from "../codegen/description.ts";
import { meansNone } from "../discover/heuristics.ts";
import { type Link, type Links, type Reference, referencesOf } from "../discover/link.ts";
import { holderOf } from "../discover/places.ts";
import type { Datum, Element } from "../discover/sample.ts";
import { itemsOf } from "../discover/spellings.ts";

/** What references need to know about the models that they lead to. */
export interface Targets {
  /** Whether a reference by ID can tell each of these elements from all others of their models. */
  haveIds(elements: readonly Element[]): boolean;
  /** Whether a path can lead to each of these elements. */
  havePaths(references: readonly Reference[]): boolean;
  typeOf(elements: readonly Element[]): TypeSource;
}

function isByPath({ link, id }: Reference): boolean {
  return link.form === "feature path" || link.form !== "element path" && /.#\//.test(id);
}

/** The elements that paths step through by feature. A number, as in `//@a.0`, marks a list's item. */
export function* featureSteps(links: Links): Generator<[element: Element, isItem: boolean]> {
  for (const { id, target } of referencesOf(links).filter(isByPath)) {
    let at = target;
    for (const step of id.slice(id.indexOf("#") + 1).split("/").slice(2).reverse()) {
      if (at?.parent && step.startsWith("@")) yield [at, /\.\d+$/.test(step)];
      at = at?.parent;
    }
  }
}

/** A link into another file is spelled with `#`, whatever the links beside it are. */
function prefixOf({ form, prefix }: Link): string {
  return form === "file" ? "#" : prefix;
}

/**
 * Gives `undefined` where a model could not follow the references, or write them as they are. With
 * `isLoose`, it also takes those that lead to a kind of element that none in the samples did.
 */
export function referenceType(
  data: readonly Datum[],
  { isOptional, isLoose }: { readonly isOptional: boolean; readonly isLoose: boolean },
  links: Links,
  models: Targets,
): ValueSource | undefined {
  const all = data.flatMap((datum) => links.references.get(datum) ?? []);
  const first = all.find(({ file }) => file === undefined) ?? all[0];
  const link = first?.link ?? data.map((datum) => links.linkOf.get(datum)).find(Boolean)!;
  if (link.form === "element path") return undefined;
  const [prefix, { suffix }] = [prefixOf(link), link];
  const byPath = first ? isByPath(first) : link.form === "feature path";
  const isList = all.some(({ datum, link }) =>
    link.isList || link.form === "file" && itemsOf(datum, true).length > 1
  );
  const [usable, others] = [[] as Reference[], new Set<string>()];
  for (const datum of data) {
    const own = new Map(
      links.references.get(datum)?.filter((reference) => isByPath(reference) === byPath)
        .map((one) => [one.file === undefined ? prefix + one.id + suffix : one.id, one]),
    );
    for (const item of itemsOf(datum, isList)) {
      const reference = own.get(item);
      if (reference?.target) usable.push(reference);
      // Read alone, a sample lacks the targets that lie in other files.
      if (!reference?.target || reference.file !== undefined) others.add(item);
    }
  }
  const isAllBroken = link.form === "id" && all.every(({ target }) => !target);
  const targets = isAllBroken
    ? Array.from(link.scope.ids.values(), holderOf)
    : usable.map(({ target }) => target!);
  if (targets.length === 0 || !(byPath ? models.havePaths(usable) : models.haveIds(targets))) {
    return undefined;
  }
  const [only] = others;
  // "None" and a missing value would both read as `undefined`, and be written back alike.
  const isNone = others.size === 1 && !byPath && !isList && !isOptional && !isLoose &&
    meansNone(only);
  const common = {
    target: models.typeOf(targets),
    prefix: prefix || undefined,
    orText: isLoose || others.size > 0 && !isNone,
  };
  const stepName = all.map(({ link }) => link.form === "feature path" && link.stepName).find(
    Boolean,
  );
  const item: ValueSource = byPath
    ? { type: "pathRef", ...common, name: stepName ? stepName.localName : undefined }
    : { type: "ref", ...common, suffix: suffix || undefined, none: isNone ? only : undefined };
  return isList ? { type: "list", item } : item;
}
