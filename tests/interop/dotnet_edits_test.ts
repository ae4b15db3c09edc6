// Needs Debian's mono-mcs and libmono-system-runtime-serialization4.0-cil.

import { assertEquals, assertStrictEquals, assertStringIncludes } from "@std/assert";
import * as x from "@graft/xml";
import { CHECKOUT, emptyFolder, run } from "./runtime/programs.ts";

interface Sailor {
  key: number;
  mate: Sailor | null;
}

const z = x.namespace("http://schemas.microsoft.com/2003/10/Serialization/", "z");
const ns = x.namespace("urn:example:crew");
const sailor: x.Model<Sailor> = x.model(ns("Sailor"), {
  key: x.element("Key", x.id(x.integer())),
  mate: x.element("Mate", () => sailor).nullable(),
}, { shared: { id: z("Id"), ref: z("Ref") } });
const crew = x.model(ns("Crew"), { sailors: x.elements(sailor, { wrapper: "Sailors" }) });
const basket = x.model("Basket", {
  items: x.elements("string", x.string(), { wrapper: "Items" }).optional(),
  rest: x.rest(),
});
enum Status {
  Open = "Open",
  Paid = "Paid",
}
const order = x.model("Order", {
  number: x.attribute("Number", x.integer()),
  status: x.element("Status", x.enumeration(Status)),
  notes: x.elements("string", x.string(), { wrapper: "Notes", keepEmpty: true }),
});
const arrays = x.namespace("http://schemas.microsoft.com/2003/10/Serialization/Arrays");
const pair = x.model(arrays("KeyValueOfstringint"), {
  key: x.element("Key", x.string()),
  value: x.element("Value", x.integer()),
});
const stock = x.model(arrays("ArrayOfKeyValueOfstringint"), {
  counts: x.elements(pair).convert({
    read: (pairs) => new Map(pairs.map(({ key, value }) => [key, value])),
    write: (map) => [...map].map(([key, value]) => ({ key, value })),
  }),
});

Deno.test("the .NET serializers read their own documents after Graft has edited them", async (t) => {
  await using folder = await emptyFolder();
  const program = `${folder.path}/edits.exe`;
  const source = `${CHECKOUT}tests/interop/dotnet_edits.cs`;
  await run(["mcs", "-r:System.Runtime.Serialization", source, `-out:${program}`]);

  async function understood(kind: string, xml: string): Promise<string> {
    const path = `${folder.path}/${kind}.xml`;
    await Deno.writeTextFile(path, xml);
    return await run(["mono", program, kind, path]);
  }

  await t.step("a null array stays null, and is an array once it is given one", async () => {
    const xml = await run(["mono", program, "basket"]);
    assertStringIncludes(xml, '<Items xsi:nil="true"');
    const value = x.deserialize(basket, xml);
    assertEquals(await understood("basket", x.serialize(basket, value)), "null");
    for (const items of [[], ["tea", "jam"]]) {
      assertEquals(
        await understood("basket", x.serialize(basket, { ...value, items })),
        `[${items}]`,
      );
    }
  });

  await t.step("shared objects with keys of their own stay one object each", async () => {
    const xml = await run(["mono", program, "crew"]);
    assertStringIncludes(xml, 'z:Ref="i1"');
    const value = x.deserialize(crew, xml);
    const [first, second] = value.sailors;
    assertEquals([first.key, second.key], [7, 1]);
    assertStrictEquals(first.mate, second);
    assertStrictEquals(second.mate, first);
    assertEquals(await understood("crew", x.serialize(crew, value)), "7>1 1>0");
    value.sailors.unshift({ key: 2, mate: second });
    first.key = 8;
    assertEquals(await understood("crew", x.serialize(crew, value, { indent: 2 })), "2>2 8>2 1>1");
  });

  await t.step("an enum and an empty list are edited in a loaded file", async () => {
    const file = x.load(order, await run(["mono", program, "order"]));
    file.value.status = Status.Paid;
    file.value.notes.push("Ring twice");
    assertEquals(await understood("order", file.save()), "7 Paid Ring twice");
  });

  await t.step("a dictionary is a Map", async () => {
    const value = x.deserialize(stock, await run(["mono", program, "stock"]));
    value.counts.set("jam", 1);
    assertEquals(await understood("stock", x.serialize(stock, value)), "[tea, 3][jam, 1]");
  });
});
