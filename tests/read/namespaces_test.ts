import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import {
  assertMaps,
  assertReads,
  assertRefuses,
  assertUnwritable,
  assertWrites,
  XSI,
} from "../ways_in.ts";

const m = x.namespace("urn:m", "m");
const text = (name: x.Name) => x.element(name, x.string());

Deno.test("names match by URI and local name, never by prefix", async () => {
  const r = x.model("r", { a: x.attribute("t", x.string()), b: text("t"), c: text(m("t")) });
  const value = { a: "0", b: "1", c: "2" };
  await assertMaps(r, '<r xmlns:m="urn:m" t="0"><t>1</t><m:t>2</m:t></r>', value);
  await assertReads(
    r,
    '<r xmlns:m="urn:no" t="0"><m:t>9</m:t><t>1</t><o:t xmlns:o="urn:m">2</o:t></r>',
    value,
  );
  await assertReads(r, '<r t="0"><t xmlns="urn:m">2</t><t>1</t></r>', value);
});

Deno.test("a prefixed root can have unqualified children and qualified attributes", async () => {
  const r = x.model(m("r"), {
    at: x.attribute(
      x.namespace("http://www.w3.org/2001/XMLSchema-instance")("schemaLocation"),
      x.string(),
    ),
    lang: x.attribute(x.namespace("http://www.w3.org/XML/1998/namespace")("lang"), x.string()),
    own: text("own"),
    bare: text(x.namespace("")("bare")),
  });
  await assertMaps(
    r,
    `<m:r xmlns:m="urn:m" ${XSI} xsi:schemaLocation="a b" xml:lang="cs"><m:own/><bare/></m:r>`,
    { at: "a b", lang: "cs", own: "", bare: "" },
  );
});

Deno.test("a prefixed root and another default namespace are both declared as asked", async () => {
  for (const d of [x.namespace("urn:d"), x.namespace("urn:d", "")]) {
    await assertMaps(
      x.model(m("r"), { a: text(d("a")) }),
      '<m:r xmlns="urn:d" xmlns:m="urn:m"><a/></m:r>',
      { a: "" },
    );
  }
});

Deno.test("namespaces that want the same prefix, or none, each get one on the root", async () => {
  const d = x.namespace("urn:d");
  const r = x.model(d("r"), {
    k: x.attribute(d("k"), x.string()),
    a: text(m("a")),
    b: text(x.namespace("urn:other", "m")("b")),
    c: text(x.namespace("urn:c")("c")),
    e: text(x.namespace("")("e")),
  });
  await assertMaps(
    r,
    '<r xmlns="urn:d" xmlns:m="urn:m" xmlns:ns1="urn:other" xmlns:ns2="urn:d" xmlns:ns3="urn:c" ns2:k=""><m:a/><ns1:b/><ns3:c/><e xmlns=""/></r>',
    { k: "", a: "", b: "", c: "", e: "" },
  );
});

Deno.test("the namespaces option adds declarations, and changes prefixes", async () => {
  const r = x.model(m("r"), { a: text("a") });
  await assertWrites(r, { a: "" }, '<q:r xmlns:q="urn:m" xmlns:e="urn:e"><q:a/></q:r>', {
    namespaces: { q: "urn:m", e: "urn:e" },
  });
  await assertWrites(r, { a: "" }, '<r xmlns="urn:m"><a/></r>', {
    namespaces: [x.namespace("urn:m")],
  });
});

Deno.test("a namespace that a hooked model lists is declared once, on the root", async () => {
  class Hooked {
    readXml() {}
    writeXml(writer: x.XmlWriter) {
      writer.element(m("a")).element(m("b"));
    }
  }
  const root = (options: { namespaces?: x.Namespaces }) =>
    x.model("r", { h: x.element(x.model("h", Hooked, {}, options)) });
  await assertWrites(
    root({ namespaces: [m] }),
    { h: new Hooked() },
    '<r xmlns:m="urn:m"><h><m:a/><m:b/></h></r>',
  );
  await assertWrites(
    root({}),
    { h: new Hooked() },
    '<r><h><m:a xmlns:m="urn:m"/><m:b xmlns:m="urn:m"/></h></r>',
  );
});

Deno.test("a name in the wrong namespace is shown with both URIs", async () => {
  const r = x.model(m("r"), { a: text("a") });
  await assertRefuses(r, '<r xmlns="urn:n"/>', [
    'unexpected-element /r 1:1 Expected the root "r" in namespace "urn:m", but found "r" in namespace "urn:n" (namespaceAliases reads one namespace as another)',
  ]);
  await assertRefuses(r, '<m:r xmlns:m="urn:m"><a/></m:r>', [
    'missing-value /m:r 1:1 Cannot find the required element "a" in namespace "urn:m"; did you mean "a" in no namespace, which is there? (namespaceAliases reads one namespace as another)',
  ]);
});

Deno.test("a qualified name in a value keeps its meaning", async () => {
  const r = x.model("r", {
    k: x.attribute("k", x.qname()),
    e: x.element("e", x.qname()),
    t: x.element(x.model("t", { v: x.text(x.qname()) })),
  });
  const value = { k: x.namespace("")("plain"), e: m("A"), t: { v: x.namespace("urn:n")("B") } };
  await assertMaps(
    r,
    '<r k="plain"><e xmlns:m="urn:m">m:A</e><t xmlns:ns1="urn:n">ns1:B</t></r>',
    value,
  );
  assertEquals(x.deserialize(r, x.serialize(r, value)).e.prefix, "m");
  await assertRefuses(r, '<r k="q:a"><e>a b</e><t>c</t></r>', [
    'invalid-value /r/@k 1:4 Cannot read "q:a": expected a declared prefix',
    'invalid-value /r/e 1:12 Cannot read "a b": expected a name',
  ]);
  await assertUnwritable(
    x.model(x.namespace("urn:d")("r"), { k: x.attribute("k", x.qname()) }),
    value,
    [
      "invalid-value /r/@k Cannot write an object: a name in no namespace needs the default namespace to have a prefix",
    ],
  );
});

Deno.test("a nested model that forgot its namespace is an error, not an empty list", async () => {
  const item = x.model("i", { note: x.element("note", x.string()).optional() });
  const advice = "expects it in no namespace; name its model with namespace()";
  const list = x.model(m("r"), { items: x.elements(item) });
  await assertRefuses(list, '<r xmlns="urn:m"><i/></r>', [
    `unknown-content /r 1:1 Cannot read the element "i" in namespace "urn:m": "items" ${advice}`,
  ]);
  await assertRefuses(
    x.model(m("r"), { one: x.element("i", item) }),
    '<r xmlns="urn:m"><i><note/></i></r>',
    [
      `unknown-content /r/i 1:18 Cannot read the element "note" in namespace "urn:m": "note" ${advice}`,
    ],
  );
  await assertReads(list, '<r xmlns="urn:m"><i/><i xmlns=""/></r>', { items: [{}] });
  await assertReads(list, '<r xmlns="urn:m"><i xmlns="urn:extension"/></r>', { items: [] });
});
