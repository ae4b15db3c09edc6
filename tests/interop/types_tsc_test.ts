// Holds the inference and the messages under `tsc`, against the declarations that are published.

import { assertEquals } from "@std/assert";
import { cpSync } from "node:fs";
import { assertMessages, SOURCE } from "../model/compiler/mistakes.ts";
import { attempt, CHECKOUT, emptyFolder, run } from "./runtime/programs.ts";
import { FLAGS, installCompilers } from "./runtime/tsc.ts";

Deno.test("tsc infers and reports as Deno does", async (t) => {
  await using app = await emptyFolder();
  const { path } = app;
  const compilers = await installCompilers(path);
  cpSync(`${CHECKOUT}tests/model/types`, `${path}/types`, { recursive: true });
  const files = Array.from(Deno.readDirSync(`${path}/types`), ({ name }) => `types/${name}`);
  await Deno.writeTextFile(`${path}/mistakes.ts`, SOURCE);

  for (const [version, tsc] of Object.entries(compilers)) {
    await t.step(`${version}: the type tests compile`, async () => {
      const emit = ["--declaration", "--emitDeclarationOnly", "--outDir", version];
      assertEquals(await run([tsc, ...FLAGS, ...emit, ...files], path), "");
    });
    await t.step(`${version}: they do with exactOptionalPropertyTypes too`, async () => {
      const flags = [...FLAGS, "--noEmit", "--exactOptionalPropertyTypes"];
      assertEquals(await run([tsc, ...flags, ...files], path), "");
    });
    await t.step(`${version}: so do the declarations of a caller's generic functions`, async () => {
      assertEquals(await run([tsc, ...FLAGS, "--noEmit", `${version}/generics.d.ts`], path), "");
    });
    await t.step(`${version}: each message names its field`, async () => {
      const { stdout } = await attempt([tsc, ...FLAGS, "--noEmit", "mistakes.ts"], path);
      const found = stdout.matchAll(/^\S+\((\d+),\d+\): error TS\d+: (.*)/gm);
      assertMessages(Array.from(found, ([, line, text]) => ({ line: Number(line), text })));
    });
  }
});
