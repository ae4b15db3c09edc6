// The command on one file from each of many formats, with no word of what the formats are.

import { assert, assertEquals } from "@std/assert";
import { findLinks } from "../../src/discover/find_links.ts";
import { referencesOf } from "../../src/discover/link.ts";
import { Samples } from "../../src/discover/sample.ts";
import { graft, inFolder } from "../cli/run.ts";
import { assertWellMade, importModel, meaningOf, roundTrip } from "../infer/inferred.ts";
import { DANGLING, LEFT_AS_TEXT, LINKS } from "./cli_files.ts";
import { dataPath } from "./shared_data.ts";

const FILES = Object.entries(LINKS).map(([name, places]) => ({
  name,
  places,
  path: dataPath(`files/${name}`),
  total: places.reduce((sum, [, count]) => sum + count, 0),
}));

/** The words in the values that an XPath selects, since a list holds several references. */
async function countWithXmllint(xpath: string, path: string): Promise<number> {
  const { stdout } = await new Deno.Command("xmllint", { args: ["--xpath", xpath, path] }).output();
  const values = new TextDecoder().decode(stdout).matchAll(/^ [\w:-]+="(.*)"$|^<.*?>(.*)<\//gm);
  return [...values].flatMap((match) => (match[1] ?? match[2]).split(" ")).length;
}

async function report(...args: string[]) {
  return JSON.parse((await graft(["check", "--json", ...args])).stdout.split("\n")[0]);
}

const linesOf = (issues: { line: number }[]) => issues.map(({ line }) => line);

Deno.test("every file is listed", async () => {
  const sources = await Deno.readTextFile(dataPath("files/SOURCES.tsv"));
  assertEquals(sources.match(/^\w+\/\S+/gm)!.sort(), Object.keys(LINKS).sort());
});

Deno.test("every link is found, and a healthy file gets no issue", async (t) => {
  for (const { name, places, path, total } of FILES) {
    await t.step(name, async () => {
      for (const [xpath, count] of places) assertEquals(await countWithXmllint(xpath, path), count);
      const { references, issues } = await report(path);
      assertEquals([references, linesOf(issues)], [total, DANGLING[name] ?? []]);
      // The command prints no targets, and numbered kinds could be mistaken for one another.
      const samples = new Samples();
      samples.add(await Deno.readFile(path), {});
      const targets = referencesOf(findLinks(samples)).flatMap(({ target }) => target ?? []);
      assertEquals(
        new Set(targets.map(({ tag }) => tag.localName)),
        new Set(places.flatMap(([, , names]) => names.split(" ")).filter(Boolean)),
      );
    });
  }
});

Deno.test("given all together, the files gain only the link from a1.xmi to b1.xmi", async () => {
  const { stdout } = await graft(["check", "--json", ...FILES.map(({ path }) => path)]);
  assertEquals(
    stdout.trimEnd().split("\n").map((line) => JSON.parse(line))
      .map(({ references, issues }) => [references, linesOf(issues)]),
    FILES.map(({ name, total }) => [total + Number(name === "xmi/a1.xmi"), DANGLING[name] ?? []]),
  );
});

Deno.test("--complete finds only that a1.xmi lacks b1.xmi, whatever web addresses there are", async () => {
  for (const { name, path } of FILES) {
    const { issues } = await report(path, "--complete");
    assertEquals(linesOf(issues), name === "xmi/a1.xmi" ? [4] : DANGLING[name] ?? [], name);
  }
  const all = ["check", "--json", ...FILES.map(({ path }) => path)];
  assertEquals(await graft([...all, "--complete"]), await graft(all));
});

Deno.test("a link that is broken on purpose is reported at its line", async (t) => {
  for (
    const { name, places, path } of FILES.filter(({ name, total }) => total && !DANGLING[name])
  ) {
    await t.step(name, async () => {
      const xml = await Deno.readTextFile(path);
      const changes = places.flatMap(([, , , broken]) => broken ? [broken] : []);
      assert(changes.length > 0);
      for (const [good, bad] of changes) {
        const broken = xml.replace(good, bad);
        const before = xml.split("\n");
        const line = broken.split("\n").findIndex((text, i) => text !== before[i]) + 1;
        const { code, stdout } = await graft(["check", "-", "--json"], broken);
        assertEquals([code, linesOf(JSON.parse(stdout).issues)], [1, [line]], String(good));
      }
    });
  }
  const a = (await Deno.readTextFile(dataPath("files/xmi/a1.xmi"))).replace("@b.0", "@b.1");
  const files = { "a1.xmi": a, "b1.xmi": await Deno.readFile(dataPath("files/xmi/b1.xmi")) };
  const { stdout } = await inFolder(files, (run) => run("check", "a1.xmi", "b1.xmi"));
  assert(stdout.startsWith("a1.xmi:4:10: Cannot resolve reference"), stdout);
});

for (const flags of [[], ["--loose"]]) {
  Deno.test(`each file's ${flags.length ? "loose" : "inferred"} model writes it back, and has its links`, async (t) => {
    await inFolder({}, async (run, folder) => {
      for (const [i, { name, path, total }] of FILES.entries()) {
        await t.step(name, async () => {
          assertEquals((await run("infer", path, ...flags, "-o", `m${i}.ts`)).code, 0);
          const xml = await Deno.readFile(path);
          const [, written] = roundTrip(await importModel(`${folder}/m${i}.ts`), xml);
          assertEquals(meaningOf(written), meaningOf(xml));
          const { references, issues } = await report(path, "--model", `${folder}/m${i}.ts`);
          assertEquals([references, issues], [total - (LEFT_AS_TEXT[name] ?? 0), []]);
        });
      }
      await assertWellMade(folder, FILES.map((_, i) => `m${i}.ts`));
    });
  });
}
