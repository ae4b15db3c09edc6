import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { assertUnchanged, edited, read, written } from "./written.ts";

const text = (name: string) => x.attribute(name, x.string());

function payments(order: "card first" | "transfer first") {
  const payment: x.Model<object> = x.model("Payment", {});
  const declarations = [
    () => x.model("Card", { number: text("number") }, { extends: payment }),
    () => x.model("Transfer", { number: text("number"), bank: text("bank") }, { extends: payment }),
  ];
  for (const declare of order === "card first" ? declarations : declarations.reverse()) declare();
  return payment;
}

Deno.test("a plain subtype keeps its type when a sibling has some of its fields", async () => {
  const transfer = '<Payment xsi:type="Transfer" number="1" bank="B"/>';
  const card = '<Payment xsi:type="Card" number="1"/>';
  for (const payment of [payments("card first"), payments("transfer first")]) {
    await assertUnchanged(payment, transfer);
    await assertUnchanged(payment, card);
    assertEquals(await edited(payment, transfer, (value) => structuredClone(value)), transfer);
    assertEquals(await written(payment, { number: "1", bank: "B" }), transfer);
    assertEquals(await written(payment, { number: "1" }), card);
  }
});

Deno.test("a plain subtype that was read keeps its type when its fields do not show it", async () => {
  const animal: x.Model<object> = x.model("Animal", { name: text("name") });
  x.model("Cat", { lives: text("lives").optional() }, { extends: animal });
  x.model("Dog", {}, { extends: animal });
  await assertUnchanged(animal, '<Animal xsi:type="Cat" name="a"/>');
  await assertUnchanged(animal, '<Animal xsi:type="Dog" name="a"/>');
  await assertUnchanged(animal, '<Animal name="a"/>');
});

Deno.test("a new plain object whose fields no one subtype has is refused", () => {
  const base: x.Model<object> = x.model("Base", {});
  x.model("A", { a: text("a") }, { extends: base });
  x.model("B", { b: text("b") }, { extends: base });
  assertThrows(() => x.serialize(base, { a: "1", b: "2" }), x.XmlError);
});

Deno.test("a subtype that replaces a wrapped field is written with its type and its attribute", async () => {
  const base: x.Model<object> = x.model("Base", {
    n: x.elements("n", x.string(), { wrapper: "all" }),
  });
  x.model("Sub", { n: x.elements("n", x.string()), extra: text("extra") }, { extends: base });
  const xml = '<Base xsi:type="Sub" extra="e"><n>1</n></Base>';
  assertEquals(await written(base, { n: ["1"], extra: "e" }), xml);
  assertEquals(read(base, xml), { n: ["1"], extra: "e" });
});

Deno.test("a subtype that adds rest(), or an ID that is not set yet, keeps its other fields", async () => {
  const base: x.Model<object> = x.model("Base", {}, { abstract: true });
  x.model("Open", { a: text("a"), rest: x.rest() }, { extends: base });
  x.model("Keyed", { b: text("b"), id: x.attribute("id", x.id()) }, { extends: base });
  assertEquals(await written(base, { a: "1" }), '<Base xsi:type="Open" a="1"/>');
  assertEquals(await written(base, { b: "1" }), '<Base xsi:type="Keyed" b="1" id="id1"/>');
});

Deno.test("a plain object that suits a plain model is not taken for an instance", () => {
  class Empty {}
  const plain = x.model("plain", { n: x.attribute("n", x.integer()).optional(), rest: x.rest() });
  const model = x.model("r", { all: x.elements(x.oneOf(x.model("empty", Empty, {}), plain)) });
  assertEquals(
    x.serialize(model, { all: [{}, new Empty()] }, { declaration: false }),
    "<r><plain/><empty/></r>",
  );
});

Deno.test("an omitted list of words counts as empty when a model is picked", () => {
  const base: x.Model<object> = x.model("B", {});
  const a = x.attribute("a", x.string());
  x.model("Words", { a, words: x.attribute("words", x.list(x.string())) }, { extends: base });
  x.model("Pair", { a, b: x.attribute("b", x.string()) }, { extends: base });
  assertEquals(x.deserialize(base, x.serialize(base, { a: "1" })), { a: "1", words: [] });
});
