// Files as people save them: encodings, line ends, and things that are not XML at all.

import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { gzip, pieces, rawBytes, refusal, thrown, utf16, utf8 } from "../inputs.ts";

const note = x.model("a", { text: x.text(x.string()) });
const declaring = (encoding: string, text: string) =>
  `<?xml version="1.0" encoding="${encoding}"?><a>${text}</a>`;

/** The root's text, which must be the same whole and in pieces. */
async function read(input: string | Uint8Array, options?: x.ParseOptions) {
  const { text } = x.deserialize(note, input, options);
  for (const size of [1, 2, 3, 7]) {
    assertEquals(await x.deserializeAsync(note, pieces(input, size), options), { text });
  }
  return text;
}

Deno.test("a byte-order mark is dropped from bytes and strings, but kept inside text", async () => {
  const xml = "\ufeff<a>\ufeffé😀㸾</a>";
  for (const input of [xml, utf8(xml), utf16(xml, "le"), utf16(xml, "be")]) {
    assertEquals(await read(input, { strict: true }), "\ufeffé😀㸾");
  }
});

Deno.test("UTF-16 is recognised without a byte-order mark", async () => {
  for (const order of ["le", "be"] as const) {
    assertEquals(await read(utf16(declaring("UTF-16", "é😀"), order)), "é😀");
  }
});

const ENCODED: [labels: string[], bytes: string, text: string][] = [
  [["windows-1252", "cp1252"], "\x80\x93\xe9\x9f", "€“éŸ"],
  [["ISO-8859-1", "latin1", "Latin-1", "ISO_8859-1"], "\x80\x93\xe9", "\x80\x93é"],
  [["ISO-8859-9"], "\x80\xf0", "\x80ğ"],
  [["ISO-8859-15"], "\xa4", "€"],
  [["windows-1251"], "\xd7\xe0\xe9", "Чай"],
  [["KOI8-R"], "\xfe\xc1\xca", "Чай"],
  [["macintosh", "MacRoman", "x-MacRoman"], "\x8e", "é"],
  [["x-mac-cyrillic", "MacCyrillic"], "\x97\xe0\xe9", "Чай"],
  [["GBK", "GB2312", "cp936"], "\xd6\xd0\xce\xc4", "中文"],
  [["GB18030"], "\x94\x39\xfc\x36", "😀"],
  [["Shift_JIS", "cp932", "Windows-31J"], "\x93\xfa\x96\x7b\x83\x5d", "日本ゾ"],
  [["EUC-KR", "cp949"], "\xc7\xd1\xb1\xdb", "한글"],
  [["Big5", "cp950"], "\xa4\xa4\xa4\xe5", "中文"],
  [["ISO-2022-JP"], "\x1b$B>e<j\x1b(B", "上手"],
  [["US-ASCII"], "tea", "tea"],
];

Deno.test("a declared encoding is decoded, under each of its names", async () => {
  for (const [labels, bytes, text] of ENCODED) {
    for (const label of labels) {
      assertEquals(await read(rawBytes(declaring(label, bytes)), { strict: true }), text, label);
    }
  }
});

Deno.test("the encoding option overrides the declaration, but not a byte-order mark", async () => {
  const options = { encoding: "windows-1251" };
  assertEquals(await read(rawBytes(declaring("UTF-8", "\xd7")), options), "Ч");
  assertEquals(await read(utf8("\ufeff<a>é</a>"), options), "é");
});

Deno.test("an ArrayBuffer and a view into a larger buffer are read as they stand", () => {
  assertEquals(x.deserialize(note, utf8("<a>é</a>").buffer), { text: "é" });
  assertEquals(x.deserialize(note, utf8("xx<a>é</a>xx").subarray(2, -2)), { text: "é" });
});

Deno.test("a string or UTF-8 that declares UTF-16 is read, and strict refuses the bytes", async () => {
  const xml = declaring("utf-16", "é");
  assertEquals([await read(xml, { strict: true }), await read(utf8(xml))], ["é", "é"]);
  assertEquals(
    await refusal(utf8(xml), { strict: true }),
    'encoding / 1:1 The document declares "utf-16", but is utf-8',
  );
});

Deno.test("a blank line before the declaration is read, and strict refuses it", async () => {
  const bytes = rawBytes(`\r\n${declaring("ISO-8859-1", "\xe9")}`);
  assertEquals(await read(bytes), "é");
  assertEquals(
    await refusal(bytes, { strict: true }),
    "malformed / 2:1 Nothing may come before the declaration, even white space",
  );
});

Deno.test("CRLF, CR and mixed line ends become line feeds, with blank lines after the root", async () => {
  const xml = "<a\r\n>1\r\n2\r3\n\r4<![CDATA[\r\n\r]]>\r</a>\r\n\r\n \n";
  assertEquals(await read(xml), "1\n2\n3\n\n4\n\n\n");
  assertEquals(
    x.stringifyTree(x.parseTree("<a><!--\r\n--><?p 1\r2?></a>")),
    "<a><!--\n--><?p 1\n2?></a>",
  );
});

const undecodable = (name: string) =>
  `Cannot decode the next byte as ${name}: declare the file's real encoding, ` +
  'such as encoding="windows-1252", or give it as the encoding option';

Deno.test("a byte that its encoding lacks is a located error, never U+FFFD", async () => {
  const cases: [Uint8Array, string, string][] = [
    [rawBytes("<a>\n\xc3\xa9 caf\xe9</a>"), "/a 2:6", "utf-8"],
    [rawBytes(`<a>${"\xc3\xa9".repeat(2500)}\xe9</a>`), "/a 1:2504", "utf-8"],
    [rawBytes("<a/>\xc3"), "/ 1:5", "utf-8"],
    [rawBytes("<a>\xed\xa0\x80</a>"), "/a 1:4", "utf-8"],
    [rawBytes(declaring("US-ASCII", "\n\xe9")), "/a 2:1", "us-ascii"],
    [rawBytes(declaring("Shift_JIS", "\n\x93\xfa\x93")), "/a 2:2", "shift_jis"],
    [utf16("\ufeff<a>x\ud83d</a>", "le"), "/a 1:5", "utf-16le"],
    [utf16("\ufeff<a/> ", "be").slice(0, -1), "/ 1:5", "utf-16be"],
  ];
  for (const [bytes, place, name] of cases) {
    const doubt = name === "shift_jis" ? "; if it is right, this runtime lacks that character" : "";
    assertEquals(await refusal(bytes), `encoding ${place} ${undecodable(name)}${doubt}`);
  }
});

Deno.test("an encoding that the runtime lacks is named", async () => {
  const lacks = (name: string) =>
    `encoding / 1:1 Cannot decode "${name}": this runtime lacks that encoding`;
  assertEquals(await refusal(utf8(declaring("IBM037", ""))), lacks("IBM037"));
  assertEquals(await refusal(rawBytes("\xff\xfe\0\0<\0\0\0")), lacks("utf-32"));
});

Deno.test("a bare ampersand and an HTML entity are errors that say how to mend them", async () => {
  const bare = 'Found a bare "&" that starts no reference: write it as "&amp;"';
  assertEquals(await refusal("<a>R & D</a>"), `malformed /a 1:6 ${bare}`);
  assertEquals(await refusal('<a><b href="?x=1&y=2"/></a>'), `malformed /a 1:17 ${bare}`);
  assertEquals(
    await refusal("<a>&nbsp;</a>"),
    'undefined-entity /a 1:4 Cannot read "&nbsp;": XML has only &amp; &lt; &gt; &quot; and &apos;; ' +
      "write the character itself, or its number (&#160; for &nbsp;), or give the option entities",
  );
});

Deno.test("an empty file, a cut-off file, JSON, text and HTML each say what they are", async () => {
  const not = "Cannot read the input as XML:";
  const cases = [
    ["", `not-xml / 1:1 ${not} it is empty`],
    [" \n", `not-xml / 2:1 ${not} it is empty`],
    ["<a><b>te", "truncated /a/b 1:9 The document ends too early: it may be cut off"],
    ['{"error":1}', `not-xml / 1:1 ${not} it looks like JSON`],
    ["\n[1]", `not-xml / 2:1 ${not} it looks like JSON`],
    ["Bad Gateway", `not-xml / 1:1 ${not} it does not begin with "<"`],
    ["<!doctype html><p>", `not-xml / 1:1 ${not} it looks like an HTML page`],
    [
      "<!DOCTYPE html><html><hr></html>",
      `not-xml /html/hr 1:26 ${not} it looks like an HTML page. ` +
      'Expected the end tag of "hr", not of "html"',
    ],
  ];
  for (const [input, issue] of cases) assertEquals(await refusal(utf8(input)), issue);
  assertEquals(
    thrown(() => x.deserialize(note, "<html><body>502</body></html>")),
    `not-xml /html 1:1 ${not} it looks like an HTML page. Expected the root "a", but found "html"`,
  );
});

Deno.test("gzip is read by the async calls, and named by deserialize", async () => {
  const packed = await gzip("<a>é</a>");
  assertEquals(await x.deserializeAsync(note, packed), { text: "é" });
  assertEquals(await Array.fromAsync(x.deserializeEach(note, packed)), [{ text: "é" }]);
  assertEquals(
    thrown(() => x.deserialize(note, packed)),
    "not-xml / 1:1 Cannot read the input as XML: it is gzip; unpack it, or use deserializeAsync",
  );
});

Deno.test("a DOCTYPE with a public ID is read without any permission", {
  permissions: "none",
}, async () => {
  assertEquals(await read('<!DOCTYPE a PUBLIC "-//Graft//DTD A//EN" "a.dtd"><a>tea</a>'), "tea");
});

Deno.test("entities for namespaces and styles, as Illustrator declares them, are expanded", () => {
  const { root } = x.parseTree(`<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [
    <!ENTITY ns_svg "http://www.w3.org/2000/svg"> <!ENTITY st0 "fill:#FFF;">
  ]><svg xmlns="&ns_svg;" style="&st0;"/>`);
  assertEquals([root.name.uri, root.attributes.style], [
    "http://www.w3.org/2000/svg",
    "fill:#FFF;",
  ]);
});
