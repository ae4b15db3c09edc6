// Turns a matching into the texts of the files, and loads those again where only that can show that
// they will be read as they are meant.

import { XmlError } from "../../syntax/error.ts";
import { Baseline } from "../baseline.ts";
import { checkOrder } from "../check/paths.ts";
import { Fingerprints } from "../match/fingerprints.ts";
import type { Matching } from "../match/matching.ts";
import { mergeFile } from "./merge_file.ts";

/** The texts of the `wanted` files. */
export function applyChanges(
  matching: Matching,
  wanted: readonly number[],
): string[] {
  const { now, prints, origins: { baseline } } = matching;
  const { root, options, markers, sources: { files } } = baseline;
  const doubts = files.map(() => new Set<number>());
  const merge = (file: number, rewritten = new Set<number>()): string =>
    mergeFile({ matching, baseline, markers, doubtful: doubts[file], rewritten }, file);
  const texts: string[] = [];
  for (const file of wanted) texts[file] = merge(file);

  const readBack = (): Baseline | undefined => {
    const inputs = files.map(({ name }, file) => [name, texts[file] ??= merge(file)] as const);
    try {
      // Broken links, which `outside` keeps, will do.
      return new Baseline(root, inputs, { ...options, onIssue() {} }, markers).record();
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
    }
  };
  if (wanted.some((file) => doubts[file].size > 0)) {
    const read = readBack()?.recording;
    const readPrints = read && new Fingerprints(read);
    doubts.forEach((doubtful, file) => {
      const isAlike = read && prints.now.of(now.roots[file]) === readPrints!.of(read.roots[file]);
      if (!isAlike && doubtful.size > 0) texts[file] = merge(file, new Set(doubtful));
    });
  }
  const changed = wanted.find((file) => texts[file] !== files[file].text);
  if (changed !== undefined) checkOrder(matching, files[changed], readBack);
  return wanted.map((file) => texts[file]);
}
