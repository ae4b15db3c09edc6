// `graft diff` and `graft merge`.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { gunzipSync } from "node:zlib";
import { BO, DI, edits, FAMILY } from "../merge/merged.ts";
import { gzip, inFolder } from "./run.ts";

function versions(ours: string[], theirs: string[]) {
  const [base, a, b] = edits(FAMILY, ours, theirs);
  return { base, ours: a, theirs: b };
}

function shown(before: string, after: string, ...flags: string[]) {
  return inFolder(
    { before, after },
    async (run) => (await run("diff", "before", "after", ...flags)).stdout,
  );
}

Deno.test("diff shows changes under the names of their elements, and links by their targets", async () => {
  const ed = '  <member id="m5" name="Ed">\n    <pet name="Rex"/>\n  </member>\n';
  const [, after] = edits(FAMILY, [
    BO,
    "    <born>1950</born>\n",
    'spouse="m1"',
    'spouse="m2"',
    DI,
    BO + ed,
  ], []);
  assertEquals(
    await shown(FAMILY, after),
    `    member "Ann" (m1)
3   + <born>1950</born>
    member "Cy" (m3)
5   ~ @spouse: "m1" (member "Ann") → "m2" (member "Bo")
6 - <member id="m4" name="Di"/>
6 > member "Bo" (m2) moved from member "Ann" to /family
7 + member "Ed" (m5)
      <member id="m5" name="Ed">
        <pet name="Rex"/>
      </member>
`,
  );
});

Deno.test("diff shows only the part of a long text that changed, and no control character", async () => {
  const text = (word: string) => `<a>${"x".repeat(99)} ${word} ${"y".repeat(99)}</a>`;
  const [left, right] = [`…${"x".repeat(23)}`, `${"y".repeat(23)}…`];
  assertEquals(
    await shown(text("one"), text("\u009b2J")),
    `1 ~ a: "${left} one ${right}" → "${left} \\u009B2J ${right}"\n`,
  );
  assertEquals(await shown("<a/>", "<a><!--\u202e--></a>"), "1 + a: <!--\\u202E-->\n");
});

Deno.test("diff prints JSON, and exits with 1 on a change only if asked to", () =>
  inFolder(versions(['"Bo"', '"Bob"'], []), async (run) => {
    const { code, stdout } = await run("diff", "base", "ours", "--json");
    assertEquals([code, JSON.parse(stdout).after], [0, "Bob"]);
    assertEquals((await run("diff", "base", "ours", "--exit-code")).code, 1);
    assertEquals(await run("diff", "base", "theirs", "--exit-code"), {
      code: 0,
      stdout: "",
      stderr: "",
    });
  }));

Deno.test("diff takes git's arguments, and never makes git stop", () =>
  inFolder({ ...versions([DI, ""], []), bad: "<a>" }, async (run) => {
    const asGit = (before: string, after: string, ...more: string[]) =>
      run("diff", "--", "-f.xml", before, "0", "100644", after, "0", "100644", ...more);
    const outputs = await Promise.all([
      asGit("base", "ours"),
      asGit("base", "theirs", "g.xml", "similarity index 100%"),
      asGit("/dev/null", "ours"),
      asGit("base", "/dev/null"),
      asGit("base", "bad"),
    ]);
    assertEquals(outputs.map(({ code, stdout }) => [code, stdout]), [
      [0, `-f.xml\n6 - ${DI.slice(2)}`],
      [0, "-f.xml → g.xml\n  has the same content\n"],
      [0, "-f.xml\n  is a new file\n"],
      [0, "-f.xml\n  was deleted\n"],
      [0, "-f.xml\n  is not XML in both versions; see git diff --no-ext-diff\n"],
    ]);
    assertStringIncludes(outputs[4].stderr, "b/-f.xml:1:4:");
  }));

Deno.test("merge prints the result, or replaces OURS, but no other input", () =>
  inFolder(versions(['"Bo"', '"Bob"'], [DI, ""]), async (run, folder) => {
    const both = edits(FAMILY, ['"Bo"', '"Bob"', DI, ""], [])[1];
    assertEquals(await run("merge", "base", "ours", "theirs"), {
      code: 0,
      stdout: both,
      stderr: "",
    });
    for (const input of ["base", "theirs"]) {
      assertEquals((await run("merge", "base", "ours", "theirs", "-o", input)).code, 2);
    }
    assertEquals((await run("merge", "base", "ours", "theirs", "-o", "ours")).code, 0);
    assertEquals(await Deno.readTextFile(`${folder}/ours`), both);
  }));

Deno.test("merge exits with 1 on a conflict, unless a side is preferred", () =>
  inFolder(versions(['"Bo"', '"Bob"'], ['"Bo"', '"Beau"']), async (run) => {
    const { code, stdout, stderr } = await run("merge", "base", "ours", "theirs");
    assertEquals(code, 1);
    assertStringIncludes(stdout, "<<<<<<< ours\n");
    assertStringIncludes(stderr, 'ours has "Bob" (line 3 of ours), and theirs has "Beau"');
    const preferred = await run("merge", "base", "ours", "theirs", "--prefer", "theirs");
    assertEquals([preferred.code, preferred.stdout], [0, FAMILY.replace('"Bo"', '"Beau"')]);
  }));

Deno.test("merge leaves OURS as it was if any version is not XML, or is missing", () =>
  inFolder(
    { ...versions(['"Bo"', '"Bob"'], []), bad: "<a>\n<b></a>", empty: "" },
    async (run, folder) => {
      for (
        const [files, said] of [
          [["bad", "ours", "theirs"], "bad:2:4: Expected the end tag"],
          [["base", "ours", "bad"], "bad:2:4: Expected the end tag"],
          [["empty", "ours", "theirs"], "empty:1:1: "],
          [["base", "ours", "gone"], "Cannot read gone"],
        ] as const
      ) {
        const { code, stderr } = await run("merge", ...files, "-o", "ours");
        assertEquals(code, 1);
        assertStringIncludes(stderr, said);
        assertEquals(await Deno.readTextFile(`${folder}/ours`), FAMILY.replace('"Bo"', '"Bob"'));
      }
    },
  ));

Deno.test("merge packs a clean result as OURS was packed, and leaves one with markers plain", async () => {
  const { base, ours, theirs } = versions(['"Bo"', '"Bob"'], ['"Cy"', '"Cyd"']);
  const files = {
    base: await gzip(base),
    ours: await gzip(ours),
    theirs,
    other: base.replace('"Bo"', '"B"'),
  };
  await inFolder(files, async (run, folder) => {
    await run("merge", "base", "ours", "theirs", "-o", "ours");
    assertEquals(
      `${gunzipSync(await Deno.readFile(`${folder}/ours`))}`,
      ours.replace('"Cy"', '"Cyd"'),
    );
    await run("merge", "base", "ours", "other", "-o", "ours");
    assertStringIncludes(await Deno.readTextFile(`${folder}/ours`), "<<<<<<< ours");
  });
});

Deno.test("merge takes its links from --model, and its keys from --id", () => {
  const model = `import * as x from "@graft/xml";
    const user = x.model("user", { login: x.attribute("login", x.id()) });
    export default x.model("team", {
      lead: x.attribute("n", x.ref(user)).optional(),
      users: x.elements(user),
    });`;
  const team = '<team><user login="1"/><user login="2"/></team>';
  const [base, ours, theirs] = edits(team, ['<user login="2"/>', ""], ["<team>", '<team n="2">']);
  const [, a, b] = edits(team, ['"2"', '"2" age="9"'], ['"2"', '"3"']);
  return inFolder({ base, ours, theirs, a, b, "team_model.ts": model }, async (run) => {
    const code = async (...words: string[]) => (await run("merge", "base", ...words)).code;
    assertEquals([
      await code("ours", "theirs"),
      await code("ours", "theirs", "--model", "team_model.ts"),
    ], [0, 1]);
    assertEquals(await code("a", "b", "--id", "@login"), 1);
  });
});

Deno.test("a wrong number of files or a wrong side is a usage error", () =>
  inFolder({}, async (run) => {
    for (
      const [words, said] of [
        [["diff", "a"], "AFTER is missing"],
        [["diff", "a", "b", "c"], "takes BEFORE AFTER, but got 3 files"],
        [["merge", "a", "b"], "THEIRS is missing"],
        [["merge", "a", "b", "c", "--prefer", "mine"], "--prefer needs ours or theirs"],
      ] as const
    ) {
      const { code, stderr } = await run(...words);
      assertEquals(code, 2);
      assertStringIncludes(stderr, said);
    }
  }));
