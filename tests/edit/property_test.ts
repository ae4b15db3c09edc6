import { assert, assertEquals } from "@std/assert";
import { search } from "../law/search.ts";
import { editingDamaged } from "./damaged_property.ts";
import { editingLists } from "./lists_property.ts";
import { editing } from "./property.ts";

Deno.test("a saved file reads as the edited graph, keeps what was not edited, and can be undone", async () => {
  const { findings, outcomes } = await search(editing, { seed: 1 }, ({ cases }) => cases >= 200);
  assertEquals(findings, []);
  assert(outcomes.get("edited and read back")! > 100);
});

Deno.test("a file with one fault is edited alike, and keeps that fault until it is assigned", async () => {
  const { findings, outcomes } = await search(
    editingDamaged,
    { seed: 1 },
    ({ cases }) => cases >= 300,
  );
  assertEquals(findings, []);
  assert(outcomes.get("edited and read back")! > 75);
});

Deno.test("a long list of items that look alike is saved as it was edited", async () => {
  const { findings, outcomes } = await search(
    editingLists,
    { seed: 1 },
    ({ cases }) => cases >= 2000,
  );
  assertEquals(findings, []);
  assertEquals(outcomes.get("edited and read back"), 2000);
});
