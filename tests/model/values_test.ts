import { assertEquals, assertThrows } from "@std/assert";
import * as v from "valibot";
import { z } from "zod";
import * as x from "@graft/xml";

function read(value: x.Value<unknown>, text: string) {
  return x.deserialize(x.model("v", { v: x.text(value) }), x.el("v", text)).v;
}

function write(value: x.Value<unknown>, data: unknown): string {
  return x.textOf(x.toTree(x.model("v", { v: x.text(value) }), { v: data }));
}

interface Table {
  /** Text, its value, and how that is written if not the same. */
  good: [string, unknown, string?][];
  bad?: string[];
  unwritable: unknown[];
}

const TABLES: [string, x.Value<unknown>, Table][] = [
  ["string", x.string(), {
    good: [["007", "007"], ["3E4", "3E4"], [" 2.10 ", " 2.10 "]],
    unwritable: [7],
  }],
  ["boolean", x.boolean(), {
    good: [["true", true], [" 1 ", true, "true"], ["0", false, "false"]],
    bad: ["True", "yes", ""],
    unwritable: ["true"],
  }],
  ["integer", x.integer(), {
    good: [[" +42 ", 42, "42"], ["-007", -7, "-7"], ["-0", 0, "0"]],
    bad: ["0x10", "", "1,5", "1.0", "1e3", "9007199254740993", "\u00a01", "１"],
    unwritable: [1.5, 2 ** 53, "1"],
  }],
  ["bigint", x.bigint(), {
    good: [["9007199254740993", 9007199254740993n], ["+1", 1n, "1"]],
    bad: ["", "0x10", "1n", "1".repeat(100_001)],
    unwritable: [1],
  }],
  ["number", x.number(), {
    good: [
      [" +42 ", 42, "42"],
      ["1E+21", 1e21, "1e+21"],
      [".5", 0.5, "0.5"],
      ["-0", -0],
      ["INF", Infinity],
      ["-INF", -Infinity],
      ["NaN", NaN],
    ],
    bad: ["0x10", "", "1,5", "Infinity", ".", "1_0"],
    unwritable: ["1"],
  }],
  ["decimal", x.decimal(), {
    good: [["12345678901234567890.10", "12345678901234567890.10"], [" -.5", "-.5", "-.5"]],
    bad: ["1e3", "", "1,5"],
    unwritable: [1.5, "abc"],
  }],
  ["dateTime", x.dateTime(), {
    good: [
      ["2031-03-09T02:30:00", new Date("2031-03-09T02:30:00Z"), "2031-03-09T02:30:00.000Z"],
      [
        "2024-02-29T23:59:59.1234567-01:30",
        new Date("2024-03-01T01:29:59.123Z"),
        "2024-03-01T01:29:59.123Z",
      ],
      ["0050-12-31T24:00:00Z", new Date("0051-01-01T00:00:00Z"), "0051-01-01T00:00:00.000Z"],
      ["-0044-03-15T12:00:00.500Z", new Date("-000044-03-15T12:00:00.5Z")],
      ["12345-01-01T00:00:00.000Z", new Date("+012345-01-01T00:00:00Z")],
    ],
    bad: [
      "2023-02-29T00:00:00",
      "2024-01-01",
      "2024-01-01T24:00:01",
      "2024-01-01T00:00:00+14:01",
      "999999-01-01T00:00:00",
    ],
    unwritable: [new Date(NaN), "2024-01-01T00:00:00Z"],
  }],
  ["isoDate", x.isoDate(), {
    good: [["1815-12-10", "1815-12-10"], ["2000-02-29+01:00", "2000-02-29+01:00"]],
    bad: ["2023-02-30", "1900-02-29", "2023-13-01", "01/02/2024", "2024-01-01T00:00:00"],
    unwritable: [new Date(0), "2023-02-30"],
  }],
  ["isoDateTime", x.isoDateTime(), {
    good: [["2024-02-29T23:59:59.1234567Z", "2024-02-29T23:59:59.1234567Z"]],
    bad: ["2024-02-29 23:59:59", "2024-02-29T23:60:00"],
    unwritable: ["today"],
  }],
  ["enumeration", x.enumeration(["a", "b c"]), {
    good: [[" a\n", "a", "a"], ["b c", "b c"]],
    bad: ["A", "constructor"],
    unwritable: ["z"],
  }],
  ["base64", x.base64(), {
    good: [["AAH+\n/w==", Uint8Array.of(0, 1, 254, 255), "AAH+/w=="], ["", new Uint8Array()]],
    bad: ["AAH", "AA=A", "AA-_"],
    unwritable: [[1]],
  }],
  ["list", x.list(x.string()), {
    good: [[" a\tb\n", ["a", "b"], "a b"], ["", []]],
    unwritable: [["a b"], [""], "a"],
  }],
  ["custom", x.custom({ read: (text) => new URL(text), write: (url) => url.href }), {
    good: [["https://example.org/", new URL("https://example.org/")]],
    bad: ["no url"],
    unwritable: [{}],
  }],
  ["integer checked by Zod", x.integer().check(z.number().min(1)), {
    good: [["1", 1]],
    bad: ["0"],
    unwritable: [0],
  }],
  ["string checked by Valibot", x.string().check(v.pipe(v.string(), v.email())), {
    good: [["a@example.org", "a@example.org"]],
    bad: ["a"],
    unwritable: ["a"],
  }],
];

for (const [name, type, { good, bad = [], unwritable }] of TABLES) {
  Deno.test(`${name} reads and writes its values, and refuses others`, () => {
    for (const [text, value, written = text] of good) {
      assertEquals(read(type, text), value);
      assertEquals(write(type, value), written);
    }
    for (const text of bad) {
      const error = assertThrows(
        () => read(type, text),
        x.XmlError,
        `Cannot read "${text.slice(0, 80)}`,
      );
      assertEquals(error.code, "invalid-value");
    }
    for (const value of unwritable) {
      assertEquals(assertThrows(() => write(type, value), x.XmlError).code, "invalid-value");
    }
  });
}

Deno.test("a schema's own message is shown, and an async schema is refused", () => {
  assertThrows(
    () => read(x.string().check(z.string().min(2, "too short")), "a"),
    x.XmlError,
    'Cannot read "a": too short',
  );
  const slow = z.string().refine(() => Promise.resolve(true));
  assertThrows(
    () => read(x.string().check(slow), "a"),
    x.XmlError,
    "check needs a synchronous one",
  );
});

Deno.test("a time without a zone is the same instant under any TZ", async () => {
  const code = `import * as x from ${JSON.stringify(import.meta.resolve("@graft/xml"))};
    const at = x.deserialize(x.model("t", { at: x.text(x.dateTime()) }), "<t>2031-03-09T02:30:00</t>").at;
    console.log(at.toISOString(), String(at.getTimezoneOffset()));`;
  for (const [TZ, offset] of [["America/New_York", 300], ["Asia/Kathmandu", -345]] as const) {
    const { stdout } = await new Deno.Command(Deno.execPath(), {
      args: ["eval", code],
      env: { TZ },
    }).output();
    assertEquals(new TextDecoder().decode(stdout), `2031-03-09T02:30:00.000Z ${offset}\n`);
  }
});

Deno.test("an enum's values are its texts, whether they are strings or numbers", () => {
  enum Mixed {
    Zero,
    Minus = -1.5,
    Word = "word",
    Alias = "Zero",
  }
  const r = x.model("r", { v: x.attribute("v", x.list(x.enumeration(Mixed))) });
  const xml = '<r v="0 -1.5 word Zero"/>';
  const v = [Mixed.Zero, Mixed.Minus, Mixed.Word, Mixed.Alias];
  assertEquals(x.deserialize(r, xml), { v });
  assertEquals(x.serialize(r, { v }, { declaration: false }), xml);
  const message = 'expected one of "0", "-1.5", "word", "Zero"';
  assertThrows(() => x.deserialize(r, '<r v="Minus"/>'), x.XmlError, message);
  assertThrows(() => x.serialize(r, { v: ["0" as never] }), x.XmlError, message);
});
