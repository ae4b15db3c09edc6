import { assertHolds } from "../law/holds.ts";
import { editingDamaged } from "./damaged_property.ts";
import { editingLists } from "./lists_property.ts";
import { editing } from "./property.ts";

Deno.test("a saved file reads as the edited graph, keeps what was not edited, and can be undone", () =>
  assertHolds(editing, {
    seed: 1,
    cases: 300,
    least: { "edited and read back": 55, "edited and read back, with track": 70 },
  }));

Deno.test("a file with one fault is edited alike, and keeps that fault until it is assigned", () =>
  assertHolds(editingDamaged, {
    seed: 1,
    cases: 300,
    least: { "edited and read back": 100, "edited and read back, with track": 100 },
  }));

Deno.test("a long list of items that look alike is saved as it was edited", () =>
  assertHolds(editingLists, {
    seed: 1,
    cases: 2000,
    least: { "edited and read back": 900, "edited and read back, with track": 600 },
  }));
