import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { assertUnchanged, read, refusal, written } from "./written.ts";

const xsi = x.namespace("http://www.w3.org/2001/XMLSchema-instance", "xsi");

Deno.test("a field that maps xsi:nil is refused a value that would read as nil", async () => {
  const c = x.model("c", { nil: x.attribute(xsi("nil"), x.boolean()) });
  const model = x.model("r", { c: x.element(c) });
  await assertUnchanged(model, '<r><c xsi:nil="false"/></r>');
  await assertUnchanged(c, '<c xsi:nil="true"/>');
  assertStringIncludes((await refusal(model, { c: { nil: true } })).message, "nullable()");
  const carried = x.model("r", { n: x.element("n", x.integer(), { attribute: xsi("nil") }) });
  await refusal(carried, { n: 1 });
});

Deno.test("a field that maps xsi:type is refused where that attribute picks the model", async () => {
  const type = x.attribute(xsi("type"), x.string()).optional();
  await assertUnchanged(x.model("r", { type }), '<r xsi:type="any"/>');
  const base: x.Model<object> = x.model("Base", { type });
  x.model("Sub", { n: x.attribute("n", x.string()) }, { extends: base });
  assertEquals(read(base, await written(base, {})), {});
  await assertUnchanged(base, '<Base xsi:type="Base"/>');
  for (const value of [{ type: "any" }, { type: "Sub" }, { n: "1" }, { n: "1", type: "Sub" }]) {
    await refusal(base, value);
  }
});

Deno.test("a hook reads a reference to a shared member of a union, under a name of its own", async () => {
  const tag = x.model("tag", { is: x.constant("tag") }, { shared: { id: "id", ref: "ref" } });
  const union = x.oneOf(tag, x.model("other", { is: x.constant("other") }));
  class Post {
    items: x.Infer<typeof union>[] = [];
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      for (const _ of reader.children()) this.items.push(graph.read(union));
    }
    writeXml(_: x.XmlWriter, graph: x.WriteGraph) {
      for (const item of this.items) graph.write(union, item, "item");
    }
  }
  await assertUnchanged(
    x.model("post", Post),
    '<post><item xsi:type="tag" id="a"/><item ref="a"/></post>',
  );
});

Deno.test("a subtype's rest() does not let it map a true xsi:nil in a field of its base", async () => {
  const base: x.Model<object> = x.model("Base", {});
  x.model("Sub", { nil: x.attribute(xsi("nil"), x.boolean()), rest: x.rest() }, { extends: base });
  for (const c of [x.element(base), x.element("c", base)]) {
    await refusal(x.model("r", { c }), { c: { nil: true } });
  }
});

Deno.test("a true xsi:nil is refused where a namesake without rest() would be read first", async () => {
  const by = (value: string) => x.attribute("by", x.enumeration([value]));
  const nil = x.attribute(xsi("nil"), x.boolean());
  const union = x.oneOf(
    x.model("d", { by: by("one") }),
    x.model("d", { by: by("two"), nil, rest: x.rest() }),
  );
  await refusal(x.model("r", { d: x.element(union) }), { d: { by: "two", nil: true } });
});

Deno.test("a default for xsi:type is refused where that picks the model, even if it is left out", () => {
  const type = x.attribute(xsi("type"), x.string()).default("a");
  const base: x.Model<object> = x.model("Base", { type });
  x.model("Sub", { n: x.attribute("n", x.integer()) }, { extends: base });
  assertThrows(
    () => x.serialize(base, {}, { omitDefaults: true }),
    x.XmlError,
    "no field can map it",
  );
});
