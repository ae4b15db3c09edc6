// IDs and references in the lists that a stream cannot look into ahead.

import { assert, assertEquals, assertRejects } from "@std/assert";
import * as x from "@graft/xml";
import { assertWrites, lineOf } from "../ways_in.ts";
import { streamed } from "./people.ts";

type Item = { is: "a" | "b"; id?: string; to?: Item };
const fields = {
  id: x.attribute("id", x.id()).optional(),
  to: x.attribute("to", x.ref(() => item)).optional(),
};
const a: x.Model<Item> = x.model("a", { is: x.constant("a"), ...fields });
const item: x.Model<Item> = x.oneOf(a, x.model("b", { is: x.constant("b"), ...fields }));
const root = x.model("r", {
  before: x.elements(item, { wrapper: "before" }),
  lazy: x.elements(item),
  after: x.elements(item, { wrapper: "after" }),
});

const A = (id?: string, to?: Item): Item => ({ is: "a", id, to });
const B = (id?: string): Item => ({ is: "b", id });

function write(before: Item[], lazy: Item[], after: Item[] = []) {
  return streamed(root, { before, lazy: lazy.values(), after });
}

async function refusal(...lists: Parameters<typeof write>) {
  const { issues } = await assertRejects(() => write(...lists), x.XmlError);
  return issues.map(lineOf).join();
}

/** An object that an earlier document gave the ID `id1`. */
function given(): Item {
  const object = A();
  x.serialize(a, object);
  return object;
}

Deno.test("an object read without an ID gets one for a lazy reference, unless that comes too late", async () => {
  const bare = () => x.deserialize(a, "<a/>");
  const [later, earlier] = [bare(), bare()];
  assertEquals(
    await write([], [A("x", later)], [later]),
    '<r><a id="x" to="id1"/><after><a id="id1"/></after></r>',
  );
  assertEquals(
    await refusal([earlier], [A("x", earlier)]),
    "dangling-reference /r/a/@to Cannot refer to the a or b: it was written without an ID before this reference came from a lazy list; give it an ID",
  );
});

Deno.test("a given ID yields to an own one, across a lazy list", async () => {
  assertEquals(
    await write([], [A("id1")], [given()]),
    '<r><a id="id1"/><after><a id="id2"/></after></r>',
  );
  assertEquals(
    await write([A("id1")], [given()]),
    '<r><before><a id="id1"/></before><a id="id2"/></r>',
  );
});

Deno.test("an ID or an object in both an array and a lazy list is refused", async () => {
  const duplicate = 'Cannot use the ID "x" again: another a has it';
  assertEquals(await refusal([A("x")], [A("x")]), `duplicate-id /r/a ${duplicate}`);
  assertEquals(await refusal([], [A("x")], [A("x")]), `duplicate-id /r/after/a ${duplicate}`);
  const same = A("x");
  assert((await refusal([same], [same])).startsWith("contained-twice /r/a "));
});

Deno.test("a reference to a union is refused if a lazy list makes it ambiguous", async () => {
  const target = A("x");
  const message = 'Cannot refer to the a or b "x": a b has the same ID';
  assertEquals(
    await refusal([A("y", target), target], [B("x")]),
    `ambiguous-reference /r/before/a/@to ${message}`,
  );
  assertEquals(
    await refusal([], [B("x"), A("y", target), target]),
    `ambiguous-reference /r/a/@to ${message}`,
  );
});

Deno.test("a target that a lazy list gives under another model is refused", async () => {
  const id = x.attribute("id", x.id());
  const model = x.model("r", {
    to: x.attribute("to", x.ref(x.model("user", { id }))),
    roles: x.elements(x.model("role", { id })),
  });
  const role = { id: "a" };
  await assertRejects(
    () => streamed(model, { to: role, roles: [role].values() }),
    x.XmlError,
    'Cannot refer to the user "a": that object is written as a role',
  );
});

Deno.test("a target that is taken out while the stream runs fails it", async () => {
  const after = [A("x")];
  function* lazy() {
    yield A("y", after.pop());
  }
  await assertRejects(
    () => streamed(root, { before: [], lazy: lazy(), after }),
    x.XmlError,
    "it was taken out of the graph while that was being written",
  );
});

Deno.test("a getter that makes new objects each time is written with distinct IDs", async () => {
  const value = {
    before: [A(undefined, A("x"))],
    get lazy() {
      return [A("x"), A()];
    },
    after: [],
  };
  for (const xml of [await streamed(root, value), x.serialize(root, value)]) {
    const { before, lazy } = x.deserialize(root, xml);
    assert(before[0].to === lazy[0] && lazy[1].id);
  }
});

Deno.test("a hook's id property that is only written can be referred to, lazily or not", async () => {
  class Row {
    id = "id1";
    readXml() {}
    writeXml(writer: x.XmlWriter) {
      writer.attribute("id", this.id);
    }
  }
  const row = x.model("row", Row);
  const model = x.model("r", {
    to: x.attribute("to", x.ref(row)),
    rows: x.elements(row),
    last: x.element(a),
  });
  const rows = [new Row()];
  const expected = '<r to="id1"><row id="id1"/><a id="id2"/></r>';
  await assertWrites(model, { to: rows[0], rows, last: A() }, expected);
  assertEquals(await streamed(model, { to: rows[0], rows: rows.values(), last: A() }), expected);
});

Deno.test("a hook may refer to a shared object that an earlier lazy list writes in full", async () => {
  const log = x.model("log", { lines: x.elements("line", x.string()) }, {
    shared: { id: "id", ref: "ref" },
  });
  const shared = { lines: ["up"].values() };
  class Latest {
    readXml() {}
    writeXml(_: x.XmlWriter, graph: x.WriteGraph) {
      graph.write(log, shared as never);
    }
  }
  const model = x.model("r", {
    logs: x.elements(log),
    latest: x.element(x.model("latest", Latest)),
  });
  const write = (logs: Iterable<typeof shared>) =>
    new Response(x.serializeStream(model, { logs, latest: new Latest() }, { declaration: false }))
      .text();
  await assertRejects(() => write([].values()), x.XmlError, "outside hooks");
  assertEquals(
    await write([shared].values()),
    '<r><log id="id1"><line>up</line></log><latest><log ref="id1"/></latest></r>',
  );
});
