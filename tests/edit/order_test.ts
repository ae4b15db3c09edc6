// Edits after which the saved file must have its children in one order to read as the graph.

import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { edited } from "./edited.ts";

class Lists {
  a: string[] = [];
  b: object[] = [];
  c: object[] = [];
  readXml(reader: x.XmlReader, graph: x.ReadGraph) {
    for (const _ of reader.children()) {
      if (reader.is("a")) this.a.push(reader.text());
      else this[reader.is("b") ? "b" : "c"].push(graph.read(numbered));
    }
  }
  writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
    for (const text of this.a) writer.element("a", text);
    for (const item of this.b) graph.write(numbered, item as never, "b");
    for (const item of this.c) graph.write(numbered, item as never, "c");
  }
}
const numbered = x.model("item", { n: x.attribute("n", x.integer()) });
const lists = x.model("r", Lists);

Deno.test("a hook's equal items are reordered rightly, although one has an unknown attribute", () => {
  const saved = edited(lists, '<r><a k="1">x</a><a>x</a><a k="2">y</a></r>', (r) => r.a.reverse());
  assertEquals(x.deserialize(lists, saved).a, ["y", "x", "x"]);
});

Deno.test("an object that moves between a hook's lists takes its place in the new one", () => {
  assertEquals(
    edited(lists, '<r><c n="2"/><b n="1"/></r>', (r) => r.c.unshift(r.b.pop()!)),
    '<r><c n="1"/><c n="2"/></r>',
  );
});

Deno.test("a new child goes before one of a later field that is replaced", () => {
  const model = x.model("r", {
    a: x.element("a", x.string()).optional(),
    b: x.element("b", x.model("b", { id: x.attribute("id", x.id()) })),
  });
  assertEquals(
    edited(model, '<r><b id="old"/></r>', (r) => Object.assign(r, { a: "1", b: { id: "new" } })),
    '<r><a>1</a><b id="new"/></r>',
  );
});

Deno.test("beside a wildcard, a new child goes where its field will read it", () => {
  const model = x.model("r", {
    all: x.elements("e", x.string(), { wrapper: "all" }),
    a: x.element("a", x.string()).optional(),
    b: x.element("b", x.string()),
    rest: x.wildcard({ elements: true }),
  });
  const saved = edited(model, "<r><b>2</b><all><e>0</e></all></r>", (r) => r.a = "1");
  assertEquals(x.deserialize(model, saved), { all: ["0"], a: "1", b: "2" });
});

Deno.test("a path that has gone out of date is spelled again beside a kept attribute", () => {
  const item = x.model("item", { id: x.attribute("id", x.id()) });
  const model = x.model("r", {
    to: x.element("to", x.pathRef(item, { name: "id" })),
    items: x.elements(item),
    rest: x.rest(),
  });
  assertEquals(
    edited(
      model,
      '<r><to k="1">//@item.0</to><item id="a"/></r>',
      (r) => r.items.unshift({ id: "b" }),
    ),
    '<r><to k="1">//a</to><item id="b"/><item id="a"/></r>',
  );
});

Deno.test("a copy that stands twice is saved alike each time", () => {
  const model = x.model("r", { items: x.elements(x.model("item", {})) });
  const saved = edited(model, '<r><item k="1"/></r>', (_, file) => {
    const copy = {};
    file.value = { items: [copy, copy] };
  });
  assertEquals(saved, '<r><item k="1"/><item k="1"/></r>');
});

Deno.test("beside a wildcard, children keep their order in an element that is only moved", () => {
  const item = x.model("item", {
    all: x.elements("e", x.string(), { wrapper: "all" }),
    b: x.element("b", x.string()),
    rest: x.wildcard({ elements: true }),
  });
  const model = x.model("r", { top: x.elements(item), low: x.elements(item, { wrapper: "low" }) });
  const source = "<item><b>2</b><all><e>0</e></all></item>";
  assertEquals(
    edited(model, `<r>\n  ${source}\n</r>`, (r) => r.low.push(r.top.pop()!)),
    `<r>\n  <low>\n    ${source}\n  </low>\n</r>`,
  );
});

Deno.test("a shared object moves into a hook or create that would otherwise read a reference too early", () => {
  for (const shared of [{ id: "id", ref: "ref" }, x.sharedByPath("ref")]) {
    const tag = x.model("tag", { n: x.attribute("n", x.string()) }, { shared });
    class Hooked {
      tags: { n: string }[] = [];
      readXml(reader: x.XmlReader, graph: x.ReadGraph) {
        for (const _ of reader.children()) this.tags.push(graph.read(tag));
      }
      writeXml(_: x.XmlWriter, graph: x.WriteGraph) {
        for (const one of this.tags) graph.write(tag, one);
      }
    }
    const created = x.model("post", { tags: x.elements(tag) }, {
      create: ({ tags }) => ({ tags: [...tags] }),
    });
    for (const post of [x.model("post", Hooked), created]) {
      const blog = x.model("blog", { tags: x.elements(tag), post: x.element(post) });
      for (const options of [{}, { onIssue() {} }]) {
        const input = '<blog><post/><tag n="1"/></blog>';
        const file = x.load(blog, input, options);
        file.value.post.tags.push(file.value.tags[0]);
        const moved = x.deserialize(blog, file.save());
        assertEquals(moved.post.tags, [{ n: "1" }]);
        assertEquals(moved.post.tags[0] === moved.tags[0], true);
        file.value.post.tags.pop();
        assertEquals(file.save(), input);

        const inOrder = '<blog><tag n="1"/><post/></blog>';
        const saved = edited(blog, inOrder, ({ post, tags }) => post.tags.push(tags[0]), options);
        const read = x.deserialize(blog, saved);
        assertEquals(read.post.tags[0] === read.tags[0], true);
      }
    }
  }
});

function wordsModel(read: (reader: x.XmlReader) => string | undefined, isSorted = false) {
  class Words {
    all: string[] = [];
    readXml(reader: x.XmlReader) {
      for (const _ of reader.children()) {
        this.all.push(...[read(reader)].filter((it) => it != null));
      }
      if (isSorted) this.all.sort();
    }
    writeXml(writer: x.XmlWriter) {
      for (const word of this.all) writer.element("w", word);
    }
  }
  return x.model("r", Words);
}

Deno.test("a hook that sorts what it reads loses the item that was removed, and no other", () => {
  assertEquals(
    edited(
      wordsModel((reader) => reader.text(), true),
      '<r><w n="1">2</w><w n="2">1</w></r>',
      ({ all }) => all.shift(),
    ),
    '<r><w n="1">2</w></r>',
  );
});

Deno.test("an edit does not go to an equal element that the hook skips", () => {
  assertEquals(
    edited(
      wordsModel((reader) => reader.attribute("off") ? undefined : reader.text()),
      '<r><w off="1">a</w><w>a</w></r>',
      ({ all }) => all[0] = "b",
    ),
    '<r><w off="1">a</w><w>b</w></r>',
  );
});

Deno.test("what rest() kept on one of several equal links that were sorted is saved once", () => {
  const target = x.model("t", { id: x.attribute("id", x.id()) });
  const model = x.model("r", {
    targets: x.elements(target),
    all: x.elements("a", x.ref(target)).nullable().convert({
      read: (items) => items.toSorted((a, b) => Number(b === null) - Number(a === null)),
      write: (items) => items,
    }),
    rest: x.rest(),
  });
  const start = '<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><t id="1"/>';
  for (const marked of ['<a mark="m">1</a>', "<a>1<!--m--></a>"]) {
    const input = `${start}<a>1</a><a i:nil="true"/>${marked}<a>1</a></r>`;
    for (let from = 0; from < 4; from++) {
      for (let to = 0; to < 4; to++) {
        const saved = edited(model, input, ({ all }) => all.splice(to, 0, ...all.splice(from, 1)));
        assertEquals(saved.match(/"m"|--m--/g)!.length, 1, saved);
      }
    }
  }
});

Deno.test("lists of paths with one target and other words take their source along", () => {
  const model: x.Model<{ all: unknown[][] }> = x.model("r", {
    all: x.elements("a", x.list(x.pathRef(() => model, { orText: true }))),
  });
  const [red, blue] = ['<a n="1">red /</a>', '<a n="2">blue /</a>'];
  const saved = edited(model, `<r>${red}${blue}</r>`, ({ all }) => all.reverse());
  assertEquals(saved, `<r>${blue}${red}</r>`);
});
