// A file goes back to the bytes that it came from.

import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

const model = x.model("r", { a: x.attribute("a", x.string()), rest: x.rest() });

/** One byte for each character. */
function bytes(binary: string): Uint8Array {
  return Uint8Array.from(binary, (char) => char.charCodeAt(0));
}

function declared(encoding: string, value: string, comment = ""): Uint8Array {
  return bytes(`<?xml version="1.0" encoding="${encoding}"?><r a="${value}"><!--${comment}--></r>`);
}

function append(input: x.XmlInput, text: string, options?: x.LoadOptions): Uint8Array {
  const file = x.load(model, input, options);
  if (typeof input !== "string") assertEquals(file.saveBytes(), input);
  file.value.a += text;
  return file.saveBytes();
}

Deno.test("UTF-8 and UTF-16 keep their byte order, and their mark or its absence", () => {
  const utf16 = (text: string, order: (low: number, high: number) => number[]) =>
    Uint8Array.from(
      text.split("").flatMap((char) => order(char.charCodeAt(0) & 255, char.charCodeAt(0) >> 8)),
    );
  const encoders = [
    (text: string) => new TextEncoder().encode(text),
    (text: string) => utf16(text, (low, high) => [low, high]),
    (text: string) => utf16(text, (low, high) => [high, low]),
  ];
  for (const encode of encoders) {
    for (const mark of ["", "\ufeff"]) {
      assertEquals(append(encode(`${mark}<r a="é"/>`), "😀"), encode(`${mark}<r a="é😀"/>`));
    }
  }
});

Deno.test("a legacy encoding gets its own bytes, and a reference for a character that it lacks", () => {
  const rows = [
    ["ISO-8859-1", "\xe9", "ü€", "\xfc&#x20AC;"],
    ["windows-1252", "\x93", "€😀", "\x80&#x1F600;"],
    ["US-ASCII", "a", "é", "&#xE9;"],
    ["KOI8-R", "\xc1", "бé", "\xc2&#xE9;"],
    ["Shift_JIS", "\x93\xfa", "本ｱé", "\x96\x7b\xb1&#xE9;"],
    ["EUC-JP", "\xc6\xfc", "本", "\xcb\xdc"],
    ["EUC-KR", "\xc7\xd1", "글", "\xb1\xdb"],
    ["GB2312", "\xd6\xd0", "文😀", "\xce\xc4&#x1F600;"],
    ["Big5", "\xa4\xa4", "文", "\xa4\xe5"],
  ];
  for (const [encoding, had, text, added] of rows) {
    assertEquals(
      append(declared(encoding, had, had), text),
      declared(encoding, had + added, had),
      encoding,
    );
  }
  assertEquals(
    append(declared("ISO-2022-JP", "\x1b$BF|\x1b(B", '\x1b$@<"\x1b(B'), "本!"),
    declared("ISO-2022-JP", "\x1b$BF|K\\\x1b(B!", '\x1b$@<"\x1b(B'),
  );
});

Deno.test("a character with two spellings keeps the one that it had", () => {
  // Both are U+2252.
  assertEquals(
    append(declared("Shift_JIS", "\x87\x90", "\x81\xe0"), "x"),
    declared("Shift_JIS", "\x87\x90x", "\x81\xe0"),
  );
});

Deno.test("the option encoding holds for saving too", () => {
  assertEquals(
    append(bytes('<r a="\xe9"/>'), "ü", { encoding: "latin1" }),
    bytes('<r a="\xe9\xfc"/>'),
  );
});

Deno.test("a string is saved in the encoding that it declares", () => {
  const text = (value: string) =>
    `<?xml version="1.0" encoding="ISO-8859-1"?><r a="${value}"><!----></r>`;
  assertEquals(append(text("é"), "€"), declared("ISO-8859-1", "\xe9&#x20AC;"));
  const error = assertThrows(
    () => append(text("€"), ""),
    x.XmlError,
    "Cannot write U+20AC in iso-8859-1",
  );
  assertEquals([error.code, error.line], ["encoding", 1]);
});

Deno.test("a name or a comment that the encoding cannot hold is refused", () => {
  for (const node of [x.el("é"), { type: "comment", text: "é" } as const]) {
    const file = x.load(model, declared("US-ASCII", ""));
    file.value.rest!.children.push(node);
    assertEquals(assertThrows(() => file.save(), x.XmlError, "U+00E9").code, "encoding");
  }
});
