// The prolog, empty elements and line ends, from every writer.

import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { thrown } from "../inputs.ts";

const list = x.model(x.namespace("urn:p", "p")("list"), {
  items: x.elements("item", x.string()),
});
const ROOT = '<p:list xmlns:p="urn:p"';

async function assertFormats(items: string[], options: x.FormatOptions, expected: string) {
  options = { declaration: false, ...options };
  assertEquals(x.serialize(list, { items }, options), expected);
  assertEquals(await new Response(x.serializeStream(list, { items }, options)).text(), expected);
  assertEquals(x.stringifyTree(x.toTree(list, { items }), options), expected);
  const p = x.namespace("urn:p", "p");
  const writer = new x.XmlWriter(options).start(p("list"));
  for (const item of items) writer.element(p("item"), item);
  assertEquals(writer.end().toString(), expected);
  assertEquals(x.deserialize(list, expected), { items });
}

Deno.test("the declaration may say whether the document stands alone", async () => {
  const cases = [[true, ' standalone="yes"'], [false, ' standalone="no"'], [
    undefined,
    "",
  ]] as const;
  for (const [standalone, text] of cases) {
    const expected = `<?xml version="1.0" encoding="UTF-8"${text}?>${ROOT}/>`;
    await assertFormats([], { declaration: { standalone } }, expected);
  }
});

Deno.test("stringifyTree keeps standalone, unless the option sets it", () => {
  const saying = (word: string) =>
    `<?xml version="1.0" encoding="UTF-8" standalone="${word}"?><a/>`;
  for (const word of ["yes", "no"]) {
    const tree = x.parseTree(saying(word));
    for (const declaration of [undefined, true, {}]) {
      assertEquals(x.stringifyTree(tree, { declaration }), saying(word));
    }
    assertEquals(x.stringifyTree(tree, { declaration: { standalone: false } }), saying("no"));
  }
});

Deno.test("a DOCTYPE has the root's name as written, and comes right before it", async () => {
  await assertFormats(
    [],
    { doctype: { system: 'a"b' } },
    `<!DOCTYPE p:list SYSTEM 'a"b'>${ROOT}/>`,
  );
  await assertFormats(
    [],
    { doctype: { system: "a&b.dtd", public: "-//A//EN" }, instructions: { i: "" }, indent: 1 },
    `<?i?>\n<!DOCTYPE p:list PUBLIC "-//A//EN" "a&b.dtd">\n${ROOT}/>`,
  );
  await assertFormats([], { doctype: "reject" }, `${ROOT}/>`);
});

Deno.test("selfClose: false gives an empty element an end tag, with nothing between", async () => {
  await assertFormats([], { selfClose: false, indent: 1 }, `${ROOT}></p:list>`);
  await assertFormats(
    [""],
    { selfClose: false, indent: 1 },
    `${ROOT}>\n <p:item></p:item>\n</p:list>`,
  );
});

Deno.test("newline ends every line, and changes no value", async () => {
  const long = "x".repeat(300);
  await assertFormats(
    ["a\nb\r\nc", `${long}\n`],
    { newline: "\r\n", indent: 1 },
    `${ROOT}>\r\n <p:item>a\r\nb&#xD;\r\nc</p:item>\r\n <p:item>${long}\r\n</p:item>\r\n</p:list>`,
  );
  const writer = new x.XmlWriter({ newline: "\r\n" }).start("a").attribute("b", "\n");
  assertEquals(
    writer.comment("\n\r\n").cdata("\n").end().toString(),
    '<a b="&#xA;"><!--\r\n\r\n--><![CDATA[\r\n]]></a>',
  );
});

Deno.test("a format that cannot be XML is refused", () => {
  const cases: [unknown, string][] = [
    [{ newline: "\r" }, 'Cannot set newline to "\\u000D": use "\\u000A" or "\\u000D\\u000A"'],
    [{ declaration: { standalone: "no" } }, 'Cannot set standalone to "no": use true or false'],
    [{ doctype: {} }, "Cannot set doctype.system to undefined"],
    [
      { doctype: { system: `'"` } },
      `Cannot set doctype.system to "'"": give text with at most one kind of quote`,
    ],
    [
      { doctype: { system: "", public: '">' } },
      'Cannot set doctype.public to "">": give ASCII letters, digits, spaces and',
    ],
  ];
  for (const [options, message] of cases) {
    assertThrows(() => x.stringifyTree(x.el("a"), options as x.FormatOptions), TypeError, message);
  }
  assertEquals(
    thrown(() => x.stringifyTree(x.el("a"), { doctype: { system: "\0" } })),
    'invalid-character / Cannot write "<!DOCTYPE a SYSTEM "\\u0000">": XML cannot hold the character U+0000, even escaped',
  );
});
