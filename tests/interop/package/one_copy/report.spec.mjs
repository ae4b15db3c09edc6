// Vitest runs this with no configuration. It resolves the imports, and Node the calls of `require`.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { report } from "./report.mjs";

test("import and require give one library", async () => {
  expect(await report()).toEqual(JSON.parse(readFileSync("expected.json", "utf8")));
});
