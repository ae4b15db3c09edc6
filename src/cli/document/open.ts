// Opens XML files for the commands that work without a model.

import { characterEntities } from "character-entities";
import { pathToFileURL } from "node:url";
import type { ParseOptions } from "../../../mod.ts";
import { type File, linkFiles } from "../../discover/between_files.ts";
import { findLinks, type Overrides } from "../../discover/find_links.ts";
import type { Links } from "../../discover/link.ts";
import type { Place } from "../../discover/places.ts";
import { type Element, Samples } from "../../discover/sample.ts";
import { type Arguments, type Option, UsageError } from "../command.ts";
import { checkedEncoding } from "../files/encoding.ts";
import { nameOf } from "../files/errors.ts";
import { readInput } from "../files/input.ts";
import { located } from "../host.ts";
import { inFile } from "../terminal/issues.ts";
import { Progress } from "../terminal/progress.ts";
import { didYouMean } from "../terminal/suggest.ts";

/** The flags that say how a file is read. */
export const PARSING: Readonly<Record<string, Option>> = {
  encoding: { value: "NAME", help: "Read bytes in this encoding, such as windows-1252" },
  "html-entities": { help: "Read HTML's entities, such as &nbsp;, as their characters" },
};

/** The flags that say how a file is read and linked. */
export const READING: Readonly<Record<string, Option>> = {
  id: { value: "PLACE", repeats: true, help: "IDs are here, such as @key or user/code" },
  ref: { value: "PLACE", repeats: true, help: "References are here, such as order/@customer" },
  "no-links": { help: "Take nothing as an ID or a reference" },
  ...PARSING,
};

/** Bytes of the files that are linked to each other. In memory they take many times as much. */
export const MOST_HELD = 64 * 2 ** 20;

export const NO_LINKS: Overrides = { ids: [], references: [] };

/** One file, read and linked. */
export interface Document {
  readonly root: Element;
  readonly elements: readonly Element[];
  readonly samples: Samples;
  readonly links: Links;
}

export function parseOptionsOf(args: Arguments): ParseOptions {
  return {
    encoding: checkedEncoding(args.text("encoding")),
    entities: args.has("html-entities") ? characterEntities : undefined,
  };
}

export function overridesOf(args: Arguments): Overrides {
  const given = (flag: string): string[] | undefined =>
    args.has(flag) ? args.texts(flag).flatMap((text) => text.split(",")) : undefined;
  if (!args.has("no-links")) return { ids: given("id"), references: given("ref") };
  if (args.has("id") || args.has("ref")) {
    throw new UsageError("--no-links cannot go with --id or --ref");
  }
  return NO_LINKS;
}

/** Refuses a selector that names none of the places, which is most likely a slip. */
export function checkSelectors(overrides: Overrides, places: readonly Place[]): void {
  for (const [flag, selectors] of [["id", overrides.ids], ["ref", overrides.references]] as const) {
    for (const selector of selectors ?? []) {
      if (places.some((place) => place.matches(selector))) continue;
      const known = new Set(
        places.map((place) => /.[/@]/.test(selector) ? place.path : place.name),
      );
      const hint = didYouMean(selector, known);
      throw new UsageError(
        `--${flag} ${selector} names no attribute or element with a value${hint}`,
      );
    }
  }
}

/** Refuses `--ref` where there are no IDs, since its references would all go unchecked. */
export function checkTargets({ references = [] }: Overrides, { scopes }: Links): void {
  if (references.length === 0 || scopes.length > 0) return;
  throw new UsageError("Cannot tell what --ref refers to; say where the IDs are with --id");
}

/** Reads a file into the samples, with a progress bar if that takes long. */
export function addSample(
  samples: Samples,
  file: string,
  bytes: Uint8Array,
  options: ParseOptions,
): void {
  const progress = new Progress(`Reading ${nameOf(file)}`);
  let total: number | undefined;
  try {
    const onElement = (count: number): void => progress.update(count, total ??= startTags(bytes));
    inFile(file, () => samples.add(bytes, options, onElement));
  } finally {
    progress.end();
  }
}

/** About how many elements a document has. */
function startTags(bytes: Uint8Array): number {
  let count = 0;
  for (let at = 0; (at = bytes.indexOf(0x3c, at) + 1) > 0;) if (bytes[at] !== 0x2f) count++;
  return count;
}

export function urlOf(file: string): URL {
  return pathToFileURL(located(file));
}

export function fileOf(name: string, elements: readonly Element[]): File {
  return { name, url: urlOf(name), elements };
}

/** Reads and links all of a command's files as one format. `root` is that of the first. */
export async function openDocuments(args: Arguments): Promise<Document> {
  const [overrides, options] = [overridesOf(args), parseOptionsOf(args)];
  const samples = new Samples();
  for (const file of args.files) addSample(samples, file, await readInput(file), options);
  const files = args.files.map((name, i) => fileOf(name, samples.documents[i]));
  const group = { files, links: findLinks(samples, overrides) };
  const [links] = linkFiles([group], overrides.references === undefined);
  checkSelectors(overrides, links.places);
  checkTargets(overrides, links);
  const [elements] = samples.documents;
  return { root: elements[0], elements, samples, links };
}
