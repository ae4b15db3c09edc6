// What deserializeAsync and deserializeEach share: kinds of source, charsets, gzip and failures.

import { Readable } from "node:stream";
import { assert, assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { gzip, pieces, rawBytes, rejected, utf16, utf8 } from "../syntax/inputs.ts";
import { endless, settled, watched } from "./sources.ts";

const note = x.model("a", { text: x.text(x.string()) });
const typed = (body: Uint8Array<ArrayBuffer>, type: string) =>
  new Response(body, { headers: { "content-type": type } });
const BAD_GZIP = "Cannot unpack the gzip data: it is damaged or cut off";

type Read = (source: x.XmlSource, options?: x.DeserializeStreamOptions) => Promise<string>;
const CALLS: Record<string, Read> = {
  deserializeAsync: async (source, options) =>
    (await x.deserializeAsync(note, source, options)).text,
  deserializeEach: async (source, options) =>
    (await Array.fromAsync(x.deserializeEach(note, source, options), ({ text }) => text)).join(),
};

for (const [call, read] of Object.entries(CALLS)) {
  Deno.test(`${call} reads every kind of source`, async () => {
    const xml = "<a>é😀</a>";
    async function* generate() {
      yield* ["", ...xml.split(""), ""];
    }
    for (
      const source of [
        xml,
        utf8(xml),
        utf8(xml).buffer,
        pieces(xml),
        pieces(utf8(xml)),
        generate(),
        Readable.from([utf8(xml)]),
        new Blob([xml]),
        new Response(xml),
        new Request("http://localhost/", { method: "POST", body: xml }),
      ]
    ) assertEquals(await read(source), "é😀");
  });

  Deno.test(`${call} reads chunks far larger than it decodes at a time`, async () => {
    const text = "é😀".repeat(100_000);
    const xml = `<a>${text}</a>`;
    for (const source of [xml, utf8(xml), utf16(xml, "le"), await gzip(xml)]) {
      assert(await read(source) === text);
    }
  });

  Deno.test(`${call} lets a source fill the same buffer again`, async () => {
    async function* reusing(bytes: Uint8Array, size: number) {
      const buffer = new Uint8Array(size);
      for (let at = 0; at < bytes.length; at += size) {
        const part = bytes.subarray(at, at + size);
        buffer.set(part);
        yield buffer.subarray(0, part.length);
      }
    }
    for (
      const bytes of [
        utf8("<a>日本語</a>"),
        utf16("<a>日本語</a>", "be"),
        await gzip("<a>日本語</a>"),
      ]
    ) {
      for (const size of [1, 5]) assertEquals(await read(reusing(bytes, size)), "日本語");
    }
  });

  Deno.test(`${call} refuses what is not a source of one kind of chunk`, async () => {
    const cases: [unknown, string][] = [
      [null, "Cannot read null: a source must give strings or bytes"],
      [ReadableStream.from([1]), "Cannot read 1: a source must give strings or bytes"],
      [
        ReadableStream.from([utf8("<a>x"), "y</a>"]),
        "Cannot read the source: it gives both strings and bytes",
      ],
      [
        ReadableStream.from([utf8("<"), "a/>"]),
        "Cannot read the source: it gives both strings and bytes",
      ],
    ];
    for (const [source, message] of cases) {
      await assertRejects(() => read(source as never), TypeError, message);
    }
  });

  Deno.test(`${call} says that a message without a body is empty`, async () => {
    assertEquals(
      await rejected(() => read(new Response(null))),
      "not-xml / 1:1 Cannot read the input as XML: it is empty",
    );
  });

  Deno.test(`${call} ranks a byte-order mark, the option, the charset, then the declaration`, async () => {
    const body = rawBytes('<?xml version="1.0" encoding="ISO-8859-1"?><a>\xd7</a>');
    const russian = "text/xml; charset=windows-1251";
    assertEquals(await read(typed(utf8("\ufeff<a>é</a>"), russian)), "é");
    assertEquals(await read(typed(body, russian), { encoding: "koi8-r" }), "в");
    assertEquals(await read(typed(body, russian), { strict: true }), "Ч");
    assertEquals(await read(new Blob([body], { type: russian })), "Ч");
    assertEquals(await read(typed(body, 'a/b;x=";charset=gbk";CHARSET="Windows-1251"')), "Ч");
    assertEquals(await read(typed(await gzip(body), russian)), "Ч");
    assertEquals(await read(typed(body, "text/xml")), "×");
    assertEquals(
      await rejected(() => read(typed(body, "text/xml; charset=klingon"))),
      'encoding / 1:1 Cannot decode "klingon": this runtime lacks that encoding',
    );
  });

  Deno.test(`${call} takes the charset of a repeated Content-Type as Fetch does`, async () => {
    const body = rawBytes('<?xml version="1.0" encoding="ISO-8859-1"?><a>\xd7</a>');
    const cases = {
      "text/xml; charset=windows-1251, text/xml; charset=windows-1251": "Ч",
      "text/xml;charset=windows-1251,TEXT/XML": "Ч",
      "text/xml; charset=windows-1251, text/xml; charset=koi8-r": "в",
      "text/xml; charset=windows-1251, application/xml": "×",
      "text/xml; charset=windows-1251, */*; charset=koi8-r, nonsense; charset=koi8-r,": "Ч",
      'text/xml; x=", a/b"; charset="windows\\-1251"': "Ч",
    };
    for (const [type, text] of Object.entries(cases)) {
      assertEquals(await read(typed(body, type)), text, type);
    }
  });

  Deno.test(`${call} refuses gzip that is cut off anywhere, or whose checksum is wrong`, async () => {
    const packed = await gzip("<a>tea</a>");
    const damaged = packed.with(-5, packed.at(-5)! ^ 1);
    const cuts = Array.from({ length: packed.length - 2 }, (_, i) => packed.slice(0, i + 2));
    for (const bytes of [damaged, ...cuts]) {
      const { issues: [{ code, message }] } = await assertRejects(
        () => read(pieces(bytes, 4)),
        x.XmlError,
      );
      assertEquals([code, message], ["truncated", BAD_GZIP]);
    }
  });

  Deno.test(`${call} counts unpacked bytes against the size limit`, async () => {
    const xml = `<a>${"x".repeat(99_993)}</a>`;
    const packed = await gzip(xml);
    assertEquals((await read(packed, { limits: { size: 100_000 } })).length, 99_993);
    const error = await assertRejects(() => read(packed, { limits: { size: 99_999 } }), x.XmlError);
    assertEquals(
      error.issues[0].message,
      "Cannot read on: the document is too large (limits.size is 99999); raise it for trusted input",
    );
  });

  Deno.test(`${call} stops an endless source at the size limit`, async () => {
    const { stream, log } = watched(endless("<a>", "<b>789</b>"));
    const error = await assertRejects(() => read(stream, { limits: { size: 1003 } }), x.XmlError);
    assertEquals([error.code, log.pulls, log.cancels.length], ["limit", 102, 1]);
  });

  Deno.test(`${call} passes on a source's own error, even after the root has ended`, async () => {
    const failure = new Error("connection reset");
    const packed = await gzip("<a>tea</a>");
    for (const chunks of [[], ["<a>te"], ["<a>tea</a>"], [packed.slice(0, 12)], [packed]]) {
      const { stream } = watched(chunks, (controller) => controller.error(failure));
      assertStrictEquals(await assertRejects(() => read(stream)), failure);
    }
    async function* failing() {
      yield "<a/>";
      throw failure;
    }
    assertStrictEquals(await assertRejects(() => read(failing())), failure);
  });

  Deno.test(`${call} refuses a source that ends early`, async () => {
    assertEquals(
      await rejected(() => read(pieces("<a>tea</a"))),
      "truncated /a 1:10 The document ends too early: it may be cut off",
    );
  });

  Deno.test(`${call} fails on a bad document without waiting for the rest, and cancels the source`, async () => {
    for (const chunk of ["<a></b>", await gzip("<a></b>")]) {
      const { stream, log } = watched([chunk]);
      assertEquals(
        await rejected(() => read(stream)),
        'malformed /a 1:4 Expected the end tag of "a", not of "b"',
      );
      assertEquals(log.cancels.length, 1);
    }
  });

  Deno.test(`${call} rejects with an abort's reason while it waits, and cancels the source`, async () => {
    for (
      const chunks of [[], ["<a>te"], ["<a>tea</a>"], [(await gzip("<a>tea</a>")).slice(0, 12)]]
    ) {
      const { stream, log } = watched(chunks);
      const controller = new AbortController();
      const reading = read(stream, { signal: controller.signal });
      await settled();
      const reason = new Error("enough");
      controller.abort(reason);
      assertStrictEquals(await assertRejects(() => reading), reason);
      assertEquals(log.cancels, [reason]);
    }
  });

  Deno.test(`${call} is aborted even if a generator never answers`, async () => {
    async function* stuck() {
      yield "<a>";
      await new Promise(() => {});
    }
    const error = await assertRejects(() => read(stuck(), { signal: AbortSignal.timeout(1) }));
    assertEquals(error.name, "TimeoutError");
  });

  Deno.test(`${call} reads nothing if the signal is aborted already`, async () => {
    const { stream, log } = watched(["<a/>"]);
    const signal = AbortSignal.abort(new Error("enough"));
    assertStrictEquals(await assertRejects(() => read(stream, { signal })), signal.reason);
    assertEquals([log.pulls, log.cancels.length], [0, 1]);
  });
}
