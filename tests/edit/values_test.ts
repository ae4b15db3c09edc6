// An edit of a value touches only its own bytes.

import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { edited, lines } from "./edited.ts";

const note = x.model("n", {
  a: x.attribute("a", x.string()).optional(),
  b: x.attribute("b", x.number()).optional(),
  c: x.attribute("c", x.string()).default("c"),
  text: x.element("t", x.string()).optional(),
  count: x.element("count", x.integer()).nullable().optional(),
  sizes: x.attribute("sizes", x.list(x.number())).optional(),
  unit: x.element("unit", x.string()).default("m"),
});
type Note = x.Infer<typeof note>;

function assertEdits(rows: [input: string, change: Partial<Note>, saved: string][]) {
  for (const [input, change, saved] of rows) {
    assertEquals(edited(note, input, (value) => Object.assign(value, change)), saved);
  }
}

Deno.test("with no edit, a model of the root alone saves everything", () => {
  const input = `\ufeff<?xml version='1.0'?>\r\n<!-- licence --><!DOCTYPE n [<!ENTITY e "<i/>">]>` +
    `<n  z = 'a&#10;' xmlns:p="urn:p">&e;<![CDATA[<]]><p:q ></p:q ><?go on?>\r</n >\n<!-- end -->`;
  assertEquals(x.load(x.model("n", {}), input).save(), input);
});

Deno.test("an attribute keeps its quotes, its spacing and the references that were not edited", () =>
  assertEdits([
    [`<n z="1" a = 'x' b="1.50"/>`, { a: `'"` }, `<n z="1" a = '&apos;"' b="1.50"/>`],
    [`<n a="&#65;b&#x43;"/>`, { a: "A<C" }, `<n a="&#65;&lt;&#x43;"/>`],
    [`<n b=" 1.50 "/>`, { b: 2 }, `<n b=" 2 "/>`],
    [`<n a="x"/>`, { a: "1\n\t2" }, `<n a="1&#xA;&#x9;2"/>`],
    [`<n a="&#x1F600;"/>`, { a: "😁" }, `<n a="😁"/>`],
  ]));

Deno.test("a new attribute goes where its field does, and looks like the others", () =>
  assertEdits([
    [`<n a='x' z='1' />`, { b: 2 }, `<n a='x' b='2' z='1' />`],
    [`<n z="1" b="2"/>`, { a: "x" }, `<n z="1" a="x" b="2"/>`],
    [`<n a="x"\n   z="1"/>`, { b: 2 }, `<n a="x"\n   b="2"\n   z="1"/>`],
    [`<n><z y='1'/></n>`, { a: "x" }, `<n a='x'><z y='1'/></n>`],
  ]));

Deno.test("a removed attribute leaves no gap", () =>
  assertEdits([
    [`<n a="x" z="1"/>`, { a: undefined }, `<n z="1"/>`],
    [`<n a="x"\n   z="1"/>`, { a: undefined }, `<n z="1"/>`],
    [`<n y="1"\n   a="x" z="1"/>`, { a: undefined }, `<n y="1"\n   z="1"/>`],
  ]));

Deno.test("a default that filled a gap is written only once it is changed", () =>
  assertEdits([
    [`<n/>`, { a: "x" }, `<n a="x"/>`],
    [`<n/>`, { c: "d", unit: "cm" }, `<n c="d"><unit>cm</unit></n>`],
  ]));

Deno.test("text keeps its CDATA, comments, references and line ends", () =>
  assertEdits([
    [`<n><t><![CDATA[a<b]]></t></n>`, { text: "a<c" }, `<n><t><![CDATA[a<c]]></t></n>`],
    [`<n><t> <![CDATA[a]]> </t></n>`, { text: " <a> " }, `<n><t> <![CDATA[<a>]]> </t></n>`],
    [`<n><t><![CDATA[a]]></t></n>`, { text: "]]>" }, `<n><t><![CDATA[]]]]><![CDATA[>]]></t></n>`],
    [`<n><t>a<!--c-->b</t></n>`, { text: "ax" }, `<n><t>a<!--c-->x</t></n>`],
    [`<n><t>&#97;\r\nb</t></n>`, { text: "a\nb\nc\r" }, `<n><t>&#97;\r\nb\r\nc&#xD;</t></n>`],
    [`<n><t>a></t></n>`, { text: "]]>" }, `<n><t>]]&gt;</t></n>`],
    [`<n><t>a&#160;b</t></n>`, { text: "x\u00a0y" }, `<n><t>x&#160;y</t></n>`],
    [`<n><t z="1"/></n>`, { text: "a" }, `<n><t z="1">a</t></n>`],
    [`<n><t>a</t></n>`, { text: "" }, `<n><t></t></n>`],
    [`<n><count>\n  +07\n</count></n>`, { count: 8 }, `<n><count>\n  8\n</count></n>`],
  ]));

Deno.test("the items of a list keep their spelling and their spacing", () =>
  assertEdits([
    [`<n sizes="1.0 2.50\n  3e0"/>`, { sizes: [9, 2.5, 3] }, `<n sizes="9 2.50\n  3e0"/>`],
    [`<n sizes="1.0  2.0"/>`, { sizes: [2, 1, 4] }, `<n sizes="2.0  1.0  4"/>`],
    [`<n sizes="1.0 1"/>`, { sizes: [] }, `<n sizes=""/>`],
  ]));

Deno.test("a value becomes nil and back, with the prefix in scope", () => {
  const xsi = "http://www.w3.org/2001/XMLSchema-instance";
  const nil = `<n xmlns:i="${xsi}"><count i:nil="true"/></n>`;
  assertEdits([
    [nil, { count: 1 }, `<n xmlns:i="${xsi}"><count>1</count></n>`],
    [
      `<n><count>1</count></n>`,
      { count: null },
      `<n><count xmlns:xsi="${xsi}" xsi:nil="true"></count></n>`,
    ],
  ]);
});

Deno.test("mixed content is edited between its elements, and gains no white space", () => {
  const bold = x.model("b", { text: x.text(x.string()) });
  const paragraph = x.model("p", { parts: x.mixed(bold) });
  const input = "<p>\n  A &#38; <b z='1'>b</b><!--c--> and <i>unknown</i> d\n</p>";
  assertEquals(
    edited(paragraph, input, ({ parts }) => parts.splice(2, 1, " and ", { text: "new" }, " e\n")),
    "<p>\n  A &#38; <b z='1'>b</b><!--c--> and <b>new</b><i>unknown</i> e\n</p>",
  );
  assertEquals(
    edited(paragraph, "<p>&#97;b&#99;<![CDATA[de]]></p>", (p) => {
      p.parts = ["ab", { text: "1" }, "cd", { text: "2" }, "e"];
    }),
    "<p>&#97;b<b>1</b>&#99;<![CDATA[d]]><b>2</b><![CDATA[e]]></p>",
  );
  assertEquals(
    edited(paragraph, input, ({ parts }) => parts.splice(1, 1)),
    "<p>\n  A &#38; <!--c--> and <i>unknown</i> d\n</p>",
  );
  assertEquals(
    edited(paragraph, "<p>a<b z='1'>1</b>b<b>2</b></p>", ({ parts }) => parts.reverse()),
    "<p><b>2</b>b<b z='1'>1</b>a</p>",
  );
});

const withDoctype = lines`
  <!DOCTYPE n [
    <!ENTITY co "Acme &amp; Co">
    <!ENTITY count "<count>3</count>">
    <!ATTLIST n b CDATA "5" a NMTOKENS #IMPLIED>
  ]>
  <n><t>&co; Ltd</t>&count;</n>
`;

Deno.test("an entity stays unless the edit falls inside its text", () => {
  const withText = (text: string) => edited(note, withDoctype, (value) => value.text = text);
  assertEquals(withText("Acme & Co plc"), withDoctype.replace("Ltd", "plc"));
  assertEquals(withText("Acme Ltd"), withDoctype.replace("&co; ", "Acme "));
  const entities = { nbsp: "\u00a0" };
  assertEquals(
    edited(note, "<n><t>1&nbsp;m</t></n>", (value) => value.text = "2\u00a0km", { entities }),
    "<n><t>2&nbsp;km</t></n>",
  );
});

Deno.test("a value from the DOCTYPE's default is written once it is changed", () =>
  assertEdits([[withDoctype, { b: 6 }, withDoctype.replace("<n>", '<n b="6">')]]));

Deno.test("what cannot be edited in place is refused at its line, and can be taken back", () => {
  const rows: [Partial<Note>, string][] = [
    [
      { count: 4 },
      'Cannot change the element "count" in place: it comes from the entity "&count;"',
    ],
    [{ count: undefined }, 'Cannot change the element "count" in place'],
    [{ b: undefined }, 'Cannot leave out the attribute "b": the DOCTYPE gives it the default "5"'],
    [{ a: " x" }, `Cannot write " x": the DOCTYPE's type for "a" would drop its spaces`],
  ];
  for (const [change, message] of rows) {
    const file = x.load(note, withDoctype);
    const original = file.value;
    file.value = { ...original, ...change };
    const error = assertThrows(() => file.save(), x.XmlError, message);
    assertEquals([error.code, error.line], ["not-editable", 6]);
    file.value = original;
    assertEquals(file.save(), withDoctype);
  }
});

Deno.test("a value that cannot be written is refused with its place", () => {
  const rows: [Partial<Note>, string, string][] = [
    [{ count: 1.5 }, "invalid-value", "/n/count"],
    [{ text: "\0" }, "invalid-character", "/n/t"],
    [{ a: "\ud800" }, "invalid-character", "/n"],
  ];
  for (const [change, code, path] of rows) {
    const file = x.load(note, "<n><t/><count>1</count></n>");
    Object.assign(file.value, change);
    const error = assertThrows(() => file.save(), x.XmlError);
    assertEquals([error.code, error.path, error.line], [code, path, 1]);
  }
});

Deno.test("a character that XML lacks is refused in place of empty CDATA", () => {
  const model = x.model("r", { s: x.element("s", x.string(), { cdata: true }) });
  const file = x.load(model, "<r><s><![CDATA[]]></s></r>");
  file.value.s = "\0";
  assertEquals(assertThrows(() => file.save(), x.XmlError).code, "invalid-character");
});

Deno.test("kept nodes have their places in the text of a value that is new, or had none", () => {
  const value = x.model("a", { v: x.element("v", x.string()), rest: x.rest() });
  const own = x.model("a", { v: x.text(x.string()), rest: x.rest() });
  const cases: [x.Model<unknown>, string, string[]][] = [
    [value, "<v>ab</v>", ["<v><!--k-->ab</v>", "<v>a<!--k-->b</v>", "<v><?p?>c<!--k--></v>"]],
    [own, "ab", ["Do <b>not</b> press", "<!--k-->a<b/>b"]],
  ];
  for (const [model, plain, contents] of cases) {
    const list = x.model("r", { all: x.elements(model) });
    for (const content of contents) {
      for (const input of ["<r/>", `<r><a>${plain}</a></r>`]) {
        const saved = edited(list, input, ({ all }) => {
          all[0] = x.deserialize(model, `<a>${content}</a>`);
        });
        assertEquals(saved, `<r><a>${content}</a></r>`);
      }
    }
  }
});

Deno.test("a value that gains a comment keeps its spelling", () => {
  const model = x.model("a", { n: x.element("n", x.integer()), rest: x.rest() });
  const { rest } = x.deserialize(model, "<a><n><!--j-->1<!--k-->2</n></a>");
  const saved = edited(model, "<a><n>012</n></a>", (value) => value.rest = rest);
  assertEquals(saved, "<a><n><!--j-->012<!--k--></n></a>");
});
