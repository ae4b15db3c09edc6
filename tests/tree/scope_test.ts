// What an element's names mean once it leaves the place that it was read or built in.

import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";

const [d, p] = [x.namespace("urn:d"), x.namespace("urn:p", "p")];
const BARE = { declaration: false };
const SOURCE = '<all xmlns="urn:d" xmlns:p="urn:old" xmlns:q="urn:q" xmlns:unused="urn:u">' +
  '<in xmlns:p="urn:p"><p:item p:n="1" kind="q:Tea" plain="Jam"><of>q:Pot</of></p:item></in></all>';

const item = x.model(p("item"), {
  n: x.attribute(p("n"), x.integer()),
  kind: x.attribute("kind", x.qname()),
  plain: x.attribute("plain", x.qname()),
  of: x.element(d("of"), x.qname()),
});
const q = x.namespace("urn:q");
const expected = { n: 1, kind: q("Tea"), plain: d("Jam"), of: q("Pot") };

Deno.test("an element is read with its ancestors' prefixes, in names and in values", () => {
  const tree = x.parseTree(SOURCE);
  const inner = tree.root.children[0] as x.XmlElement;
  for (
    const element of [
      inner.children[0] as x.XmlElement,
      x.find(tree, "p:item")!,
      x.find(structuredClone(tree), "p:item")!,
      x.findAll(x.find(structuredClone(tree), "in")!, p("item"))[0],
    ]
  ) assertEquals(x.deserialize(item, element), expected);
});

Deno.test("an element that is written elsewhere declares the prefixes that it uses", () => {
  const found = x.find(x.parseTree(SOURCE), "p:item")!;
  const written = '<p:item xmlns:p="urn:p" xmlns:q="urn:q" p:n="1" kind="q:Tea" plain="Jam">' +
    '<of xmlns="urn:d">q:Pot</of></p:item>';
  assertEquals(x.stringifyTree(found), written);
  assertEquals(x.stringifyTree(x.el("box", found)), `<box>${written}</box>`);
});

Deno.test("finding changes nothing that can be seen, and works on a frozen tree", () => {
  const child = x.el("b");
  const tree = x.el("a", { "xmlns:p": "urn:p" }, child, Object.freeze(x.el("b")));
  assertEquals(x.findAll(tree, "b"), [x.el("b"), x.el("b")]);
  assertEquals(Reflect.ownKeys(child), ["type", "name", "attributes", "children"]);
});

const paragraph = x.model(d("r"), { content: x.mixed() });
const keeping = x.model(d("r"), { rest: x.rest() });

function inModels(node: x.XmlElement): string[] {
  return [
    x.serialize(paragraph, { content: [node] }, BARE),
    x.serialize(keeping, { rest: { attributes: {}, children: [node] } }, BARE),
  ];
}

Deno.test("a built element inherits a model's default namespace, unless it declares its own", () => {
  const cases: [x.XmlElement, string][] = [
    [x.el("b", x.el("i")), "<b><i/></b>"],
    [{ ...x.el("b"), children: [] }, "<b/>"],
    [x.el(p("b"), x.el("i")), '<p:b xmlns:p="urn:p"><i/></p:b>'],
    [x.el("b", { xmlns: "" }, x.el("i")), '<b xmlns=""><i/></b>'],
    [x.el(x.namespace("")("b"), x.el("i")), '<b xmlns=""><i/></b>'],
  ];
  for (const [node, inner] of cases) {
    assertEquals(inModels(node), Array(2).fill(`<r xmlns="urn:d">${inner}</r>`));
  }
});

Deno.test("an element that was read in no namespace stays in none, also as a copy", () => {
  const [read] = x.deserialize(paragraph, '<m:r xmlns:m="urn:d"><b/></m:r>').content;
  for (const node of [read as x.XmlElement, x.parseTree("<b/>").root]) {
    for (const same of [node, structuredClone(node)]) {
      assertEquals(inModels(same), Array(2).fill('<r xmlns="urn:d"><b xmlns=""/></r>'));
    }
  }
});
