import { assert, assertEquals } from "@std/assert";
import { type Property, search } from "../law/search.ts";
import { relinked, throughJson } from "./properties.ts";

const CASES = 300;

async function assertHolds(property: Property, outcome: string) {
  const report = await search(property, { seed: 1 }, ({ cases }) => cases >= CASES);
  assertEquals(report.findings.join("\n\n"), "");
  assert(report.outcomes.get(outcome)! > CASES / 3, Deno.inspect(report.outcomes));
}

Deno.test("a random graph comes back equal through JSON text, and bad data is refused", () =>
  assertHolds(throughJson, "read back"));

Deno.test("relink restores the links that were stripped from a random graph", () =>
  assertHolds(relinked, "relinked"));
