import { assertHolds } from "../../law/holds.ts";
import { editingTrees } from "./property.ts";

Deno.test("libxml2 reads a saved tree as the edited one, and what was not edited keeps its bytes", () =>
  assertHolds(editingTrees, { seed: 1, cases: 1500, least: { "edited and read back": 1300 } }));
