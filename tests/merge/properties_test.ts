import { assertHolds } from "../law/holds.ts";
import { mergingPaths } from "./paths_property.ts";
import { mergingAnyEdits, mergingAnySyntax, mergingIndependentEdits } from "./properties.ts";

Deno.test("any edits merge with no value lost and no link broken, or conflict", () =>
  assertHolds(mergingAnyEdits, { seed: 1, cases: 200, least: { clean: 120, conflict: 30 } }));

Deno.test("independent edits all arrive", () =>
  assertHolds(mergingIndependentEdits, { seed: 1, cases: 400, least: { "both edited": 220 } }));

Deno.test("documents in any spelling merge", () =>
  assertHolds(mergingAnySyntax, { seed: 1, cases: 200, least: { clean: 140, conflict: 20 } }));

Deno.test("every path of a clean merge leads to its target", () =>
  assertHolds(mergingPaths, {
    seed: 1,
    cases: 400,
    least: {
      "clean with the model": 150,
      "clean without the model": 70,
      "conflict over a path": 50,
    },
  }));

Deno.test("a link with little evidence is found whichever side is ours", () =>
  assertHolds(mergingAnySyntax, { seed: 201857, cases: 1, least: { conflict: 1 } }));
