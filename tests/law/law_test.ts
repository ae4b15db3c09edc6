import { assertHolds } from "./holds.ts";
import { PROPERTIES } from "./properties.ts";

/** How many cases are run, and how many must end in each way that checks something. */
const RUNS: Record<string, [cases: number, least: Record<string, number>]> = {
  law: [600, { "edited and read back": 250, "edited graph refused": 30 }],
  branches: [800, { 'branch with outside: "keep"': 5, 'branch with outside: "omit"': 15 }],
  recovery: [500, { "value damaged": 70, "value removed": 50, "value emptied": 40 }],
};

for (const [name, property] of Object.entries(PROPERTIES)) {
  const [count, least] = RUNS[name];
  Deno.test(`the property "${name}" holds for ${count} random sets of models`, () =>
    assertHolds(property, { seed: 0, cases: count, least }));
}
