import { assertHolds } from "../../law/holds.ts";
import { operations } from "./property.ts";

Deno.test("an operation leaves a random graph whole, and changes only what the manual says", () =>
  assertHolds(operations, {
    seed: 1,
    cases: 1500,
    least: {
      "looked": 100,
      "remove with links": 50,
      "remove refused": 20,
      "replace with links": 40,
      "replace refused": 50,
      "extract": 35,
      "copy added": 60,
      "refused as frozen": 30,
    },
  }));
