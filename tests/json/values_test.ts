import { assertEquals } from "@std/assert";
import { z } from "zod";
import * as x from "@graft/xml";
import { issuesOf, through } from "./through.ts";

enum Level {
  Low = 1,
  High = 2,
}
const url = x.custom({ read: (text) => new URL(text), write: (value) => value.href });
const [a, b] = [x.namespace("urn:a", "p"), x.namespace("urn:b", "p")];
const holding = (type: x.Value<unknown>) => x.model("r", { v: x.attribute("v", type) });

Deno.test("each value type has a JSON form that reads back", () => {
  const rows: [x.Value<unknown>, value: unknown, json: unknown][] = [
    [x.string(), " a<\n", " a<\n"],
    [x.boolean(), false, false],
    [x.integer(), -7, -7],
    [x.number(), 1e21, 1e21],
    [x.number(), NaN, "NaN"],
    [x.number(), Infinity, "Infinity"],
    [x.number(), -Infinity, "-Infinity"],
    [x.bigint(), 2n ** 70n, "1180591620717411303424"],
    [x.decimal(), "1.50", "1.50"],
    [x.dateTime(), new Date(86_400_001), "1970-01-02T00:00:00.001Z"],
    [x.dateTime(), new Date("+012345-01-01T00:00:00Z"), "+012345-01-01T00:00:00.000Z"],
    [x.dateTime(), new Date("-000044-03-15T00:00:00Z"), "-000044-03-15T00:00:00.000Z"],
    [x.isoDate(), "1815-12-10", "1815-12-10"],
    [x.isoDateTime(), "1815-12-10T01:02:03+01:00", "1815-12-10T01:02:03+01:00"],
    [x.base64(), new Uint8Array([251, 255]), "+/8="],
    [x.enumeration(["a", "b"]), "b", "b"],
    [x.enumeration(Level), Level.High, 2],
    [x.qname(), a("T"), { namespace: "urn:a", localName: "T", prefix: "p" }],
    [x.qname(), x.namespace("")("T"), { namespace: "", localName: "T" }],
    [url, new URL("https://example.org/a"), "https://example.org/a"],
    [x.list(x.number()), [1, NaN], [1, "NaN"]],
    [x.list(x.qname()), [a("T"), b("U")], [
      { namespace: "urn:a", localName: "T", prefix: "p" },
      { namespace: "urn:b", localName: "U", prefix: "p" },
    ]],
    [x.id(x.integer()), 7, 7],
    [x.id(x.bigint()), 7n, "7"],
  ];
  for (const [type, v, json] of rows) {
    assertEquals(through(holding(type), { v }, { v: json }), { v });
  }
  assertEquals(Object.is(through(holding(x.number()), { v: -0 }, { v: "-0" }).v, -0), true);
});

Deno.test("fromJson takes the other spellings that a client is likely to send", () => {
  assertEquals(x.fromJson(holding(x.bigint()), { v: 7 }), { v: 7n });
  assertEquals(x.fromJson(holding(x.dateTime()), { v: "1970-01-01T02:00:00+02:00" }), {
    v: new Date(0),
  });
});

Deno.test("fromJson refuses a value of another type, and never converts it", () => {
  const rows: [x.Value<unknown>, json: unknown, message: string][] = [
    [x.string(), 7, "7: expected a string"],
    [x.string(), "\0", '"\\u0000": XML cannot hold the character U+0000, even escaped'],
    [x.boolean(), "true", '"true": expected true or false'],
    [x.integer(), "7", '"7": expected an integer'],
    [x.integer(), 1.5, "1.5: expected an integer"],
    [x.number(), "1.5", '"1.5": expected a number'],
    [x.bigint(), 2 ** 60, "1152921504606847000: expected an integer, as a string"],
    [x.decimal(), 1.5, "1.5: expected a string"],
    [x.dateTime(), "2023-02-29T00:00:00Z", '"2023-02-29T00:00:00Z": expected a day that exists'],
    [x.base64(), "*", '"*": expected Base64'],
    [x.enumeration(Level), "2", '"2": expected one of "1", "2"'],
    [x.qname(), "p:T", '"p:T": expected a name, with a namespace and a localName'],
    [x.list(x.string()), "a b", '"a b": expected an array'],
    [x.list(x.string()), ["a b"], "an array: expected items with text but no white space"],
    [x.integer().check(z.number().min(1, "too small")), 0, "0: too small"],
    [
      x.list(x.integer()).check(z.array(z.number()).max(1, "too long")),
      [1, 2],
      "an array: too long",
    ],
  ];
  for (const [type, v, message] of rows) {
    assertEquals(issuesOf(() => x.fromJson(holding(type), { v })), [
      `invalid-value /v Cannot read ${message}`,
    ]);
  }
});

Deno.test("toJson refuses what fromJson would, and says where", () => {
  const list = x.model("list", { items: x.elements(holding(x.integer())) });
  const refusal = (items: unknown) => issuesOf(() => x.toJson(list, { items } as never));
  assertEquals(refusal([{ v: 1 }, { v: "2" }]), [
    'invalid-value /items/1/v Cannot write "2": expected a safe integer',
  ]);
  assertEquals(refusal([{}]), [
    'missing-value /items/0/v Cannot write the r: its required "v" is undefined',
  ]);
  assertEquals(refusal([null]), ["wrong-type /items/0 Cannot write null: expected a r"]);
  assertEquals(refusal(new Set()), [
    "invalid-value /items Cannot write an instance of Set: expected an array",
  ]);
  assertEquals(issuesOf(() => x.toJson(holding(x.string()), { v: "\ud800" })), [
    'invalid-value /v Cannot write "\\uD800": XML cannot hold the character U+D800, even escaped',
  ]);
});
