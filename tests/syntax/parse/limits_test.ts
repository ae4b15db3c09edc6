import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { refusal, rejected, thrown, utf8 } from "../inputs.ts";

const over = (what: string, limit: string, value: number) =>
  `Cannot read on: ${what} (limits.${limit} is ${value}); raise it for trusted input`;
const nested = (depth: number) => "<a>".repeat(depth) + "</a>".repeat(depth);
const messageOf = (work: () => unknown) => assertThrows(work, x.XmlError).issues.at(-1)!.message;
const TOO_DEEP = "elements are nested too deeply";
const TOO_MUCH = "entities or attribute defaults add too much text";

interface Box {
  inner?: Box;
}
const box: x.Model<Box> = x.model("a", { inner: x.element(() => box).optional() });

class Hooked implements x.XmlSerializable {
  inner?: Hooked;
  readXml(reader: x.XmlReader, graph: x.ReadGraph) {
    for (const _ of reader.children()) this.inner = graph.read(hooked);
  }
  writeXml() {}
}
const hooked: x.Model<Hooked> = x.model("a", Hooked);

function depthOf(value: Box | undefined) {
  let depth = 0;
  for (; value; value = value.inner) depth++;
  return depth;
}

Deno.test("10,000 levels are read by default, and one more is refused", () => {
  assertEquals(depthOf(x.deserialize(box, nested(10_000))), 10_000);
  for (
    const model of [box, x.model("a", {}), x.model("a", { rest: x.rest() })] as x.Model<unknown>[]
  ) {
    assertEquals(
      messageOf(() => x.deserialize(model, nested(10_001))),
      over(TOO_DEEP, "depth", 10_000),
    );
  }
});

Deno.test("the depth limit can be lowered, or lifted without overflowing the stack", async () => {
  assertEquals(
    await refusal(nested(3), { limits: { depth: 2 } }),
    `limit /a/a/a 1:7 ${over(TOO_DEEP, "depth", 2)}`,
  );
  const limits = { depth: Infinity };
  assertEquals(depthOf(x.deserialize(box, nested(50_000), { limits })), 50_000);
});

Deno.test("hooks nest 1,000 deep, and deeper ones give a limit error, not a RangeError", () => {
  assertEquals(depthOf(x.deserialize(hooked, nested(1000))), 1000);
  const limits = { depth: Infinity };
  const error = assertThrows(() => x.deserialize(hooked, nested(100_000), { limits }), x.XmlError);
  assertEquals([error.code, error.issues[0].message], [
    "limit",
    `Cannot read on: ${TOO_DEEP} for hooks, which use the call stack`,
  ]);
});

Deno.test("depth is counted through hooks, from the document's root", () => {
  assertEquals(
    thrown(() => x.deserialize(hooked, nested(4), { limits: { depth: 3 } })),
    `limit /a/a/a/a 1:10 ${over(TOO_DEEP, "depth", 3)}`,
  );
});

Deno.test("attributes, declarations and defaults on one element count together", async () => {
  const many = (count: number) =>
    `<a${Array.from({ length: count }, (_, i) => ` a${i}=""`).join("")}/>`;
  const message = (limit: number) =>
    over("an element has too many attributes", "attributes", limit);
  assertEquals(Object.keys(x.parseTree(many(10_000)).root.attributes).length, 10_000);
  assertEquals(messageOf(() => x.parseTree(many(10_001))), message(10_000));
  const options = { limits: { attributes: 1 } };
  assertEquals(
    await refusal('<a b=""><c xmlns="u" d=""/></a>', options),
    `limit /a 1:22 ${message(1)}`,
  );
  const defaulted = '<!DOCTYPE a [<!ATTLIST a c CDATA "">]><a b=""/>';
  assertEquals(messageOf(() => x.parseTree(defaulted, options)), message(1));
});

/** Ten entities, each of which refers to the one before it ten times. */
function laughs(first: string, mark = "") {
  const reference = (i: number) => mark ? `&#37;e${i};` : `&e${i};`;
  return Array.from(
    { length: 10 },
    (_, i) => `<!ENTITY ${mark} e${i} "${i ? reference(i - 1).repeat(10) : first}">`,
  ).join("");
}

Deno.test("every way of multiplying text meets the growth limit", () => {
  const big = "x".repeat(50_000);
  for (
    const [subset, root] of [
      [laughs("ha"), "<a>&e9;</a>"],
      [laughs(""), "<a>&e9;</a>"],
      [laughs("<b/>"), "<a>&e9;</a>"],
      [laughs("ha"), '<a b="&e9;"/>'],
      [`${laughs("ha")}<!ATTLIST a b CDATA "&e9;">`, "<a/>"],
      [`${laughs("<!---->", "%")}%e9;`, "<a/>"],
      [`<!ENTITY e "${big}">`, `<a>${"&e;".repeat(1000)}</a>`],
      [`<!ATTLIST b c CDATA "${big}">`, `<a>${"<b/>".repeat(1000)}</a>`],
    ]
  ) {
    const xml = `<!DOCTYPE a [${subset}]>${root}`;
    assertEquals(messageOf(() => x.deserialize(box, xml)), over(TOO_MUCH, "entityGrowth", 10));
  }
});

Deno.test("growth is allowed in proportion to the input, and counted once in a stream", async () => {
  const model = x.model("a", { items: x.elements("b", x.string()) });
  const xml = `<!DOCTYPE a [<!ENTITY e "${"x".repeat(8000)}">]><!--${" ".repeat(500_000)}-->` +
    `<a>${"<b>&e;</b>".repeat(600)}</a>`;
  const [start, rest] = [xml.slice(0, 500_000), xml.slice(500_000)];
  assertEquals(x.deserialize(model, xml).items.length, 600);
  const source = ReadableStream.from([start, ...rest]);
  assertEquals((await x.deserializeAsync(model, source)).items.length, 600);
  assertEquals(
    messageOf(() => x.deserialize(model, xml, { limits: { entityGrowth: 1 } })),
    over(TOO_MUCH, "entityGrowth", 1),
  );
});

Deno.test("a name, a namespace URI and an ID may each have 10,000 characters", () => {
  const model = x.model("a", { id: x.attribute("id", x.id()).optional() });
  const cases: [(text: string) => string, string][] = [
    [(text) => `<a><${text}/></a>`, "a name"],
    [(text) => `<a ${text}=""/>`, "a name"],
    [(text) => `<a xmlns:p="${text}"/>`, "a namespace URI"],
    [(text) => `<a id="${text}"/>`, "an ID"],
  ];
  for (const [holding, what] of cases) {
    x.deserialize(model, holding("n".repeat(10_000)));
    assertEquals(
      messageOf(() => x.deserialize(model, holding("n".repeat(10_001)))),
      over(`${what} is too long`, "nameLength", 10_000),
    );
  }
});

Deno.test("the size limit counts a string's length, or bytes", async () => {
  const options = { limits: { size: 8 } };
  const issue = `limit / 1:1 ${over("the document is too large", "size", 8)}`;
  assertEquals(x.deserialize(box, "<a>é</a>", options), {});
  assertEquals(thrown(() => x.deserialize(box, "<a>éé</a>", options)), issue);
  assertEquals(thrown(() => x.deserialize(box, utf8("<a>é</a>"), options)), issue);
  assertEquals(await rejected(() => x.deserializeAsync(box, utf8("<a>é</a>"), options)), issue);
  assertEquals(
    messageOf(() => new x.XmlReader(new Uint8Array(2 ** 28 + 1))),
    over("the document is too large", "size", 2 ** 28),
  );
});

Deno.test("reading stops after 1,000 issues, and says that there are more", () => {
  const model = x.model("a", { numbers: x.elements("n", x.integer()) });
  const codes = (count: number, limits?: x.Limits) =>
    assertThrows(
      () => x.deserialize(model, `<a>${"<n/>".repeat(count)}</a>`, { limits }),
      x.XmlError,
    )
      .issues.map(({ code }: x.XmlIssue) => code);
  assertEquals(codes(1000), Array(1000).fill("invalid-value"));
  assertEquals(codes(5000), [...Array(1000).fill("invalid-value"), "limit"]);
  assertEquals(codes(5, { issues: 2 }), ["invalid-value", "invalid-value", "limit"]);
});

Deno.test("a hook that catches a limit error cannot read on, or hide it", () => {
  const numbered = x.model("n", { n: x.attribute("n", x.integer()) });
  class Stubborn implements x.XmlSerializable {
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      for (let tries = 0; tries < 20; tries++) {
        try {
          if (!reader.next()) return;
          if (reader.is("n")) graph.read(numbered);
        } catch {
          // It tries again.
        }
      }
    }
    writeXml() {}
  }
  const model = x.model("a", Stubborn);
  const cases: [string, x.Limits, string][] = [
    [nested(4), { depth: 2 }, over(TOO_DEEP, "depth", 2)],
    [
      '<a><b c="" d=""/></a>',
      { attributes: 1 },
      over("an element has too many attributes", "attributes", 1),
    ],
    [`<!DOCTYPE a [${laughs("ha")}]><a><b c="&e9;"/></a>`, {}, over(TOO_MUCH, "entityGrowth", 10)],
    ["<a><n/><n/><n/></a>", { issues: 1 }, over("there are too many issues", "issues", 1)],
  ];
  for (const [xml, limits, message] of cases) {
    assertEquals(messageOf(() => x.deserialize(model, xml, { limits })), message);
  }
});

Deno.test("changing the options while reading does not lift a limit", () => {
  const limits = { depth: 1 };
  const reader = new x.XmlReader(nested(2), { limits });
  reader.next();
  limits.depth = 5;
  assertEquals(messageOf(() => reader.next()), over(TOO_DEEP, "depth", 1));
});

Deno.test("a limit that is misspelled or not a number is a TypeError, and undefined is the default", () => {
  for (
    const [name, value, shown] of [["deep", 1, "1"], ["depth", NaN, "NaN"], ["depth", -1, "-1"], [
      "size",
      "9",
      '"9"',
    ]]
  ) {
    assertThrows(
      () => x.parseTree("<a/>", { limits: { [name]: value } }),
      TypeError,
      `Cannot set the limit "${name}" to ${shown}`,
    );
  }
  assertEquals(
    messageOf(() => x.parseTree(nested(10_001), { limits: { depth: undefined } })),
    over(TOO_DEEP, "depth", 10_000),
  );
});
