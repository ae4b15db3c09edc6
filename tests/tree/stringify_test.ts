import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { thrown } from "../syntax/inputs.ts";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

Deno.test("a tree is written as it was read", () => {
  for (
    const xml of [
      `${DECLARATION}<a b="&quot;&#xA;">\n <c/> t &amp; <![CDATA[<]]><!--c--><?p d?></a>`,
      '<a xmlns="u" xmlns:p="u"><p:b p:c="1"/><b/></a>',
      '<p:a xmlns:p="1" xmlns:unused="3"><p:b xmlns:p="2"/><p:b xml:lang="en"/></p:a>',
      '<a xmlns="u"><b xmlns=""><c/></b></a>',
    ]
  ) assertEquals(x.stringifyTree(x.parseTree(xml)), xml);
});

Deno.test("the declaration follows the tree unless the option says otherwise, and says UTF-8", () => {
  const declared = x.parseTree('<?xml version="1.0" encoding="ISO-8859-1"?><a/>');
  assertEquals(x.stringifyTree(declared), `${DECLARATION}<a/>`);
  assertEquals(x.stringifyTree(declared, { declaration: false }), "<a/>");
  assertEquals(x.stringifyTree(x.el("a"), { declaration: true }), `${DECLARATION}<a/>`);
});

Deno.test("indent replaces layout, leaves text alone, and changes nothing the second time", () => {
  const indented = (xml: string) => x.stringifyTree(x.parseTree(xml), { indent: 1 });
  const kept = ["<p><i><u/></i> <i/>ne</p>", '<s xml:space="preserve"> <c/></s>', "<w> </w>"];
  const expected = `<a>\n <b>\n  <c/>\n </b>\n ${kept.join("\n ")}\n <!--c-->\n</a>`;
  assertEquals(indented(`<a>\t<b><c/>\n\n</b>${kept.join("")}<!--c--></a>`), expected);
  assertEquals(indented(expected), expected);
});

Deno.test("an element taken out of its document keeps its namespace", () => {
  const tree = x.parseTree('<a xmlns="urn:d" xmlns:p="urn:p"><p:b><c/></p:b></a>');
  assertEquals(
    x.stringifyTree(x.find(tree, "p:b")!),
    '<p:b xmlns:p="urn:p"><c xmlns="urn:d"/></p:b>',
  );
});

Deno.test("the namespaces option declares the prefixes of a tree built by hand", () => {
  assertEquals(
    x.stringifyTree(x.el("a", { "p:n": 1 }, x.el("p:b")), { namespaces: { p: "urn:p" } }),
    '<a xmlns:p="urn:p" p:n="1"><p:b/></a>',
  );
  assertEquals(
    x.stringifyTree(x.el("p:a"), { namespaces: { p: "urn:p" } }),
    '<p:a xmlns:p="urn:p"/>',
  );
});

Deno.test("a tree that cannot be XML is refused, with the path", () => {
  const loop = x.el("b");
  x.append(loop, loop);
  const inRoot = (child: unknown) => () => x.stringifyTree(x.el("a", {}, child as x.XmlChild));
  // deno-fmt-ignore
  const cases = [
    [loop, "cycle /a/b Cannot write an element inside itself"],
    [x.el("p:b"), 'namespace /a Cannot write "p:b": its prefix is not declared'],
    [x.el("b", { "p:c": 1 }), 'namespace /a/b Cannot write "p:c": its prefix is not declared'],
    [x.el("b", { "xmlns:p": "" }), 'namespace /a Cannot declare "xmlns:p": a prefix needs a URI'],
    [x.el("b><c"), 'invalid-name /a Cannot use "b><c" as an XML name'],
    [x.el("b", { 'c="" d': 1 }), 'invalid-name /a/b Cannot use "c="" d" as an XML name'],
    [{ ...x.el("b"), attributes: { c: 1 } }, "invalid-value /a/b/@c Cannot write 1: give a string"],
    [{ type: "comment", text: "-->" }, 'invalid-value /a Cannot write a comment that holds "--" or ends with "-"'],
    [new Date(0), "invalid-value /a Cannot write an instance of Date: it is not a tree's node"],
  ];
  assertEquals(cases.map(([child]) => thrown(inRoot(child))), cases.map(([, issue]) => issue));
});

Deno.test("one element in two places is written twice", () => {
  const b = x.el("b");
  assertEquals(x.stringifyTree(x.el("a", b, b)), "<a><b/><b/></a>");
});

Deno.test("a very deep tree is read, searched and written without the call stack", () => {
  const xml = `${"<a>".repeat(50_000)}t${"</a>".repeat(50_000)}`;
  const tree = x.parseTree(xml, { limits: { depth: Infinity } });
  assertEquals([x.textOf(tree), x.findAll(tree, "a").length, x.stringifyTree(tree)], [
    "t",
    50_000,
    xml,
  ]);
});

const FRAMED =
  `${DECLARATION}\n<!-- Licence -->\n<!DOCTYPE a [<!ENTITY e "]>">]>\n\n<?style s?>\n` +
  "<a/>\n<!-- End --><?p?>\n";

Deno.test("comments, instructions and the DOCTYPE beside the root are kept, also in a copy", () => {
  const tree = x.parseTree(FRAMED);
  for (const same of [tree, structuredClone(tree), JSON.parse(JSON.stringify(tree))]) {
    assertEquals(x.stringifyTree(same), FRAMED);
  }
  assertEquals(
    x.stringifyTree(tree, { indent: 2 }),
    FRAMED.replace("\n\n", "\n").replace("<?p?>\n", "\n<?p?>"),
  );
});

Deno.test("the options doctype and instructions replace the tree's own", () => {
  const options = { doctype: { system: "a.dtd" }, instructions: { style: "t" }, indent: 2 };
  assertEquals(x.stringifyTree(x.parseTree(FRAMED), options).split("\n").slice(1, 5), [
    "<?style t?>",
    "<!-- Licence -->",
    '<!DOCTYPE a SYSTEM "a.dtd">',
    "<a/>",
  ]);
});

Deno.test("nothing is written beside the root that could not be read back", () => {
  const doctype = (text: string) => ({ type: "doctype", text });
  const root = x.el("a");
  for (
    const beside of [
      { prolog: [doctype("<!DOCTYPE a><b/><!--")] },
      { prolog: [doctype("<!DOCTYPE a>"), doctype("<!DOCTYPE a>")] },
      { epilog: [doctype("<!DOCTYPE a>")] },
      { prolog: [{ type: "text", text: "t" }] },
      { epilog: [x.el("b")] },
    ]
  ) assertThrows(() => x.stringifyTree({ root, ...beside } as x.XmlDocument), x.XmlError, "Cannot");
});
