// Saves in which two features meet.

import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { edited } from "./edited.ts";

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

Deno.test("a nil item and the text true change places, each with its own attributes", () => {
  const model = x.model("r", { all: x.elements("a", x.boolean()).nullable() });
  const [nil, yes] = ['<a xsi:nil="true" why="1"/>', '<a why="2">true</a>'];
  assertEquals(
    edited(model, `<r ${XSI}>${nil}${yes}</r>`, ({ all }) => all.reverse()),
    `<r ${XSI}>${yes}${nil}</r>`,
  );
});

Deno.test("a subtype that binds its base's prefix again leaves its children as they are", () => {
  const [a, b] = [x.namespace("urn:a", "p"), x.namespace("urn:b", "p")];
  type Node = { n: string; children: Node[] };
  const base: x.Model<Node> = x.model(a("node"), {
    n: x.attribute("n", x.string()),
    children: x.elements(() => base),
  }, { declareHere: true });
  x.model(b("Sub"), { is: x.attribute("is", x.string()) }, { extends: base });
  const start = (uri: string, n: number) =>
    `<q:node xmlns:p="${uri}" xsi:type="p:Sub" is="" n="${n}"`;
  const input = `<q:node xmlns:q="urn:a" ${XSI} n="0">${start("urn:old", 1)}>${
    start("urn:b", 2)
  }/></q:node></q:node>`;
  assertEquals(
    edited(base, input, ({ children }) => children[0].n = "7", {
      namespaceAliases: { "urn:old": "urn:b" },
    }),
    input.replace('n="1"', 'n="7"'),
  );
});

Deno.test("a path is right whatever prefixes its steps have in the saved file", () => {
  const ns = x.namespace("urn:a");
  type Item = { to: Item; rest?: x.Rest };
  const item: x.Model<Item> = x.model(ns("item"), {
    to: x.attribute("to", x.pathRef(() => item)),
    rest: x.rest(),
  });
  class List {
    items: Item[] = [];
    drafts: Item[] = [];
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      for (const _ of reader.children()) {
        this[reader.is("draft") ? "drafts" : "items"].push(graph.read(item));
      }
    }
    writeXml(_: x.XmlWriter, graph: x.WriteGraph) {
      for (const one of this.items) graph.write(item, one);
      for (const one of this.drafts) graph.write(item, one, "draft");
    }
  }
  assertEquals(
    edited(
      x.model("list", List),
      '<list><draft to="//@draft.0"/></list>',
      ({ items, drafts }) => items.push(drafts.pop()!),
    ),
    '<list><ns1:item xmlns:ns1="urn:a" to="//@item.0"/></list>',
  );
});

Deno.test("a clone with a moved object in two places saves alike each time, with what it kept", () => {
  type Node = { nodes: Node[]; tag: { id: string }; to: Node[] };
  const tag = x.model("tag", { id: x.attribute("id", x.id()) }, {
    shared: { id: "id", ref: "ref" },
  });
  const node: x.Model<Node> = x.model("n", {
    nodes: x.elements(() => node),
    tag: x.element(tag),
    to: x.elements("to", x.pathRef(() => node)),
  });
  const leaf = (id: number, more = "") => `<n><tag id="t${id}"/>${more}</n>`;
  const input = `<n><n>${leaf(1)}${leaf(2)}${leaf(3, "<to>/</to>")}<tag id="t4"/></n>` +
    '<n><n own="1"><tag id="t5"/></n><tag id="t6"/></n><tag id="t7"/></n>';
  const saved = edited(node, input, (root, file) => {
    const moved = root.nodes[1].nodes.pop()!;
    root.nodes[0].nodes.push(moved);
    root.nodes.splice(1, 0, moved);
    file.value = structuredClone(root);
  });
  assertEquals(saved.match(/<n own="1"><tag \w+="t5"/g), [
    '<n own="1"><tag id="t5"',
    '<n own="1"><tag ref="t5"',
  ]);
});

Deno.test("a hook that meets a reference before its shared object says that it cannot wait", () => {
  const tag = x.model("tag", {}, { shared: { id: "id", ref: "ref" } });
  class Post {
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      for (const _ of reader.children()) graph.read(tag);
    }
    writeXml() {}
  }
  const blog = x.model("blog", { post: x.element(x.model("post", Post)), tag: x.element(tag) });
  assertThrows(
    () => x.load(blog, '<blog><post><tag ref="a"/></post><tag id="a"/></blog>'),
    x.XmlError,
    'Cannot resolve reference "a": no tag has this ID yet, and a hook cannot wait for it',
  );
});

Deno.test("nil items with attributes of their own stay in order around an object", () => {
  const item = x.model("a", {});
  const model = x.model("r", { all: x.elements(item).nullable() });
  for (const [first, second] of [["true", "true"], ["1", "true"], ["true", "1"]]) {
    const others = `<a xsi:nil="${second}"/><a/><a xsi:nil="true" why="2"/>`;
    assertEquals(
      edited(
        model,
        `<r ${XSI}><a xsi:nil="${first}" why="1"/>${others}</r>`,
        ({ all }) => all[0] = {},
      ),
      `<r ${XSI}><a/>${others}</r>`,
    );
  }
});

Deno.test("references to one shared object stay in order, however they are spelled", () => {
  const item = x.model("a", { id: x.attribute("id", x.id(x.integer())) }, {
    shared: { id: "id", ref: "ref" },
  });
  const model = x.model("r", { all: x.elements(item) });
  for (const first of ['<a ref="1" why="1"/>', '<a ref="01"/>']) {
    const others = '<a ref="1"/><a id="2"/><a ref="1" why="2"/>';
    assertEquals(
      edited(model, `<r><a id="1"/>${first}${others}</r>`, ({ all }) => all[1] = { id: 3 }),
      `<r><a id="1"/><a id="3"/>${others}</r>`,
    );
  }
});

Deno.test("a copy keeps the subtype that its fields do not show", () => {
  class Payment {
    sum = "";
  }
  class Cash extends Payment {}
  const sum = x.attribute("sum", x.string());
  const plain = x.model("p", { sum });
  x.model("Cash", {}, { extends: plain });
  const classed = x.model("p", Payment, { sum });
  x.model("Cash", Cash, {}, { extends: classed });
  const input = `<r ${XSI}><p xsi:type="Cash" sum="1"/><p sum="2"/></r>`;
  for (const payment of [plain, classed]) {
    const model = x.model("r", { all: x.elements(payment) });
    assertEquals(edited(model, input, (root, file) => file.value = structuredClone(root)), input);
    assertEquals(
      edited(model, input, ({ all }) => all[0] = { ...all[0], sum: "3" }),
      input.replace('"1"', '"3"'),
    );
  }
  assertEquals(
    edited(
      x.model("r", { all: x.elements(classed) }),
      input,
      ({ all }) => all[0] = Object.assign(new Payment(), all[0]),
    ),
    input.replace(' xsi:type="Cash"', ""),
  );
});

Deno.test("a copy without the subtype's own field is of the base", () => {
  const base = x.model("p", { sum: x.attribute("sum", x.string()) });
  x.model("Card", { bank: x.attribute("bank", x.string()).optional() }, { extends: base });
  assertEquals(
    edited(
      x.model("r", { one: x.element(base) }),
      `<r ${XSI}><p xsi:type="Card" sum="1" bank="B"/></r>`,
      (root) => root.one = { sum: "1" },
    ),
    `<r ${XSI}><p sum="1"/></r>`,
  );
});

Deno.test("a link stays with a known copy when another object takes the ID that it had", () => {
  const item = x.model("a", { id: x.attribute("id", x.id()) });
  const model = x.model("r", { to: x.attribute("to", x.ref(item)), all: x.elements(item) });
  const saved = edited(model, '<r to="b"><a id="a"/><a id="b"/></r>', ({ all }, file) => {
    all[1] = { ...all[1] };
    file.save();
    [all[0].id, all[1].id] = ["b", "c"];
  });
  assertEquals(saved, '<r to="c"><a id="b"/><a id="c"/></r>');
});

Deno.test("a list that could not be read is replaced whole when it is assigned", () => {
  const item = x.model("a", { id: x.attribute("id", x.id()) });
  const model = x.model("r", {
    sizes: x.attribute("sizes", x.list(x.integer())),
    links: x.attribute("links", x.list(x.ref(item, { prefix: "#" }))),
    more: x.element("more", x.list(x.integer())),
    item: x.element(item),
  });
  assertEquals(
    edited(
      model,
      '<r sizes="1 x" links="#a b"><more>y 2</more><a id="a"/></r>',
      (root) => Object.assign(root, { sizes: [1], links: [root.item], more: [3] }),
      { recover: true, onIssue() {} },
    ),
    '<r sizes="1" links="#a"><more>3</more><a id="a"/></r>',
  );
});

Deno.test("an entry that moves past an unread one with its key keeps its value", () => {
  const model = x.model("r", { all: x.record(x.integer()) });
  assertEquals(
    edited(model, "<r><a>1</a><a>2</a><b>3</b><c>4</c></r>", (root) => {
      const { a, ...others } = root.all;
      root.all = { ...others, a };
    }, { recover: true, onIssue() {} }),
    "<r><b>3</b><c>4</c><a>1</a></r>",
  );
});
