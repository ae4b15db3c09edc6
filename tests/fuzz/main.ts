// deno task fuzz [--seed N] [--seconds N]
// Each mutant has a seed of its own, so `--seed N --seconds 0` repeats one finding.

import { parseArgs } from "@std/cli/parse-args";
import { fuzz } from "./fuzz.ts";

const MOST_FINDINGS = 20;

const { seed = Math.floor(Math.random() * 1e9), seconds = 60, _, ...unknown } = parseArgs(
  Deno.args,
);
const isUsage = _.length === 0 && Object.keys(unknown).length === 0;
if (!isUsage || !Number.isInteger(seed) || typeof seconds !== "number") {
  console.error("Usage: deno task fuzz [--seed N] [--seconds N]");
  Deno.exit(2);
}

console.log(`Fuzzing from seed ${seed} for ${seconds} s`);
const end = Date.now() + seconds * 1000;
const { documents, tallies, findings } = await fuzz(
  seed,
  ({ findings }) => Date.now() >= end || findings.length >= MOST_FINDINGS,
);
for (const finding of findings) console.log(`\n${finding}`);
console.log(`\n${documents} documents, ${findings.length} findings`);
for (const name of [...tallies.keys()].sort()) {
  console.log(`${String(tallies.get(name)).padStart(9)}  ${name}`);
}
Deno.exit(findings.length > 0 ? 1 : 0);
