import { assertHolds } from "../../law/holds.ts";
import { operations } from "./property.ts";

Deno.test("an operation leaves a random graph whole, and changes only what the manual says", () =>
  assertHolds(operations, {
    seed: 1,
    cases: 1000,
    least: {
      "looked": 70,
      "remove with links": 20,
      "remove refused": 20,
      "replace with links": 20,
      "replace refused": 40,
      "extract": 20,
      "copy added": 60,
      "refused as frozen": 25,
    },
  }));
