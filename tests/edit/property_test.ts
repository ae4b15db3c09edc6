import { assert, assertEquals } from "@std/assert";
import { search } from "../law/search.ts";
import { editing } from "./property.ts";

Deno.test("a saved file reads as the edited graph, keeps what was not edited, and can be undone", async () => {
  const { findings, outcomes } = await search(editing, { seed: 1 }, ({ cases }) => cases >= 200);
  assertEquals(findings, []);
  assert(outcomes.get("edited and read back")! > 100);
});
