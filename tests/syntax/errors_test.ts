import { assert, assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { refusal } from "./inputs.ts";

const errorOf = (xml: string): x.XmlError => assertThrows(() => x.parseTree(xml), x.XmlError);

Deno.test("an error shows its message, path, position and a caret under the source", () => {
  const error = errorOf("<a>\n  <b/>\n  <b>\t<c></b>\n</a>");
  const issue = {
    code: "malformed",
    message: 'Expected the end tag of "c", not of "b"',
    path: "/a/b[2]/c",
    line: 3,
    column: 10,
    excerpt: "  <b> <c></b>\n         ^",
  };
  assertEquals(error.issues, [issue]);
  const { code, path, line, column, excerpt } = error;
  assertEquals({ code, path, line, column, excerpt, message: issue.message }, issue);
  assertEquals(
    String(error),
    `XmlError: ${issue.message}\n  at /a/b[2]/c (line 3, column 10)\n      <b> <c></b>\n             ^`,
  );
});

Deno.test("the message shows five issues and counts the others", () => {
  const issues = [..."abcdefg"].map((name) => ({
    code: "hook" as const,
    message: name,
    path: "/",
  }));
  assertEquals(
    new x.XmlError(issues).message,
    "a\n  at /\nb\n  at /\nc\n  at /\nd\n  at /\ne\n  at /\n…and 2 more",
  );
});

Deno.test("an excerpt of a one-line 10 MB document stays short", () => {
  const half = "x".repeat(5_000_000);
  const error = errorOf(`<a>${half}& ${half}</a>`);
  assertEquals(error.column, 5_000_004);
  assertEquals(error.excerpt, `…${"x".repeat(48)}& ${"x".repeat(46)}…\n${" ".repeat(49)}^`);
});

Deno.test("long names and deep paths are cut in the message, and the path is whole in the issue", () => {
  const error = errorOf(`${"<a>".repeat(5000)}</${"b".repeat(5000)}>`);
  assertEquals(error.path, "/a".repeat(5000));
  assert(error.message.length < 600, error.message);
});

Deno.test("columns count code points, and the caret counts terminal cells", () => {
  const cases: [before: string, points: number, cells: number][] = [
    ["😀", 1, 2],
    ["👩‍👩‍👧", 5, 2],
    ["👍🏽", 2, 2],
    ["🇨🇿", 2, 2],
    ["❤️", 2, 2],
    ["日本", 2, 4],
    ["e\u0301", 2, 1],
    ["𐐀", 1, 1],
  ];
  for (const [before, points, cells] of cases) {
    const { column, excerpt } = errorOf(`<a>${before}& </a>`);
    assertEquals([column, excerpt], [4 + points, `<a>${before}& </a>\n${" ".repeat(3 + cells)}^`]);
  }
});

Deno.test("an excerpt is never cut inside a surrogate pair", () => {
  const faces = "😀".repeat(40);
  const shown = "😀".repeat(23);
  assertEquals(
    errorOf(`<a>${faces}x&${faces}</a>`).excerpt,
    `…${shown}x&${shown}…\n${" ".repeat(48)}^`,
  );
});

Deno.test("control and direction characters reach the terminal only as escapes", () => {
  assertEquals(
    errorOf("<a>\x9b\u202e\x1b[2J\x07</a>").excerpt,
    `<a>\\u009B\\u202E\\u001B[2J\\u0007</a>\n${" ".repeat(15)}^`,
  );
  assertEquals(
    errorOf("<a\u061c></b\u061c>").message.split("\n").slice(0, 2),
    ['Expected the end tag of "a\\u061C", not of "b\\u061C"', "  at /a\\u061C (line 1, column 5)"],
  );
});

Deno.test("LF, CRLF and CR each end one line, however long the document", async () => {
  for (const end of ["\n", "\r\n", "\r"]) {
    const issue = await refusal(`<a>${`😀${end}x${end}`.repeat(1500)}😀<b></a>`);
    assertEquals(issue, 'malformed /a/b 3001:5 Expected the end tag of "b", not of "a"');
  }
});

Deno.test("input of the wrong type is a TypeError that says what to give", () => {
  const cases = [
    [undefined, "undefined"],
    [new Blob([]), "an instance of Blob"],
    [[], "an array"],
    [{}, "an object"],
  ];
  for (const [input, shown] of cases) {
    assertThrows(
      () => x.parseTree(input as never),
      TypeError,
      `Cannot read ${shown}: give a string or bytes, or a stream to deserializeAsync`,
    );
  }
});
