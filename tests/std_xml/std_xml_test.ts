// Needs JSR. To use a local copy of @std/xml instead, give a configuration that maps it both as
// --config and in GRAFT_STD_XML_CONFIG.

import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { parse, stringify } from "@std/xml";
import * as x from "@graft/xml";
import { library } from "../../examples/std_xml.ts";
import { printing, runExample } from "../examples/run_example.ts";

const a = x.namespace("urn:a");
const b = x.namespace("urn:b", "b");

Deno.test("the @std/xml example reads from parse and writes through stringify", async () => {
  // A child process does not inherit a --config flag.
  const config = Deno.env.get("GRAFT_STD_XML_CONFIG");
  assertEquals(
    await runExample("std_xml", config ? ["--config", config] : []),
    printing(`Emma is by Jane Austen
<?xml version="1.0" encoding="UTF-8"?>
<library xmlns="urn:example:books">
  <book by="austen">Emma</book>
  <book by="austen">Sense &amp; Sensibility</book>
  <author id="austen">Jane Austen</author>
</library>
`),
  );
});

Deno.test("a parsed document is linked, whatever its prefixes", () => {
  for (
    const xml of [
      '<library xmlns="urn:example:books"><book by="a"/><author id="a"/></library>',
      '<p:library xmlns:p="urn:example:books"><p:book by="a"/><p:author id="a"/></p:library>',
    ]
  ) {
    for (const tree of [parse(xml), parse(xml).root]) {
      const { books, authors } = x.deserialize(library, tree);
      assertEquals(authors, [{ id: "a", name: "" }]);
      assertStrictEquals(books[0].author, authors[0]);
    }
  }
});

Deno.test("the default namespace, which parse leaves unresolved, is resolved at each depth", () => {
  const document = parse('<r xmlns="urn:a"><n>1</n><n xmlns="">2</n><n xmlns="urn:b">3</n></r>');
  assertEquals(document.root.name.uri, undefined);
  const model = x.model(a("r"), {
    inherited: x.element("n", x.integer()),
    none: x.element(x.namespace("")("n"), x.integer()),
    other: x.element(b("n"), x.integer()),
  });
  assertEquals(x.deserialize(model, document), { inherited: 1, none: 2, other: 3 });
  assertEquals(x.findAll(document, a("n")).map(x.textOf), ["1"]);
});

Deno.test("values pass through both libraries unchanged", () => {
  const model = x.model(a("r"), {
    lines: x.attribute(b("lines"), x.string()),
    text: x.element("text", x.string()),
    code: x.element("code", x.string(), { cdata: true }),
    nothing: x.element("nothing", x.string()).nullable(),
    type: x.element("type", x.qname()),
  });
  const value = {
    lines: 'one\n\t"two" & <three>',
    text: " R&D; &lt; 😀 ",
    code: "a]]>b",
    nothing: null,
    type: b("Money"),
  };
  assertEquals(x.deserialize(model, stringify(x.toTree(model, value))), value);
  assertEquals(x.deserialize(model, parse(x.serialize(model, value))), value);
});

Deno.test("stringify takes what el and parseTree give, and stringifyTree what parse gives", () => {
  assertEquals(
    stringify(x.el(a("r"), { n: 1 }, x.el(b("i"), "R&D"))),
    '<r xmlns="urn:a" n="1"><b:i xmlns:b="urn:b">R&amp;D</b:i></r>',
  );
  const xml = '<r xmlns="urn:a" xmlns:b="urn:b" b:n="1">x<!--y--><b:i><![CDATA[<]]></b:i></r>';
  assertEquals(stringify(x.parseTree(xml)), xml);
  assertEquals(x.stringifyTree(parse(xml)), xml);
});

Deno.test("an issue in a parsed document has a path and no line", () => {
  const document = parse('<library xmlns="urn:example:books">\n<book by="nobody"/></library>');
  const error: x.XmlError = assertThrows(() => x.deserialize(library, document), x.XmlError);
  assertEquals(
    [error.code, error.path, error.line],
    ["dangling-reference", "/library/book/@by", undefined],
  );
});
