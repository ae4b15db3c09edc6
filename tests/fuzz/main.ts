// deno task fuzz [NAME...] [--seed N] [--seconds N | --cases N] [--without FEATURE,...] [--tally]
//   [--brief]
// Each case has a seed of its own, so `NAME --seed N --seconds 0` repeats one finding.
// With `--brief`, the properties of origins print only their counts.

import { parseArgs } from "@std/cli/parse-args";
import { editingDamaged } from "../edit/damaged_property.ts";
import { editingLists } from "../edit/lists_property.ts";
import { onRandomModels } from "../edit/origins/random_models.ts";
import { documentsIn, onRealFiles } from "../edit/origins/real_files.ts";
import { Tally } from "../edit/origins/tally.ts";
import { editing } from "../edit/property.ts";
import { editingTrees, editingTreesOf } from "../edit/tree/property.ts";
import { making } from "../graph/operations/make_property.ts";
import { operations } from "../graph/operations/property.ts";
import { dataPath } from "../interop/shared_data.ts";
import { relinked, throughJson } from "../json/properties.ts";
import { throughJsonSchema } from "../json/schema_property.ts";
import { PROPERTIES as OF_XML } from "../law/properties.ts";
import { type Property, search } from "../law/search.ts";
import { mergingPaths } from "../merge/paths_property.ts";
import {
  mergingAnyEdits,
  mergingAnySyntax,
  mergingEditsOf,
  mergingIndependentEdits,
} from "../merge/properties.ts";

const MOST_FINDINGS = 30;
const PROPERTIES: Record<string, Property> = {
  ...OF_XML,
  editing,
  damaged: editingDamaged,
  lists: editingLists,
  trees: editingTrees,
  "trees-files": editingTreesOf((choices) =>
    Deno.readFileSync(choices.pick(documentsIn(dataPath("files"))))
  ),
  json: throughJson,
  "json-schema": throughJsonSchema,
  relink: relinked,
  operations,
  make: making,
  merge: mergingAnyEdits,
  "merge-independent": mergingIndependentEdits,
  "merge-syntax": mergingAnySyntax,
  "merge-files": mergingEditsOf((choices) =>
    Deno.readFileSync(choices.pick(documentsIn(dataPath("files"))))
  ),
  "merge-paths": mergingPaths,
};
const ORIGINS: Record<string, () => Property> = {
  origins: () => onRandomModels(true),
  "origins-untracked": () => onRandomModels(false),
  "origins-files": () => onRealFiles(documentsIn(dataPath("files")), true),
  "origins-files-untracked": () => onRealFiles(documentsIn(dataPath("files")), false),
};
const NAMES = ["syntax", ...Object.keys(PROPERTIES), ...Object.keys(ORIGINS)];

const {
  seed = Math.floor(Math.random() * 1e9),
  cases = Infinity,
  seconds = cases === Infinity ? 60 : Infinity,
  without = "",
  tally,
  brief,
  _,
  ...unknown
} = parseArgs(Deno.args, { string: ["without"], boolean: ["tally", "brief"] });
// The real files lie outside the checkout, so they are used only when they are asked for.
const names: string[] = _.length > 0 ? _ : NAMES.filter((name) => !name.includes("files"));
const isUsage = names.every((name) => NAMES.includes(name)) && Object.keys(unknown).length === 0;
if (!isUsage || !Number.isInteger(seed) || [seconds, cases].some((n) => typeof n !== "number")) {
  console.error(
    `Usage: deno task fuzz [${NAMES.join("|")}]... [--seed N] [--seconds N | --cases N] ` +
      "[--without FEATURE,...] [--tally] [--brief]",
  );
  Deno.exit(2);
}

function printCounts(counts: Map<string, unknown>): void {
  for (const name of [...counts.keys()].sort()) {
    console.log(`${String(counts.get(name)).padStart(9)}  ${name}`);
  }
}

/** Gives the findings. */
async function run(name: string, end: number): Promise<string[]> {
  const isDone = (count: number, findings = 0) =>
    Date.now() >= end || count >= cases || findings >= MOST_FINDINGS;
  if (name === "syntax") {
    const { fuzz } = await import("./fuzz.ts");
    const { documents, tallies, findings } = await fuzz(
      seed,
      ({ documents, findings }) => isDone(documents, findings.length),
    );
    console.log(`${documents} documents, ${findings.length} findings`);
    printCounts(tallies);
    return findings;
  }
  const recipe = { seed, without: new Set<string>(without.split(",")) };
  if (name in ORIGINS) {
    const counts = await new Tally(ORIGINS[name](), recipe).run(({ judged }) => isDone(judged));
    console.log(counts.summary());
    if (tally) printCounts(counts.features);
    if (counts.count("wrong") > 0) Deno.exitCode = 1;
    if (brief) return [];
    for (const end of ["needless refusal", "guessed wrong"] as const) {
      for (const text of await counts.reproductions(end)) console.log(`\n${text}`);
    }
    return counts.reproductions("wrong");
  }
  const report = await search(
    PROPERTIES[name],
    recipe,
    ({ cases, failures }) => isDone(cases, failures.size),
  );
  console.log(`${report.cases} cases, ${report.findings.length} findings`);
  printCounts(report.outcomes);
  if (tally) printCounts(report.features);
  for (const [kind, seeds] of report.failures) {
    console.log(
      `${String(seeds.length).padStart(9)}  ${kind} (seeds ${seeds.slice(0, 4).join(", ")})`,
    );
  }
  return report.findings;
}

for (const name of names) {
  const share = seconds / names.length;
  const extent = share === Infinity ? `${cases} cases` : `${Math.round(share)} s`;
  console.log(`Fuzzing ${name} from seed ${seed} for ${extent}`);
  for (const finding of await run(name, Date.now() + share * 1000)) {
    console.log(`\n${finding}`);
    Deno.exitCode = 1;
  }
}
