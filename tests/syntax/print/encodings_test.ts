import { assert, assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { rawBytes, rejected, thrown, utf16, utf8 } from "../inputs.ts";

const ENCODINGS = ["UTF-8", "UTF-16", "ISO-8859-1", "windows-1252", "US-ASCII"] as const;

async function streamed<T>(model: x.Model<T>, value: T, options: x.SerializeBytesOptions) {
  return await new Response(x.serializeStream(model, value as never, options)).bytes();
}

/** The bytes, which must be the same whole and streamed. */
async function written<T>(model: x.Model<T>, value: T, options: x.SerializeBytesOptions) {
  const bytes = x.serializeBytes(model, value as never, options);
  assertEquals(await streamed(model, value, options), bytes, "streamed");
  return bytes;
}

/** Why the value is refused, which must be the same whole and streamed. */
async function refused<T>(model: x.Model<T>, value: T, options: x.SerializeBytesOptions) {
  const whole = thrown(() => x.serializeBytes(model, value as never, options));
  assertEquals(await rejected(() => streamed(model, value, options)), whole, "streamed");
  return whole;
}

const note = x.model("é", { a: x.attribute("a", x.string()), text: x.text(x.string()) });
const plain = x.model("p", { text: x.text(x.string()) });
const head = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>`;

Deno.test("each encoding writes what it has as itself, and the rest as references", async () => {
  const value = { a: "ü€", text: "\x80😀" };
  const whole = '<é a="ü€">\x80😀</é>';
  assertEquals(await written(note, value, {}), utf8(head("UTF-8") + whole));
  assertEquals(
    await written(note, value, { encoding: "utf-16" }),
    utf16(`\ufeff${head("UTF-16")}${whole}`, "le"),
  );
  assertEquals(
    await written(note, value, { encoding: "ISO-8859-1" }),
    rawBytes(`${head("ISO-8859-1")}<é a="ü&#x20AC;">\x80&#x1F600;</é>`),
  );
  assertEquals(
    await written(note, value, { encoding: "windows-1252" }),
    rawBytes(`${head("windows-1252")}<é a="ü\x80">&#x80;&#x1F600;</é>`),
  );
  assertEquals(
    await written(plain, { text: "ü" }, { encoding: "US-ASCII" }),
    rawBytes(`${head("US-ASCII")}<p>&#xFC;</p>`),
  );
});

Deno.test("a CDATA section is left for a character that the encoding lacks", async () => {
  const code = x.model("p", { text: x.text(x.string(), { cdata: true }) });
  assertEquals(
    await written(code, { text: "ü€€<" }, { encoding: "ISO-8859-1" }),
    rawBytes(`${head("ISO-8859-1")}<p><![CDATA[ü]]>&#x20AC;&#x20AC;<![CDATA[<]]></p>`),
  );
});

Deno.test("with no declaration, a single-byte encoding keeps to ASCII", async () => {
  const options = { encoding: "ISO-8859-1", declaration: false } as const;
  assertEquals(await written(plain, { text: "ü" }, options), rawBytes("<p>&#xFC;</p>"));
  assert((await refused(note, { a: "", text: "" }, options)).includes("with no declaration"));
});

Deno.test("a document of many chunks reads back from each encoding", async () => {
  const list = x.model("list", { items: x.elements("i", x.string()) });
  const items = Array.from({ length: 1200 }, (_, i) => "aü€😀&\r\n".repeat(i % 100 ? 3 : 90));
  items[600] = "😀é".repeat(12_000);
  for (const encoding of ENCODINGS) {
    for (const newline of ["\n", "\r\n"] as const) {
      const options = { encoding, newline, indent: 1 };
      const bytes = x.serializeBytes(list, { items }, options);
      const chunked = await streamed(list, { items }, options);
      assert(bytes.length === chunked.length && bytes.every((byte, i) => byte === chunked[i]));
      assertEquals(bytes.buffer.byteLength, bytes.length);
      assertEquals(x.deserialize(list, bytes, { strict: true }), { items });
    }
  }
});

Deno.test("the bytes are the caller's own, and no later document writes over them", () => {
  const first = x.serializeBytes(plain, { text: "one" }, { declaration: false });
  x.serializeBytes(plain, { text: "two" }, { declaration: false });
  assertEquals(first, utf8("<p>one</p>"));
});

Deno.test("markup that the encoding cannot hold is refused, even after UTF-8 has held it", async () => {
  const hooked = (write: (writer: x.XmlWriter) => unknown) => {
    class Hooked {
      readXml() {}
      writeXml(writer: x.XmlWriter) {
        write(writer);
      }
    }
    return [x.model("p", Hooked), new Hooked()];
  };
  const child = (field: unknown) => [x.model("p", { v: field as never }), { v: "" }];
  const cases = [
    ["ж", "/", x.model("ж", {}), {}],
    ["ж", "/p", ...child(x.element("ж", x.string()))],
    ["ж", "/p", ...child(x.attribute("ж", x.string()))],
    ["ж", "/ж:p", x.model(x.namespace("urn:a", "ж")("p"), {}), {}],
    ["ж", "/p", ...hooked((writer) => writer.element("ж"))],
    ["<!--ж-->", "/p", ...hooked((writer) => writer.comment("ж"))],
    ["<?t ж?>", "/p", ...hooked((writer) => writer.instruction("t", "ж"))],
    ["<?t ж?>", "/", plain, { text: "" }, { instructions: { t: "ж" } }],
    ['<!DOCTYPE p SYSTEM "ж">', "/", plain, { text: "" }, { doctype: { system: "ж" } }],
  ] as [string, string, x.Model<unknown>, unknown, object?][];
  for (const [markup, path, model, value, options] of cases) {
    await written(model, value, { ...options });
    assertEquals(
      (await refused(model, value, { ...options, encoding: "windows-1252" }))
        .replace("Hooked.writeXml failed: ", ""),
      `encoding ${path} Cannot write "${markup}" in windows-1252: U+0436 would need a character ` +
        "reference, which only text and attribute values can hold; use UTF-8",
    );
  }
});

Deno.test("an encoding that Graft does not write is refused by name", () => {
  assertThrows(
    () => x.serializeBytes(plain, { text: "" }, { encoding: "Shift_JIS" as never }),
    TypeError,
    'Cannot write the encoding "Shift_JIS": use UTF-8, UTF-16, ISO-8859-1, windows-1252, US-ASCII',
  );
});
