import { assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import * as x from "@graft/xml";
import { thrown } from "../inputs.ts";

const p = x.namespace("urn:p", "p");
const d = x.namespace("urn:d");
const xml = x.namespace("http://www.w3.org/XML/1998/namespace");
const inRoot = (options?: x.FormatOptions) => new x.XmlWriter(options).start("a");

Deno.test("the writer writes each kind of node", () => {
  const writer = new x.XmlWriter({ declaration: true }).instruction("p", "d").start("a");
  writer.attribute("b", "1").attribute("c", undefined).element("e").element("f", "t");
  writer.cdata("<").comment("c").instruction("q").end();
  const text =
    '<?xml version="1.0" encoding="UTF-8"?><?p d?><a b="1"><e/><f>t</f><![CDATA[<]]><!--c--><?q?></a>';
  assertEquals([writer.toString(), writer.toString()], [text, text]);
  assertEquals(writer.comment("z").toString(), `${text}<!--z-->`);
});

Deno.test("the writer escapes what a reader would change, and nothing else", () => {
  const text = `&<>"'\t\n\r é😀`;
  assertEquals(
    inRoot().attribute("b", text).text(text).cdata("]]>\r").end().toString(),
    `<a b="&amp;&lt;&gt;&quot;'&#x9;&#xA;&#xD; é😀">&amp;&lt;&gt;"'\t\n&#xD; é😀` +
      "<![CDATA[]]]]><![CDATA[>]]>&#xD;<![CDATA[]]></a>",
  );
});

Deno.test("any text, short or long, reads back the same from text, CDATA and attributes", () => {
  const unit = fc.constantFrom(..."&<>\"'\t\n\r ]a;é\u0800\ufeff\ufffd😀", "]]>", "&lt;");
  const property = fc.property(fc.string({ unit }), fc.constantFrom(1, 30, 1500), (part, times) => {
    const text = part.repeat(times);
    const { root } = x.parseTree(
      inRoot().attribute("b", text).text(text).cdata(text).end().toString(),
    );
    assertEquals([root.attributes.b, x.textOf(root)], [text, text + text]);
  });
  fc.assert(property, { seed: 1 });
});

Deno.test("a document of many small nodes comes out whole", () => {
  const writer = inRoot();
  for (let i = 0; i < 20_000; i++) writer.start("é").attribute("n", `${i}😀`).end();
  const items = Array.from({ length: 20_000 }, (_, i) => `<é n="${i}😀"/>`);
  assertEquals(writer.end().toString(), `<a>${items.join("")}</a>`);
});

Deno.test("namespaces are declared where they are first needed, and again once out of scope", () => {
  const writer = new x.XmlWriter().start(d("a")).start(p("b")).element(p("c")).end().element(
    p("b"),
  );
  writer.start("n").attribute(d("x"), "1").attribute(xml("lang"), "en").end().end();
  assertEquals(
    writer.toString(),
    '<a xmlns="urn:d"><p:b xmlns:p="urn:p"><p:c/></p:b><p:b xmlns:p="urn:p"/>' +
      '<n xmlns="" xmlns:ns1="urn:d" ns1:x="1" xml:lang="en"/></a>',
  );
});

Deno.test("a prefix that is taken gives way to a new one", () => {
  const other = x.namespace("urn:other", "p");
  assertEquals(
    new x.XmlWriter().start(p("a")).attribute(other("b"), "1").element(other("c")).end().toString(),
    '<p:a xmlns:p="urn:p" xmlns:ns1="urn:other" ns1:b="1"><ns1:c/></p:a>',
  );
});

Deno.test("the namespaces option declares on the root, and its prefixes win", () => {
  const write = (root: x.Name, namespaces: x.Namespaces) =>
    new x.XmlWriter({ namespaces }).start(root).element(p("b")).end().toString();
  assertEquals(
    write(d("a"), { "": "urn:d", q: "urn:p" }),
    '<a xmlns="urn:d" xmlns:q="urn:p"><q:b/></a>',
  );
  assertEquals(write("a", [p]), '<a xmlns:p="urn:p"><p:b/></a>');
  assertEquals(write("a", { "": "urn:p" }), '<a xmlns:ns1="urn:p"><ns1:b/></a>');
});

Deno.test("whatever names are written, each reads back in its namespace", () => {
  const name = fc.tuple(
    fc.constantFrom("", "urn:1", "urn:2"),
    fc.constantFrom(undefined, "p", "ns1"),
  )
    .map(([uri, prefix]) => x.namespace(uri, uri ? prefix : undefined)("n"));
  const steps = fc.array(fc.tuple(name, name, fc.boolean()), { minLength: 1 });
  fc.assert(
    fc.property(steps, (steps) => {
      const writer = new x.XmlWriter();
      let open = 0;
      for (const [element, attribute, isLeaf] of steps) {
        writer.start(element).attribute(attribute, "v");
        if (isLeaf && open > 0) writer.end();
        else open++;
      }
      while (open-- > 0) writer.end();
      const reader = new x.XmlReader(writer.toString());
      const found = [];
      while (reader.next()) {
        if (reader.kind === "start") {
          found.push([reader.namespace, reader.attributes()[0].namespace]);
        }
      }
      assertEquals(
        found,
        steps.map(([element, attribute]) => [element.namespace, attribute.namespace]),
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("indentation adds nothing to an element with text, even text that comes last", () => {
  const writer = inRoot({ indent: 2 }).start("b").element("c", "😀é").end();
  writer.start("p").start("i").element("u", "do").end().text("ne").end();
  writer.start("s").attribute(xml("space"), "preserve").element("c").end().comment("c").end();
  assertEquals(
    writer.toString(),
    "<a>\n  <b>\n    <c>😀é</c>\n  </b>\n  <p><i><u>do</u></i>ne</p>\n" +
      '  <s xml:space="preserve"><c/></s>\n  <!--c-->\n</a>',
  );
  assertEquals(inRoot({ indent: "\t" }).element("b").end().toString(), "<a>\n\t<b/>\n</a>");
});

Deno.test("an indent that is not white space, or a reserved namespace, is a TypeError", () => {
  assertThrows(
    () => inRoot({ indent: "x" }),
    TypeError,
    'Cannot indent by "x": give a number, spaces or tabs',
  );
  assertThrows(
    () => x.namespace("", "p"),
    TypeError,
    'Cannot use the namespace "": a prefix needs a URI',
  );
  assertThrows(
    () => x.namespace("u", "1"),
    TypeError,
    'Cannot use the namespace "u": the prefix is not a valid name',
  );
});

Deno.test("every call that would make ill-formed XML is refused, with the path", () => {
  const bell = 'Cannot write "x\\u0007": XML cannot hold the character U+0007, even escaped';
  const twice = 'writer-state /a Cannot write the attribute "b": the element has it already';
  const many = () =>
    [..."cdefghijklmnopqrstuvw"].reduce((w, name) => w.attribute(name, ""), inRoot());
  // deno-fmt-ignore
  const cases: [() => unknown, string][] = [
    [() => inRoot().start("1"), 'invalid-name /a Cannot use "1" as an XML name'],
    [() => inRoot().attribute("a b", ""), 'invalid-name /a Cannot use "a b" as an XML name'],
    [() => inRoot().start("p:b"), 'invalid-name /a Cannot use "p:b" as an XML name: for a prefixed name, call namespace(uri, prefix)(localName)'],
    [() => inRoot().attribute("xmlns", "u"), "invalid-name /a Cannot write xmlns by hand: namespaces are declared as needed"],
    [() => inRoot().start({ namespace: "", localName: "b", prefix: "p" }), 'namespace /a Cannot declare "xmlns:p": a prefix needs a URI'],
    [() => inRoot().instruction("XML"), 'invalid-name /a Cannot use "XML" as an instruction\'s target'],
    [() => inRoot().instruction("p", "?>"), 'invalid-value /a Cannot write "?>" in an instruction'],
    [() => inRoot().comment("a--b"), 'invalid-value /a Cannot write a comment that holds "--" or ends with "-"'],
    [() => inRoot().comment("a-"), 'invalid-value /a Cannot write a comment that holds "--" or ends with "-"'],
    [() => inRoot().text(1 as never), "invalid-value /a Cannot write 1: give a string"],
    [() => inRoot().text("x\x07"), `invalid-character /a ${bell}`],
    [() => inRoot().cdata("x\x07"), `invalid-character /a ${bell}`],
    [() => inRoot().attribute("b", "x\x07"), `invalid-character /a/@b ${bell}`],
    [() => inRoot().start(x.namespace("x\x07")("b")), `invalid-character /a ${bell}`],
    [() => inRoot().attribute("b", "").attribute("b", ""), twice],
    [() => many().attribute("b", "").attribute("b", ""), twice],
    [() => inRoot().attribute(p("b"), "").attribute(x.namespace("urn:p", "q")("b"), ""), twice],
    [() => inRoot().text("t").attribute("b", ""), 'writer-state /a Cannot write the attribute "b": attributes must come right after the start of their element'],
    [() => inRoot().end().start("b"), "writer-state / Cannot start a second root element"],
    [() => inRoot().end().text("t"), "writer-state / Cannot write text outside the root element"],
    [() => inRoot().end().end(), "writer-state / Cannot close more elements than were opened"],
    [() => inRoot().start("b").toString(), "writer-state /a/b Cannot finish: this element is still open"],
    [() => new x.XmlWriter().toString(), "writer-state / Cannot finish: there is no root element"],
  ];
  assertEquals(cases.map(([work]) => thrown(work)), cases.map(([, issue]) => issue));
});

Deno.test("a forbidden character is refused in short and long text, and nothing of it is written", () => {
  for (const char of ["\0", "\x1f", "\ud83d", "\ude00", "\ufffe", "\uffff"]) {
    for (const text of [`é${char}`, `${"é".repeat(300)}${char}`]) {
      const writer = inRoot();
      for (
        const work of [
          () => writer.attribute("b", text),
          () => writer.comment(text),
          () => writer.text(text),
        ]
      ) {
        assertEquals(assertThrows(work, x.XmlError).code, "invalid-character");
      }
      assertEquals(x.stringifyTree(x.parseTree(writer.end().toString())), "<a/>");
    }
  }
});
