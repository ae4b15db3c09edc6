// After the first mebibyte, deserializeAsync takes in the rest before it makes more objects.

import { assert, assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { gzip, pieces, rejected, utf8 } from "../syntax/inputs.ts";
import { endless, settled, watched } from "./sources.ts";

const list = x.model("a", { lines: x.elements("b", x.string()) });
const lines = Array.from({ length: 1500 }, (_, i) => `${i}é😀`.repeat(200));
const xml = x.serialize(list, { lines }, { declaration: false, indent: 1 });

Deno.test("a large document reads the same from strings, gzip and a buffer that is used again", async () => {
  async function* reusing() {
    const buffer = new Uint8Array(9999);
    for await (const piece of pieces(utf8(xml), buffer.length)) {
      buffer.set(piece as Uint8Array);
      yield buffer.subarray(0, piece.length);
    }
  }
  for (const source of [xml, pieces(xml, 9999), await gzip(xml), reusing()]) {
    assert((await x.deserializeAsync(list, source)).lines.join() === lines.join());
  }
});

Deno.test("the size limit is exact for a large document", async () => {
  const bytes = utf8(xml);
  const read = (size: number) =>
    x.deserializeAsync(list, pieces(bytes, 9999), { limits: { size } });
  assertEquals((await read(bytes.length)).lines.length, 1500);
  assertEquals((await assertRejects(() => read(bytes.length - 1), x.XmlError)).code, "limit");
});

Deno.test("a document that is too large is refused before most of its objects are made", async () => {
  let made = 0;
  const counted = x.model("b", {}, { create: () => ({ n: made++ }) });
  const { stream, log } = watched(endless("<a>", `<b>${" ".repeat(9993)}</b>`));
  const model = x.model("a", { all: x.elements(counted) });
  const error = await assertRejects(
    () => x.deserializeAsync(model, stream, { limits: { size: 1e7 } }),
    x.XmlError,
  );
  assertEquals([error.code, log.cancels.length], ["limit", 1]);
  assert(made < 200, `${made} of 1,000 were made`);
});

Deno.test("a fault, a failure or an abort late in a large document is not missed", async () => {
  const open = xml.slice(0, -4);
  assertEquals(
    await rejected(() => x.deserializeAsync(list, pieces(`${open}</c>`, 9999))),
    'malformed /a 1502:1 Expected the end tag of "a", not of "c"',
  );
  const cutOff = (await gzip(xml)).slice(0, -1);
  assertEquals(
    (await assertRejects(() => x.deserializeAsync(list, cutOff), x.XmlError)).code,
    "truncated",
  );

  const failure = new Error("connection reset");
  const failing = watched([xml], (controller) => controller.error(failure));
  assertStrictEquals(await assertRejects(() => x.deserializeAsync(list, failing.stream)), failure);

  const controller = new AbortController();
  const stalled = watched([open]);
  const reading = x.deserializeAsync(list, stalled.stream, { signal: controller.signal });
  await settled();
  controller.abort(failure);
  assertStrictEquals(await assertRejects(() => reading), failure);
  assertEquals(stalled.log.cancels, [failure]);
});
