// `set`, `add` and `remove`.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { gunzipSync } from "node:zlib";
import { changedLines, lines } from "../edit/edited.ts";
import { graft, gzip, inFolder, latin1, printed, SHOP, utf16 } from "./run.ts";

const APP = lines`
  <app xmlns='urn:app' xmlns:x='urn:x'>
  	<!-- The port -->
  	<port x:unit='tcp'>80</port>
  	<host>a</host>
  	<host>b</host>
  	<list/>
  </app>
`;

async function diff(command: string, ...words: string[]): Promise<string[]> {
  return changedLines(APP, await printed([command, "-", ...words], APP));
}

Deno.test("set changes an element, an attribute or a comment, and its value stays text", async () => {
  const cases = [
    [["//port", "<b>&amp;"], "\t<port x:unit='tcp'>&lt;b&gt;&amp;amp;</port>"],
    [["//port/text()", "-1"], "\t<port x:unit='tcp'>-1</port>"],
    [["//port", "--", "--x"], "\t<port x:unit='tcp'>--x</port>"],
    [["//@x:unit", "'\n"], "\t<port x:unit='&apos;&#xA;'>80</port>"],
    [["//list", "1", "--attribute", "x:n"], "\t<list x:n='1'/>"],
    [["//comment()", " Ours "], "\t<!-- Ours -->"],
  ] as const;
  for (const [words, line] of cases) {
    assertEquals((await diff("set", ...words)).slice(1), [`+${line}`]);
  }
});

Deno.test("add takes the file's prefixes and layout, at the end or on either side", async () => {
  assertEquals(await diff("add", "/app", '<x:new k="1">\n  <b>t</b>\n</x:new><c/>'), [
    "+\t<x:new k='1'>",
    "+\t\t<b>t</b>",
    "+\t</x:new>",
    "+\t<c/>",
  ]);
  const added = (...words: string[]) => printed(["add", "-", ...words], APP);
  assertEquals(await added("//port", "<c/>", "--before"), APP.replace("<!--", "<c/>\n\t$&"));
  assertEquals(
    await added("//port", "<!--c-->", "--before"),
    APP.replace("<port", "<!--c-->\n\t$&"),
  );
  assertEquals(
    await added("//host", "<c/>", "--after", "--all"),
    APP.replaceAll("</host>", "$&\n\t<c/>"),
  );
  assertEquals(await added("/app", "<!--c-->", "--before"), `<!--c-->\n${APP}`);
  assertEquals(
    await printed(["add", "-", "/p", " and <i>b</i>"], "<p>a</p>"),
    "<p>a and <i>b</i></p>",
  );
});

Deno.test("remove takes an element with its comment, an attribute, or every match", async () => {
  assertEquals(await diff("remove", "//port"), [
    "-\t<!-- The port -->",
    "-\t<port x:unit='tcp'>80</port>",
  ]);
  assertEquals((await diff("remove", "//@x:unit"))[1], "+\t<port>80</port>");
  assertEquals(await diff("remove", "//host", "--all"), ["-\t<host>a</host>", "-\t<host>b</host>"]);
  assertEquals(
    await printed(
      ["remove", "-", "//b | //comment()", "--all"],
      "<a>\n <!--c-->\n <b><b/></b>\n <c/>\n</a>",
    ),
    "<a>\n <c/>\n</a>",
  );
});

Deno.test("an edit that cannot be made prints nothing, and says why", async () => {
  const cases: [string[], number, string][] = [
    [["set", "//host", "x"], 1, "//host has 2 matches, at lines 4, 5; narrow it, or give --all"],
    [["set", "//prot", "x"], 1, "did you mean port?"],
    [["set", "//port/@k", "x"], 1, "select its element and give --attribute k"],
    [["set", "/app", "x"], 1, ':1:1: Cannot set "app": its elements would be lost'],
    [["set", "//port", "\x01"], 1, ":3:2: Cannot write"],
    [["set", "//comment()", "a--b"], 1, 'Cannot write a comment that holds "--"'],
    [["set", "//port", "x", "--attribute", "a b"], 1, 'Cannot use "a b" as an XML name'],
    [["set", "count(//host)", "x"], 2, "it gives a value, and no node"],
    [["set", "//port", "x", "-i"], 2, "-i cannot replace standard input"],
    [["add", "/app", "<a><b></a>"], 1, "it is not well-formed at line 1, column 7"],
    [["add", "/app", "<y:a/>"], 1, 'the prefix of "y:a" is not declared'],
    [
      ["add", "/app", "<a/>", "--after"],
      1,
      "only comments and instructions can stand beside the root",
    ],
    [["add", "//@x:unit", "<a/>"], 1, "it is no element"],
    [["add", "/app", "<a/>", "--before", "--after"], 2, "--before cannot go with --after"],
    [["remove", "/app"], 1, "Cannot remove the root"],
  ];
  for (const [[command, ...words], expected, message] of cases) {
    const { code, stdout, stderr } = await graft([command, "-", ...words], APP);
    assertStringIncludes(stderr, message);
    assertEquals([code, stdout], [expected, ""], stderr);
  }
});

Deno.test("-i keeps each file's encoding, its gzip and its mode, and a link stays a link", async () => {
  const head = '<?xml version="1.0" encoding="ISO-8859-1"?>';
  const files = {
    "a.gz": await gzip("<a>1</a>"),
    "b.xml": utf16("\ufeff<a>1</a>"),
    "c.xml": latin1(`${head}<a>ü</a>`),
  };
  await inFolder(files, async (run, folder) => {
    const isUnix = Deno.build.os !== "windows";
    if (isUnix) await Deno.chmod(`${folder}/b.xml`, 0o751);
    if (isUnix) await Deno.symlink("c.xml", `${folder}/link.xml`);
    const result = await run(
      "set",
      "a.gz",
      "b.xml",
      isUnix ? "link.xml" : "c.xml",
      "/a",
      "é€",
      "-i",
    );
    assertEquals(result, { code: 0, stdout: "", stderr: "" });
    const read = (name: string) => Deno.readFileSync(`${folder}/${name}`);
    assertEquals(gunzipSync(read("a.gz")).toString(), "<a>é€</a>");
    assertEquals(read("b.xml"), utf16("\ufeff<a>é€</a>"));
    assertEquals(read("c.xml"), latin1(`${head}<a>é&#x20AC;</a>`));
    if (!isUnix) return;
    assertEquals(Deno.statSync(`${folder}/b.xml`).mode! & 0o777, 0o751);
    assert(Deno.lstatSync(`${folder}/link.xml`).isSymlink);
  });
});

Deno.test("-i replaces no file unless all went well, and leaves nothing behind", () => {
  const files = { "a.xml": "<a>1</a>", "other.xml": "<b/>", "bad.xml": "<a>" };
  return inFolder(files, async (run, folder) => {
    for (const second of ["other.xml", "bad.xml", "missing.xml"]) {
      assertEquals((await run("set", "a.xml", second, "/a", "2", "-i")).code, 1);
    }
    const now = [...Deno.readDirSync(folder)].map((
      { name },
    ) => [name, Deno.readTextFileSync(`${folder}/${name}`)]);
    assertEquals(Object.fromEntries(now), files);
  });
});

Deno.test("an edit that breaks a link says so, and leaves the link as it is", async () => {
  const remarks = async (command: string, ...words: string[]) => {
    const { code, stdout, stderr } = await graft([command, "-", ...words], SHOP);
    assertEquals(code, 0);
    assertStringIncludes(stdout, "<order");
    return stderr.split("\n").filter((line) => /^\S/.test(line)).map((line) =>
      line.replace(/^.*?:(?=\d)/, "")
    );
  };
  const end = "The edit leaves 1 new fault; no link was rewritten";
  assertEquals(await remarks("remove", "//customer[2]"), [
    '3:18: The edit breaks the link "c2": its target is removed',
    end,
  ]);
  assertEquals(await remarks("set", "//@id[.='c2']", "c9"), [
    '4:18: The edit breaks the link "c2": it no longer leads to its target',
    end,
  ]);
  assertEquals(await remarks("set", "//@buyer", "c9"), [
    '4:18: The edit breaks the link "c9": no element has this ID',
    end,
  ]);
  assertEquals(await remarks("add", "/shop", "<customer id='c1'/>"), [
    '5:13: The edit repeats the ID "c1"',
    end,
  ]);
  assertEquals(await remarks("remove", "//customer[1]"), []);
  assertEquals(await remarks("set", "//@buyer", "c1"), []);
  assertEquals(await remarks("remove", "//customer[2]", "--no-links"), []);
});
