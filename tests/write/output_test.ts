import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { assertMaps, assertUnwritable, assertWrites } from "../ways_in.ts";

const r = x.model("r", {
  a: x.attribute("a", x.string()).optional(),
  t: x.element("t", x.string()).optional(),
  c: x.element("c", x.string(), { cdata: true }).optional(),
});

Deno.test("text that looks like markup stays text", async () => {
  await assertMaps(
    r,
    '<r a="&quot;&lt;\'"><t>R&amp;D; &amp;lt; ]]&gt;</t><c><![CDATA[R&D; &lt; ]]]]><![CDATA[>]]></c></r>',
    {
      a: "\"<'",
      t: "R&D; &lt; ]]>",
      c: "R&D; &lt; ]]>",
    },
  );
});

Deno.test("white space that reading would change is written as references", async () => {
  await assertMaps(
    r,
    '<r a="&#xA;&#x9;&#xD;"><t>\n\t&#xD;</t><c><![CDATA[a]]>&#xD;<![CDATA[\n]]></c></r>',
    { a: "\n\t\r", t: "\n\t\r", c: "a\r\n" },
  );
});

Deno.test("text of any length and script reads back the same", () => {
  for (const piece of ["a", "é", "語", "😀", "\ufeff", '<&"\r']) {
    for (const count of [1, 200, 300, 40_000]) {
      const text = piece.repeat(count);
      assertEquals(x.deserialize(r, x.serialize(r, { a: text, t: text, c: text })), {
        a: text,
        t: text,
        c: text,
      });
    }
  }
});

Deno.test("a character that XML cannot hold is refused with its path", async () => {
  const why = (code: string) => `XML cannot hold the character U+${code}, even escaped`;
  await assertUnwritable(r, { a: "\x07" }, [
    `invalid-character /r/@a Cannot write "\\u0007": ${why("0007")}`,
  ]);
  await assertUnwritable(r, { t: "a\ud83d" }, [
    `invalid-character /r/t Cannot write "a\\uD83D": ${why("D83D")}`,
  ]);
  await assertUnwritable(r, { t: `${"a".repeat(300)}\uffff` }, [
    `invalid-character /r/t Cannot write "${"a".repeat(80)}…": ${why("FFFF")}`,
  ]);
});

Deno.test("a value that is missing or of the wrong type is refused with its path", async () => {
  const item = x.model("i", { n: x.attribute("n", x.integer()), s: x.element("s", x.string()) });
  const list = x.model("r", { items: x.elements(item) });
  const good = { n: 1, s: "" };
  const refuses = (items: unknown, line: string) => assertUnwritable(list, { items }, [line]);
  await refuses(
    [good, { s: "" }],
    'missing-value /r/i[2]/@n Cannot write the i: its required "n" is undefined',
  );
  await refuses(
    [{ n: 1 }],
    'missing-value /r/i/s Cannot write the i: its required "s" is undefined',
  );
  await refuses([{ n: 1.5 }], "invalid-value /r/i/@n Cannot write 1.5: expected a safe integer");
  await refuses([{ n: 1, s: null }], "invalid-value /r/i/s Cannot write null: expected a string");
  await refuses(["text"], 'wrong-type /r/i Cannot write "text": expected an i');
  await refuses(good, 'invalid-value /r Cannot write an object as "items": expected an array');
});

Deno.test("a document has a declaration unless told otherwise", () => {
  assertEquals(
    x.serialize(r, { t: "a" }, { indent: "\t" }),
    '<?xml version="1.0" encoding="UTF-8"?>\n<r>\n\t<t>a</t>\n</r>',
  );
});

Deno.test("indenting adds nothing inside mixed content, or under xml:space", async () => {
  const i = x.model("i", { b: x.element(x.model("b", {})) });
  const space = x.attribute(
    x.namespace("http://www.w3.org/XML/1998/namespace")("space"),
    x.string(),
  );
  const doc = x.model("d", {
    p: x.element(x.model("p", { parts: x.mixed(i) })),
    pre: x.elements(x.model("pre", { space, i: x.element(i) })),
  });
  await assertWrites(
    doc,
    {
      p: { parts: [{ b: {} }, "ne"] },
      pre: [{ space: "preserve", i: { b: {} } }, { space: "default", i: { b: {} } }],
    },
    '<d>\n <p><i><b/></i>ne</p>\n <pre xml:space="preserve"><i><b/></i></pre>\n <pre xml:space="default">\n  <i>\n   <b/>\n  </i>\n </pre>\n</d>',
    { indent: 1 },
  );
});

Deno.test("instructions come before the root", async () => {
  await assertWrites(r, {}, '<?xml-stylesheet href="a.css"?>\n<r/>', {
    instructions: { "xml-stylesheet": 'href="a.css"' },
    indent: 1,
  });
});
