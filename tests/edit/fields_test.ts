// Each kind of field, under `load`.

import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { edited, lines } from "./edited.ts";

Deno.test("a record's entries are changed, added and removed by their keys", () => {
  const model = x.model("r", {
    byName: x.record(x.string(), { wrapper: ["all", "names"] }),
    byKey: x.record(x.number(), { name: "e", key: "k" }),
  });
  const input = lines`
    <r>
      <all><names><a z="1">x</a><b>x</b></names></all>
      <e k="b">1.0</e>
      <e k="2">1.0</e> <!-- two -->
      <e k="1">1.0</e>
    </r>
  `;
  const rows: [(value: x.Infer<typeof model>) => unknown, string, string][] = [
    [(r) => r.byName.a = "y", '1">x', '1">y'],
    [(r) => delete r.byName.b, "<b>x</b>", ""],
    [(r) => r.byName.c = "z", "</b>", "</b><c>z</c>"],
    [(r) => r.byKey[1] = 5, '"1">1.0', '"1">5'],
    [(r) => delete r.byKey[2], '  <e k="2">1.0</e> <!-- two -->\n', ""],
  ];
  for (const [edit, before, after] of rows) {
    assertEquals(edited(model, input, edit), input.replace(before, after));
  }
});

Deno.test("a converted list is edited as its items are, and one that it dropped does not return", () => {
  const entry = x.model("e", { key: x.attribute("k", x.string()), value: x.text(x.string()) });
  const model = x.model("r", {
    tags: x.elements("t", x.string()).convert({
      read: (tags) => new Set(tags),
      write: (set) => [...set],
    }),
    map: x.elements(entry).convert({
      read: (entries) => new Map(entries.map(({ key, value }) => [key, value])),
      write: (map) => Array.from(map, ([key, value]) => ({ key, value })),
    }),
  });
  const input = '<r><t>a</t><t z="1">b</t><t>a</t><e k="p" z="2">1</e><e k="q" z="3">2</e></r>';
  assertEquals(edited(model, input, (r) => r.tags.delete("a")), input.replaceAll("<t>a</t>", ""));
  assertEquals(edited(model, input, (r) => r.map.set("q", "5")), input.replace(">2<", ">5<"));
  assertEquals(edited(model, input, (r) => r.map.delete("p")), input.replace(/<e.*?e>/, ""));
});

Deno.test("inner XML keeps the spelling of what was not changed in it", () => {
  const model = x.model("r", { body: x.innerXml() });
  const input = "<r>A&#160;<b  c='1'>b</b><!--c--><i/></r>";
  assertEquals(
    edited(model, input, (r) => r.body = r.body.replace(">b<", ">x<") + "<p>new</p>"),
    "<r>A&#160;<b  c='1'>x</b><!--c--><i/><p>new</p></r>",
  );
});

Deno.test("what rest() kept can be edited too", () => {
  const model = x.model("r", { a: x.elements("a", x.string()), rest: x.rest() });
  const input = lines`
    <r z='1'>
      <!-- first -->
      <a>1</a>
      <u  k='1'> text </u>
    </r>
  `;
  const rows: [(value: x.Infer<typeof model>) => unknown, string, string][] = [
    [(r) => r.a[0] = "2", "<a>1", "<a>2"],
    [(r) => r.rest!.attributes.z = "2", "z='1'", "z='2'"],
    [
      (r) => Object.assign((r.rest!.children[1] as x.XmlElement).attributes, { k: "2" }),
      "k='1'",
      "k='2'",
    ],
    [(r) => r.rest!.children.shift(), "  <!-- first -->\n", ""],
    [(r) => r.rest!.children.push(x.el("v", { k: "3" })), "</u>", "</u>\n  <v k='3'/>"],
  ];
  for (const [edit, before, after] of rows) {
    assertEquals(edited(model, input, edit), input.replace(before, after));
  }
});

Deno.test("a list's default is written whole once it is changed", () => {
  const model = x.model("r", { sizes: x.elements("s", x.integer()).default(() => [1, 2]) });
  assertEquals(edited(model, "<r/>", (r) => r.sizes.push(3)), "<r><s>1</s><s>2</s><s>3</s></r>");
});

Deno.test("a list that afterRead sorted is edited at the right items", () => {
  class Sizes {
    sizes: number[] = [];
    afterRead() {
      this.sizes.sort();
    }
  }
  const model = x.model("r", Sizes, { sizes: x.elements("s", x.number()) });
  assertEquals(
    edited(model, "<r><s>3.0</s><s>1.0</s><s>2.0</s></r>", (r) => r.sizes.shift()),
    "<r><s>3.0</s><s>2.0</s></r>",
  );
});

Deno.test("a copy of another model keeps only the unknown content that stays unknown", () => {
  const kind = (name: string) => x.attribute("kind", x.enumeration([name]));
  const dot = x.model("shape", { is: x.constant("dot"), kind: kind("dot") });
  const disc = x.model("shape", {
    is: x.constant("disc"),
    kind: kind("disc"),
    r: x.attribute("r", x.number()).optional(),
  });
  const model = x.model("r", { shape: x.element(x.oneOf(dot, disc)) });
  const saved = edited(model, '<r><shape kind="dot" r="1"/></r>', (r) => {
    r.shape = { is: "disc", kind: "disc" };
  });
  assertEquals(saved, '<r><shape kind="disc"/></r>');
});

Deno.test("a new element of a model with declareHere declares its namespace", () => {
  const signature = x.model(x.namespace("urn:sig")("Signature"), {}, { declareHere: true });
  const model = x.model("r", { signature: x.element(signature).optional() });
  assertEquals(
    edited(model, '<r xmlns:s="urn:sig"/>', (r) => r.signature = {}),
    '<r xmlns:s="urn:sig"><Signature xmlns="urn:sig"/></r>',
  );
});

Deno.test("a name in no namespace clears the default namespace, and the children keep theirs", () => {
  const model = x.model(x.namespace("urn:a")("r"), { name: x.attribute("name", x.qname()) });
  assertEquals(
    edited(
      model,
      '<r xmlns="urn:a" name="n"><z/></r>',
      (r) => r.name = { namespace: "", localName: "n" },
    ),
    '<ns1:r xmlns="" xmlns:ns1="urn:a" name="n"><z xmlns="urn:a"/></ns1:r>',
  );
});

Deno.test("what is unknown in a record's entry stays with its key, or follows it when renamed", () => {
  const model = x.model("r", { m: x.record(x.integer(), { name: "e", key: "k", wrapper: "m" }) });
  const entries = (text: string) => `<r><m>${text}</m></r>`;
  const rows: [Record<string, number>, string][] = [
    [{ a: 2, b: 1 }, '<e k="a" u="A">2</e><e k="b" u="B">1</e>'],
    [{ a: 1, c: 2 }, '<e k="a" u="A">1</e><e k="c" u="B">2</e>'],
    [{ a: 1, c: 3 }, '<e k="a" u="A">1</e><e k="c">3</e>'],
  ];
  for (const [m, saved] of rows) {
    const input = entries('<e k="a" u="A">1</e><e k="b" u="B">2</e>');
    assertEquals(edited(model, input, (r) => r.m = m), entries(saved));
  }
});

Deno.test("comments that rest() kept go where it puts them", () => {
  const model = x.model("r", { items: x.elements("i", x.string()), rest: x.rest() });
  const input = "<r><?go on?><!--a--><i>a</i><!--b--><i>b</i><!--c--><i>c</i></r>";
  for (const items of [["c", "b", "a"], ["b", "c", "a"], ["c", "a"], ["x", "a", "y", "b", "c"]]) {
    const file = x.load(model, input);
    file.value.items = items;
    assertEquals(file.save(), x.serialize(model, file.value, { declaration: false }));
  }
});

Deno.test("a declaration that rest() kept can be removed", () => {
  const model = x.model("r", { rest: x.rest() });
  assertEquals(
    edited(model, '<r xmlns:p="urn:p" p:a="1" b="2"/>', (r) => {
      delete r.rest!.attributes["p:a"];
    }),
    '<r xmlns:p="urn:p" b="2"/>',
  );
  assertEquals(
    edited(model, '<r xmlns:p="urn:p" b="2"/>', (r) => delete r.rest!.attributes["xmlns:p"]),
    '<r b="2"/>',
  );
});

Deno.test("a wrapper that is written for one field keeps another's default list", () => {
  const model = x.model("r", {
    name: x.element("name", x.string(), { wrapper: "w" }).optional(),
    sizes: x.elements("s", x.integer(), { wrapper: "w" }).default([1]),
  });
  const nil = '<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><w i:nil="true"/></r>';
  for (const input of ["<r/>", nil]) {
    const saved = edited(model, input, (r) => r.name = "a");
    assertEquals(x.deserialize(model, saved), { name: "a", sizes: [1] });
  }
});

Deno.test("an object of another model loses the unknown content that this one would read", () => {
  const base = x.model("a", { id: x.attribute("id", x.id()) });
  x.model(
    "b",
    { must: x.attribute("must", x.string()), n: x.element("n", x.string()).optional() },
    {
      extends: base,
    },
  );
  const saved = edited(
    base,
    '<a id="1"><n>stray</n><z/></a>',
    (a) => Object.assign(a, { must: "m" }),
  );
  assertEquals(x.deserialize(base, saved), { id: "1", must: "m" } as { id: string });
  assertEquals(saved.endsWith("><z/></a>"), true);
});

Deno.test("what a wildcard kept under a field's name is edited as untyped content", () => {
  const model = x.model("r", {
    title: x.element("p", x.string()),
    rest: x.wildcard({ elements: true }),
  });
  const input = "<r><p>title</p><p>a<b/>c</p></r>";
  assertEquals(edited(model, input, (r) => r.title = "new"), input.replace("title", "new"));
  assertEquals(
    edited(
      model,
      input,
      (r) => ((r.rest!.children[0] as x.XmlElement).children as x.XmlNode[]).reverse(),
    ),
    "<r><p>title</p><p>c<b/>a</p></r>",
  );
});

Deno.test("a new namesake that a wildcard keeps goes where it will be kept again", () => {
  const model = x.model("r", {
    items: x.elements("i", x.string()),
    end: x.element("end", x.string()),
    rest: x.wildcard({ elements: true }),
  });
  for (const input of ["<r><i>1</i><end/></r>", "<r><end/><z/></r>"]) {
    const saved = edited(model, input, (r) => {
      r.items = ["1"];
      r.rest = { attributes: {}, children: [x.el("i", "kept")] };
    });
    assertEquals(saved, "<r><i>1</i><end/><i>kept</i></r>");
  }
});

Deno.test("a choice is held to on saving, unless the file broke it already", () => {
  const optional = (name: string) => x.element(name, x.integer()).optional();
  const model = x.model("r", { a: optional("a"), b: optional("b"), c: optional("c") }, {
    choices: [x.choice("a", "b")],
  });
  assertEquals(
    edited(model, "<r><a>1</a></r>", (_, file) => file.value = { b: 2 }),
    "<r><b>2</b></r>",
  );
  assertThrows(() => edited(model, "<r><a>1</a></r>", (r) => r.b = 2), x.XmlError);
  for (const content of ["<a>1</a><b>2</b>", "<a>bad</a>"]) {
    assertEquals(
      edited(model, `<r>${content}<c>1</c></r>`, (r) => r.c = 2, { recover: true, onIssue() {} }),
      `<r>${content}<c>2</c></r>`,
    );
  }
});

Deno.test("new inner XML has no prefix, although the element around it has one", () => {
  const body = x.model(x.namespace("urn:a")("body"), { xml: x.innerXml() });
  const model = x.model("r", { body: x.element(body) });
  const saved = edited(model, '<r xmlns:a="urn:a"><a:body/></r>', (r) => r.body.xml = "<b>x</b>");
  assertEquals(saved, '<r xmlns:a="urn:a"><a:body><b xmlns="urn:a">x</b></a:body></r>');
  assertEquals(x.deserialize(model, saved).body.xml, "<b>x</b>");
});

Deno.test("a shared object is loaded after an element with its name in another namespace", () => {
  const item = x.model("item", { n: x.attribute("n", x.integer()) }, {
    shared: x.sharedByPath("ref"),
  });
  const model = x.model("r", {
    other: x.element("e", x.string()),
    all: x.elements(x.namespace("urn:a")("e"), item),
  });
  assertEquals(
    edited(model, '<r xmlns:a="urn:a"><e/><a:e n="1"/></r>', ({ all }) => all.push(all[0])),
    '<r xmlns:a="urn:a"><e/><a:e n="1"/><a:e ref="../e[2]"/></r>',
  );
});

Deno.test("a shared object is loaded from a hook that reads another name than it writes", () => {
  const item = x.model("item", {}, { shared: x.sharedByPath("ref") });
  class Box {
    item = {};
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      for (const _ of reader.children()) this.item = graph.read(item);
    }
    writeXml(_: x.XmlWriter, graph: x.WriteGraph) {
      graph.write(item, this.item);
    }
  }
  assertEquals(x.load(x.model("box", Box), "<box><old/></box>").save(), "<box><old/></box>");
});
