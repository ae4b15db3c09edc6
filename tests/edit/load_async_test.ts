import { assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

const app = x.model("app", { name: x.attribute("name", x.string()) });
const XML = "<app name='é' debug='no'><!-- ours --></app>";

const bytesOf = (stream: ReadableStream) => new Response(stream).bytes();
const gzip = (text: string) =>
  bytesOf(new Blob([text]).stream().pipeThrough(new CompressionStream("gzip")));
const post = (body: BodyInit, headers = {}) =>
  new Request("http://localhost/", { method: "POST", body, headers });

/** Spaces without end, and the reasons for which it was cancelled. */
function endless() {
  const reasons: unknown[] = [];
  const stream = new ReadableStream({
    pull: (controller) => controller.enqueue(new Uint8Array(1024).fill(32)),
    cancel: (reason) => void reasons.push(reason),
  });
  return { stream, reasons };
}

Deno.test("loadAsync takes each kind of source, and saves one change", async () => {
  const bytes = new TextEncoder().encode(XML);
  async function* reusedBuffer() {
    const buffer = new Uint8Array(1);
    for (const byte of bytes) yield buffer.fill(byte);
  }
  const sources: x.XmlSource[] = [
    XML,
    bytes,
    new Blob([XML]),
    new Response(XML),
    post(XML),
    ReadableStream.from([...XML]),
    reusedBuffer(),
  ];
  for (const source of sources) {
    const file = await x.loadAsync(app, source);
    file.value.name += "!";
    assertEquals(await new Response(file.saveStream()).text(), XML.replace("é", "é!"));
  }
});

Deno.test("what came as gzip is packed again by saveStream alone", async () => {
  const file = await x.loadAsync(app, post(await gzip(XML)), { track: true });
  assertEquals(file.value, x.load(app, XML, { track: true }).value);
  const unpacked = file.saveStream().pipeThrough(new DecompressionStream("gzip"));
  assertEquals(await bytesOf(unpacked), file.saveBytes());
  assertEquals(file.save(), XML);
});

Deno.test("the charset of a Content-Type is read, and written again", async () => {
  const latin1 = Uint8Array.from(XML, (char) => char.charCodeAt(0));
  const file = await x.loadAsync(app, post(latin1, { "content-type": "text/xml; charset=latin1" }));
  assertEquals(file.value.name, "é");
  assertEquals(await bytesOf(file.saveStream()), latin1);
});

Deno.test("ASCII stays ASCII where the header and the document disagree", async () => {
  const latin1 = '<?xml version="1.0" encoding="ISO-8859-1"?>';
  const cases = [[latin1, "utf-8", "&#xE9;"], ["", "iso-8859-1", "&#xE9;"], ["", "utf-8", "é"]];
  for (const [declaration, charset, spelled] of cases) {
    const headers = { "content-type": `text/xml; charset=${charset}` };
    const file = await x.loadAsync(app, post(`${declaration}<app name="e"/>`, headers));
    file.value.name = "é";
    assertEquals(
      await new Response(file.saveStream()).text(),
      `${declaration}<app name="${spelled}"/>`,
    );
  }
});

Deno.test("saveStream throws before it gives a stream", () => {
  const file = x.load(app, XML);
  file.value.name = "\0";
  assertThrows(() => file.saveStream(), x.XmlError);
});

Deno.test("the size limit counts unpacked bytes, and damaged gzip is an issue", async () => {
  const packed = await gzip(XML + " ".repeat(1e6));
  const codeOf = async (source: x.XmlSource, size?: number) =>
    (await assertRejects(() => x.loadAsync(app, source, { limits: { size } }), x.XmlError)).code;
  assertEquals(await codeOf(packed, 1e5), "limit");
  assertEquals(await codeOf(packed.subarray(0, -9)), "truncated");
  assertEquals(await codeOf(new Blob([])), "not-xml");
});

Deno.test("an error or an abort cancels the source", async () => {
  const large = endless();
  const error = await assertRejects(() =>
    x.loadAsync(app, large.stream, { limits: { size: 1e4 } })
  );
  assertEquals(large.reasons, [error]);

  const unread = endless();
  await assertRejects(() => x.loadAsync({} as never, unread.stream), TypeError);
  assertEquals(unread.reasons.length, 1);

  const controller = new AbortController();
  const reasons: unknown[] = [];
  const silent = new ReadableStream({ cancel: (reason) => void reasons.push(reason) });
  const loading = x.loadAsync(app, silent, { signal: controller.signal });
  controller.abort(new Error("enough"));
  assertStrictEquals(await assertRejects(() => loading), controller.signal.reason);
  assertEquals(reasons, [controller.signal.reason]);
});

Deno.test("load names loadAsync for gzip and for a stream", async () => {
  const packed = await gzip(XML);
  assertThrows(() => x.load(app, packed), x.XmlError, "it is gzip; unpack it, or use loadAsync");
  assertThrows(() => x.load(app, new Blob([XML]) as never), TypeError, "a stream to loadAsync");
});

Deno.test("a form upload names formData, whose file is a source", async () => {
  const form = new FormData();
  form.set("file", new Blob([await gzip(XML)]));
  const message = 'Cannot read the input as XML: it does not begin with "<"; ' +
    "for a form upload, take the file from formData()";
  await assertRejects(() => x.loadAsync(app, post(form)), x.XmlError, message);
  await assertRejects(() => x.deserializeAsync(app, post(form)), x.XmlError, message);
  await assertRejects(() => x.deserializeEach(app, post(form)).next(), x.XmlError, message);
  const upload = (await post(form).formData()).get("file")!;
  assertEquals((await x.loadAsync(app, upload)).save(), XML);
});
