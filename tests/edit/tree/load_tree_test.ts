import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { latin1, utf16 } from "../../cli/run.ts";
import { refusal } from "../refused.ts";
import { type At, comment, editedTree } from "./edited.ts";

Deno.test("the value is the tree that parseTree gives", () => {
  const xml =
    '<?xml version="1.0"?><!--c--><!DOCTYPE a [<!ENTITY e "<b/>">]><a k="1">&e;t</a><?p?>';
  assertEquals(x.loadTree(xml).value, x.parseTree(xml));
});

Deno.test("saveBytes keeps the encoding and the mark, and spells what that lacks as a reference", () => {
  const saved = (bytes: Uint8Array) => {
    const file = x.loadTree(bytes);
    x.setText(file.value.root, "é€");
    return file.saveBytes();
  };
  const head = '<?xml version="1.0" encoding="ISO-8859-1"?>';
  assertEquals(saved(latin1(`${head}<a k="ü"/>`)), latin1(`${head}<a k="ü">é&#x20AC;</a>`));
  assertEquals(saved(utf16("\ufeff<a/>")), utf16("\ufeff<a>é€</a>"));
});

Deno.test("positionOf gives the place in the input of each kind of node, whatever is edited", () => {
  const file = x.loadTree("<!--top-->\n<a>\n  <b/><b\n k='1'>text<!--c--></b>\n</a>");
  const [first, second] = x.findAll(file.value, "b");
  x.detach(first);
  const at = (node: x.XmlNode, attribute?: string) => {
    const { path, line, column } = file.positionOf(node, attribute)!;
    return `${path} ${line}:${column}`;
  };
  assertEquals(
    [at(second), at(second, "k"), ...second.children.map((node) => at(node))],
    ["/a/b[2] 3:7", "/a/b[2]/@k 4:2", "/a/b[2] 4:8", "/a/b[2] 4:12"],
  );
  assertEquals(file.positionOf(file.value.prolog![0] as x.XmlNode)?.line, 1);
  assertEquals([file.positionOf(x.el("b")), file.positionOf(second, "z")], [undefined, undefined]);
});

Deno.test("a name with a namespace gets a prefix that is in scope, or a declaration", () => {
  const input = "<a xmlns='urn:d' xmlns:p='urn:p'><b/></a>";
  const saved = (edit: (at: At) => unknown) =>
    editedTree(input, edit).slice(input.indexOf("<b"), -4);
  const [p, q] = [x.namespace("urn:p"), x.namespace("urn:q", "p")];
  assertEquals(saved((at) => x.setAttribute(at("b"), p("k"), 1)), "<b p:k='1'/>");
  assertEquals(
    saved((at) => x.setAttribute(at("b"), q("k"), 1)),
    "<b xmlns:ns1='urn:q' ns1:k='1'/>",
  );
  assertEquals(saved((at) => x.append(at("b"), x.el("c"), x.el("p:c"))), "<b><c/><p:c/></b>");
  assertEquals(
    saved((at) => x.append(at("b"), x.el(x.namespace("")("c")))),
    "<b><c xmlns=''/></b>",
  );
});

Deno.test("a moved element keeps its namespaces, also in values and where they are bound anew", () => {
  const input =
    "<a xmlns:p='urn:1'><b p:k='1'/><c xmlns:t='urn:t'><d v='t:X'/></c><e xmlns:p='urn:2'/></a>";
  assertEquals(
    editedTree(input, (at) => x.append(at("e"), x.detach(at("b")), x.detach(at("d")))),
    "<a xmlns:p='urn:1'><c xmlns:t='urn:t'/><e xmlns:p='urn:2'>" +
      "<b xmlns:p='urn:1' p:k='1'/><d xmlns:t='urn:t' v='t:X'/></e></a>",
  );
});

Deno.test("setting a declaration changes that attribute alone, and all the names that it holds for", () => {
  const input = "<a xmlns='urn:1' xmlns:p='urn:p'><b p:k='1'/><p:c/></a>";
  for (const [name, old] of [["xmlns", "urn:1"], ["xmlns:p", "urn:p"]]) {
    assertEquals(
      editedTree(input, (at) => x.setAttribute(at("a"), name, "urn:2")),
      input.replace(old, "urn:2"),
    );
  }
});

Deno.test("an element of another tree, or a copy, is written as a new one", () => {
  const other = x.loadTree('<o xmlns:p="urn:p"><p:b   p:k="1"/></o>').value;
  assertEquals(
    editedTree(
      "<a><c  k='1'/></a>",
      (at) => x.append(at("a"), x.find(other, "p:b"), structuredClone(at("c"))),
    ),
    "<a><c  k='1'/><p:b xmlns:p='urn:p' p:k='1'/><c k='1'/></a>",
  );
});

Deno.test("what could not be read back is refused, at its place", () => {
  const subset = '<!DOCTYPE a [<!ENTITY e "<i/>"><!ATTLIST b d CDATA "1" t NMTOKENS #IMPLIED>]>';
  const cases: [(at: At, file: x.LoadedTree) => unknown, string][] = [
    [(at) => x.setText(at("b"), "\0"), "invalid-character /a/b"],
    [(at) => x.append(at("b"), comment("--")), "invalid-value /a/b"],
    [(at) => x.append(at("b"), x.el("1")), "invalid-name /a/b"],
    [(at) => x.setAttribute(at("b"), "a b", 1), "invalid-name /a/b"],
    [(at) => x.setAttribute(at("b"), "q:k", 1), "namespace /a/b"],
    [(at) => x.setAttribute(at("b"), "xmlns:xml", "urn:x"), "namespace /a/b"],
    [(at) => x.append(at("b"), at("a")), "cycle /a"],
    [(at) => x.append(at("b"), {} as x.XmlNode), "invalid-value /a/b"],
    [(at) => x.setAttribute(at("b"), "d", undefined), "not-editable /a/b"],
    [(at) => x.setAttribute(at("b"), "t", " x"), "not-editable /a/b"],
    [(at) => x.setAttribute(at("i"), "k", 1), "not-editable /a/c/i"],
    [(at) => x.append(at("c"), "t"), "not-editable /a/c"],
    [(_, file) => file.value = { ...file.value, prolog: [] }, "not-editable /a"],
  ];
  for (const [edit, expected] of cases) {
    const { code, path, line } = refusal(() =>
      editedTree(`${subset}\n<a><b/><c>&e;</c></a>`, edit)
    );
    assertEquals([`${code} ${path}`, line], [expected, 2], `${edit}`);
  }
});

Deno.test("a save that was refused works once the tree is mended", () => {
  const file = x.loadTree("<a/>");
  x.setText(file.value.root, "\0");
  assertThrows(file.save, x.XmlError);
  x.setText(file.value.root, "0");
  assertEquals(file.save(), "<a>0</a>");
});

Deno.test("a deep tree is edited without the call stack", () => {
  const depth = 20_000;
  const file = x.loadTree(`${"<a>".repeat(depth)}<b/>${"</a>".repeat(depth)}`, {
    limits: { depth: Infinity },
  });
  x.setText(x.find(file.value, "b")!, "1");
  assertEquals(file.save(), `${"<a>".repeat(depth)}<b>1</b>${"</a>".repeat(depth)}`);
});
