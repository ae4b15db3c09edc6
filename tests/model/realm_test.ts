// Jest runs a program in another realm than the one whose objects `structuredClone` and `fetch` make.

import { assertEquals, assertNotStrictEquals, assertThrows } from "@std/assert";
import { runInNewContext } from "node:vm";
import * as x from "@graft/xml";

const box = x.model("box", {
  at: x.attribute("at", x.dateTime()),
  data: x.attribute("data", x.base64()),
  sizes: x.record(x.integer(), { wrapper: "sizes" }),
});
const XML = '<box at="1970-01-01T00:00:00.000Z" data="AQ=="><sizes><a>1</a></sizes></box>';
const foreign = () =>
  runInNewContext("({ at: new Date(0), data: Uint8Array.of(1), sizes: { a: 1 } })");

Deno.test("plain objects, dates and bytes of another realm are written and copied", () => {
  const value = foreign();
  assertEquals(x.serialize(box, value, { declaration: false }), XML);
  assertEquals(x.toJson(box, value), x.toJson(box, x.deserialize(box, XML)));
  const copy = x.copy(box, value);
  assertEquals(x.serialize(box, copy, { declaration: false }), XML);
  assertNotStrictEquals(copy.at, value.at);
});

Deno.test("a literal of another realm stands for an instance in a union", () => {
  class A {
    a = 0;
  }
  class B {
    b = 0;
  }
  const either = x.oneOf(
    x.model("a", A, { a: x.text(x.integer()) }),
    x.model("b", B, { b: x.text(x.integer()) }),
  );
  assertEquals(
    x.serialize(either, runInNewContext("({ b: 1 })"), { declaration: false }),
    "<b>1</b>",
  );
});

Deno.test("a buffer of another realm is read", () => {
  const buffer = runInNewContext(`Uint8Array.of(${new TextEncoder().encode(XML)}).buffer`);
  assertEquals(x.load(box, buffer).save(), XML);
});

Deno.test("a map or an instance of another realm is still no record", () => {
  for (const source of ["new Map()", "new (class Sizes {})()"]) {
    const value = { ...foreign(), sizes: runInNewContext(source) };
    assertThrows(() => x.serialize(box, value), x.XmlError, "expected a plain object");
  }
});
