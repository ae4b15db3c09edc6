// Holds the inference and the messages under `tsc`, against the declarations that are published.

import { assertEquals } from "@std/assert";
import { cpSync } from "node:fs";
import { assertMessages, SOURCE } from "../model/compiler/mistakes.ts";
import { attempt, CHECKOUT, emptyFolder, npmProgram, run } from "./runtime/programs.ts";

const [, OLDEST] = Deno.readTextFileSync(`${CHECKOUT}docs/install.md`)
  .match(/TypeScript\s+(\d+\.\d+)\s+or\s+later/)!;

const FLAGS = ("--strict --target es2022 --module nodenext --pretty false " +
  "--allowImportingTsExtensions").split(" ");

Deno.test("tsc infers and reports as Deno does", async (t) => {
  await using app = await emptyFolder();
  const { path } = app;
  await Deno.writeTextFile(`${path}/package.json`, '{ "private": true, "type": "module" }');
  await run(["npm", "install", "--no-audit", "--no-fund", `typescript@${OLDEST}`], path);

  const library = `${path}/node_modules/@graft/xml`;
  await Deno.mkdir(library, { recursive: true });
  await run([Deno.execPath(), "pack", "--allow-dirty", "-o", `${path}/packed.tgz`], CHECKOUT);
  await run(["tar", "-xzf", "packed.tgz", "--strip-components=1", "-C", library], path);

  cpSync(`${CHECKOUT}tests/model/types`, `${path}/types`, { recursive: true });
  const files = Array.from(Deno.readDirSync(`${path}/types`), ({ name }) => `types/${name}`);
  await Deno.writeTextFile(`${path}/mistakes.ts`, SOURCE);

  const compilers = { [OLDEST]: `${path}/node_modules/.bin/tsc`, newest: await npmProgram("tsc") };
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
