import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { assertUnwritable, assertWrites } from "../../ways_in.ts";

class Hooked {
  id?: string | number;
  key?: string;
  constructor(
    public write: (this: Hooked, writer: x.XmlWriter, graph: x.WriteGraph) => unknown = () => {},
  ) {}
  readXml() {}
  writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
    return this.write(writer, graph);
  }
}
const hooked = x.model("h", Hooked);
const r = x.model("r", { all: x.elements(hooked) });
const refuses = (write: Hooked["write"], line: string) =>
  assertUnwritable(r, { all: [new Hooked(write)] }, [line]);

Deno.test("a hook that leaves its element is named in the error", async () => {
  const failed = "Hooked.writeXml failed:";
  await refuses(
    (writer) => writer.end(),
    `writer-state /r/h ${failed} Cannot close more elements than were opened`,
  );
  await refuses(
    (writer) => writer.start("a"),
    `writer-state /r/h/a ${failed} It left this element open`,
  );
  await refuses(
    (writer) => writer.text("t").attribute("a", "1"),
    `writer-state /r/h ${failed} Cannot write the attribute "a": attributes must come right after the start of their element`,
  );
  await refuses(
    () => Promise.reject(new Error("late")),
    `hook /r/h ${failed} a hook cannot be async`,
  );
});

Deno.test("what a hook throws comes out once, with its path and the original as its cause", () => {
  const cause = new Error("no good");
  const inner = new Hooked(() => {
    throw cause;
  });
  const outer = new Hooked((_, graph) => graph.write(hooked, inner, "in"));
  const error = assertThrows(() => x.serialize(hooked, outer), x.XmlError);
  assertEquals(error.issues, [{
    code: "hook",
    message: "Hooked.writeXml failed: no good",
    path: "/h/in",
  }]);
  assertStrictEquals(error.cause, cause);
});

Deno.test("a hook cannot swallow a half-written child", async () => {
  const leaf = x.model("a", { n: x.attribute("n", x.integer()) });
  await refuses(
    (_, graph) => assertThrows(() => graph.write(leaf, { n: NaN })),
    "invalid-value /r/h/a/@n Cannot write NaN: expected a safe integer",
  );
});

Deno.test("idOf gives an object's own ID, or a new one", async () => {
  const all = [0, 1, 2].map((i): Hooked =>
    new Hooked(function (writer, graph) {
      writer.attribute("to", graph.idOf(hooked, all[(i + 1) % 3])).attribute(
        "id",
        graph.idOf(hooked, this),
      );
    })
  );
  all[1].id = "id1";
  all[2].id = 7;
  await assertWrites(
    r,
    { all },
    '<r><h to="id1" id="id2"/><h to="7" id="id1"/><h to="id2" id="7"/></r>',
  );
});

Deno.test("a hook may write the own ID that idKey names without asking for it", async () => {
  const keyed = x.model("h", Hooked, {}, { idKey: "key" });
  const target = Object.assign(new Hooked((writer) => writer.attribute("key", "k")), { key: "k" });
  await assertWrites(x.model("r", { to: x.attribute("to", x.ref(keyed)), h: x.element(keyed) }), {
    to: target,
    h: target,
  }, '<r to="k"><h key="k"/></r>');
});

Deno.test("a hook's cycle, and its reference to an object whose ID is never written, are refused", async () => {
  await refuses(
    function (_, graph) {
      graph.write(hooked, this);
    },
    "cycle /r/h/h Cannot write the h inside itself: use ref() or parent() for a link that leads back",
  );
  await refuses(
    (_, graph) => graph.idOf(hooked, new Hooked()),
    "dangling-reference /r/h Cannot refer to the h: that object is not written with an ID anywhere in the document; add it, or give the option outside",
  );
});

Deno.test("indentation is taken back when a hook writes text after a child", async () => {
  const mixed = new Hooked((writer) => writer.start("é").element("b").end().text("ne"));
  const plain = new Hooked((writer) => writer.element("b"));
  await assertWrites(
    r,
    { all: [mixed, plain] },
    "<r>\n <h><é><b/></é>ne</h>\n <h>\n  <b/>\n </h>\n</r>",
    { indent: 1 },
  );
});

Deno.test("hooks nest 1,000 deep both ways, and far deeper is a limit, not a RangeError", () => {
  class Chain {
    next?: Chain;
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      for (const _ of reader.children("c")) this.next = graph.read(chain);
    }
    writeXml(_: x.XmlWriter, graph: x.WriteGraph) {
      if (this.next) graph.write(chain, this.next);
    }
  }
  const chain: x.Model<Chain> = x.model("c", Chain);
  const nested = (depth: number) => `${"<c>".repeat(depth)}<c/>${"</c>".repeat(depth)}`;
  assertEquals(
    x.serialize(chain, x.deserialize(chain, nested(1000)), { declaration: false }),
    nested(1000),
  );
  assertEquals(assertThrows(() => x.deserialize(chain, nested(50_000)), x.XmlError).code, "limit");
  let top = new Chain();
  for (let i = 0; i < 50_000; i++) top = Object.assign(new Chain(), { next: top });
  assertEquals(assertThrows(() => x.serialize(chain, top), x.XmlError).code, "limit");
});

Deno.test("a hook's reference to its own object is checked like any other", async () => {
  const other = x.model("o", { id: x.attribute("id", x.id()) });
  let asked: x.Model<{ id: string }>[] = [];
  class Own {
    id = "a";
    readXml() {}
    writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
      asked.forEach((model, i) => writer.attribute(`k${i}`, graph.idOf(model, this)));
    }
  }
  const own = x.model("own", Own);
  const root = x.model("r", { own: x.element(own), other: x.element(other) });
  const value = { own: new Own(), other: { id: "a" } };
  const either = x.oneOf(own, other);
  for (asked of [[own, other], [other, own]]) {
    await assertUnwritable(root, value, [
      'wrong-type /r/own Cannot refer to the o "a": that object is written as an own',
    ]);
  }
  for (asked of [[own, either], [either, own]]) {
    await assertUnwritable(root, value, [
      'ambiguous-reference /r/own Cannot refer to the own or o "a": an o has the same ID',
    ]);
  }
  for (asked of [[either], [other], [x.model("twin", Own)]]) {
    await assertWrites(root, value, '<r><own k0="a"/><o id="a"/></r>');
  }

  const nested: x.Model<Own> = x.model("n", Own, {}, { idScope: () => nested });
  asked = [nested, nested];
  await assertUnwritable(nested, new Own(), [
    'dangling-reference /n Cannot refer to the n "a": that object is not written with an ID in this n',
  ]);
});
