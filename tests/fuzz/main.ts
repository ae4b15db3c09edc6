// deno task fuzz [NAME...] [--seed N] [--seconds N] [--without FEATURE,...] [--tally]
// Each case has a seed of its own, so `NAME --seed N --seconds 0` repeats one finding.

import { parseArgs } from "@std/cli/parse-args";
import { editingDamaged } from "../edit/damaged_property.ts";
import { editingLists } from "../edit/lists_property.ts";
import { editing } from "../edit/property.ts";
import { relinked, throughJson } from "../json/properties.ts";
import { PROPERTIES as OF_XML } from "../law/properties.ts";
import { type Property, search } from "../law/search.ts";

const MOST_FINDINGS = 30;
const PROPERTIES: Record<string, Property> = {
  ...OF_XML,
  editing,
  damaged: editingDamaged,
  lists: editingLists,
  json: throughJson,
  relink: relinked,
};
const NAMES = ["syntax", ...Object.keys(PROPERTIES)];

const { seed = Math.floor(Math.random() * 1e9), seconds = 60, without = "", tally, _, ...unknown } =
  parseArgs(Deno.args, { string: ["without"], boolean: ["tally"] });
const names: string[] = _.length > 0 ? _ : NAMES;
const isUsage = names.every((name) => NAMES.includes(name)) && Object.keys(unknown).length === 0;
if (!isUsage || !Number.isInteger(seed) || typeof seconds !== "number") {
  console.error(
    `Usage: deno task fuzz [${NAMES.join("|")}]... [--seed N] [--seconds N] ` +
      "[--without FEATURE,...] [--tally]",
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
  const isDone = (findings: number) => Date.now() >= end || findings >= MOST_FINDINGS;
  if (name === "syntax") {
    const { fuzz } = await import("./fuzz.ts");
    const { documents, tallies, findings } = await fuzz(
      seed,
      ({ findings }) => isDone(findings.length),
    );
    console.log(`${documents} documents, ${findings.length} findings`);
    printCounts(tallies);
    return findings;
  }
  const recipe = { seed, without: new Set<string>(without.split(",")) };
  const report = await search(PROPERTIES[name], recipe, ({ failures }) => isDone(failures.size));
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
  console.log(`Fuzzing ${name} from seed ${seed} for ${Math.round(share)} s`);
  for (const finding of await run(name, Date.now() + share * 1000)) {
    console.log(`\n${finding}`);
    Deno.exitCode = 1;
  }
}
