// The calls that change a tree, whether it was parsed, built or copied.

import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

const XML = '<a k="1"><b>t</b><c><d/></c></a>';
const TREES = {
  parsed: () => x.parseTree(XML),
  copied: () => structuredClone(x.parseTree(XML)),
  built: () => x.el("a", { k: 1 }, x.el("b", "t"), x.el("c", x.el("d"))),
};

for (const [kind, make] of Object.entries(TREES)) {
  Deno.test(`a ${kind} tree is edited in place`, () => {
    const cases: [(at: (name: string) => x.XmlElement) => unknown, string][] = [
      [(at) => x.setText(at("b"), 5), '<a k="1"><b>5</b><c><d/></c></a>'],
      [(at) => x.setText(at("c"), "<"), '<a k="1"><b>t</b><c>&lt;</c></a>'],
      [(at) => x.setAttribute(at("a"), "k", undefined), "<a><b>t</b><c><d/></c></a>"],
      [
        (at) => x.setAttribute(at("d"), "__proto__", false),
        '<a k="1"><b>t</b><c><d __proto__="false"/></c></a>',
      ],
      [(at) => assertStrictEquals(at("b"), x.detach(at("b"))), '<a k="1"><c><d/></c></a>'],
      [
        (at) => x.insert(["x", x.el("n")], { before: at("d") }),
        '<a k="1"><b>t</b><c>x<n/><d/></c></a>',
      ],
      [(at) => x.insert(at("b"), { after: at("d") }), '<a k="1"><c><d/><b>t</b></c></a>'],
      [(at) => x.insert(at("d"), { before: at("c") }), '<a k="1"><b>t</b><d/><c/></a>'],
    ];
    for (const [edit, expected] of cases) {
      const tree = make();
      edit((name) => x.find(tree, name)!);
      assertEquals(x.stringifyTree(tree), expected);
    }
  });
}

Deno.test("a name with a namespace is set with a prefix that is in scope, declared once", () => {
  const tree = x.el("a", { "xmlns:p": "urn:p" }, x.el("b"));
  x.setAttribute(x.find(tree, "b")!, x.namespace("urn:p")("k"), 1);
  assertEquals(x.stringifyTree(tree), '<a xmlns:p="urn:p"><b p:k="1"/></a>');
});

Deno.test("an edit that cannot be made says why, and changes nothing", () => {
  const tree = x.parseTree(XML);
  const at = (name: string) => x.find(tree, name)!;
  const cases: [() => unknown, string][] = [
    [() => x.setText(at("z"), ""), "Cannot set the text of undefined: give a tree's node"],
    [
      () => x.setText(at("b"), undefined!),
      'Cannot set the text of the element "b" to undefined: give a string',
    ],
    [
      () => x.setAttribute(at("z"), "k", 1),
      "Cannot set an attribute of undefined: give an element",
    ],
    [() => x.detach(at("a")), 'Cannot detach the element "a": a document needs its root'],
    [
      () => x.detach(x.el("n")),
      'Cannot detach the element "n": its parent is not known; if it is in a tree, get it with find or select',
    ],
    [
      () => x.insert("t", { before: at("z") }),
      "Cannot insert without a place: give one node, as { before } or { after }",
    ],
    [
      () => x.insert(at("c"), { after: at("d") }),
      'Cannot insert the element "c" after the element "d": it would be inside itself',
    ],
    [
      () => x.insert(at("b"), { after: at("b") }),
      'Cannot insert the element "b" after the element "b": it cannot be its own neighbour',
    ],
    [
      () => x.insert(at("b"), { after: at("a") }),
      'Cannot insert the element "b" after the element "a": only comments and instructions can stand beside the root',
    ],
  ];
  for (const [edit, message] of cases) assertEquals(assertThrows(edit, TypeError).message, message);
  assertEquals(x.stringifyTree(tree), XML);
});
