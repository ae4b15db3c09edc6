import { assert } from "@std/assert";
import { PROPERTIES } from "./properties.ts";
import { search } from "./search.ts";

/** How many cases are run, and how many must end in each way that checks something. */
const RUNS: Record<string, [cases: number, least: Record<string, number>]> = {
  law: [600, { "edited and read back": 250, "edited graph refused": 30 }],
  branches: [800, { 'branch with outside: "keep"': 5, 'branch with outside: "omit"': 15 }],
  recovery: [500, { "value damaged": 70, "value removed": 50, "value emptied": 40 }],
};

for (const [name, property] of Object.entries(PROPERTIES)) {
  const [count, least] = RUNS[name];
  Deno.test(`the property "${name}" holds for ${count} random sets of models`, async () => {
    const { findings, outcomes } = await search(
      property,
      { seed: 0 },
      ({ cases }) => cases === count,
    );
    assert(findings.length === 0, findings.join("\n\n"));
    for (const [outcome, number] of Object.entries(least)) {
      assert(outcomes.get(outcome)! >= number, `too few cases ended as "${outcome}"`);
    }
  });
}
