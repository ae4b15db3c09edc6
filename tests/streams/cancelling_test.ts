// A source or a list is let go of whenever reading or writing stops, whatever it is doing then.

import { once } from "node:events";
import { createServer, type IncomingMessage, request, type ServerResponse } from "node:http";
import { PassThrough } from "node:stream";
import { assert, assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { settled, watched } from "./sources.ts";

const note = x.model("a", { text: x.text(x.string()) });

type Read = (source: x.XmlSource, options?: x.DeserializeStreamOptions) => Promise<unknown>;
const CALLS: Record<string, Read> = {
  deserializeAsync: (source, options) => x.deserializeAsync(note, source, options),
  deserializeEach: (source, options) => Array.fromAsync(x.deserializeEach(note, source, options)),
};

/** Aborts before reading starts, and while it waits. */
async function* abortedReads(read: Read, open: () => Promise<x.XmlSource> | x.XmlSource) {
  for (const isEarly of [true, false]) {
    const source = await open();
    const controller = new AbortController();
    if (isEarly) controller.abort();
    const reading = assertRejects(() => read(source, { signal: controller.signal }));
    await settled();
    controller.abort();
    assertStrictEquals(await reading, controller.signal.reason);
    yield source;
  }
}

for (const [call, read] of Object.entries(CALLS)) {
  Deno.test(`${call} destroys a Node stream on an abort`, async () => {
    const stalled = () => {
      const stream = new PassThrough();
      stream.write("<a>te");
      return stream;
    };
    const streams = await Array.fromAsync(abortedReads(read, stalled)) as PassThrough[];
    assertEquals(streams.map(({ destroyed }) => destroyed), [true, true]);
  });

  Deno.test(`${call} destroys a stalled IncomingMessage, and the server can still answer`, async () => {
    const server = createServer().listen(0, "127.0.0.1");
    await once(server, "listening");
    const { port } = server.address() as { port: number };
    let client!: ReturnType<typeof request>;
    let response!: ServerResponse;
    const stalled = async () => {
      client = request({ host: "127.0.0.1", port, method: "POST" });
      client.write("<a>te");
      const [message, answer] = await once(server, "request");
      response = answer;
      return message;
    };
    for await (const message of abortedReads(read, stalled)) {
      assert((message as IncomingMessage).destroyed);
      response.writeHead(408).end();
      assertEquals((await once(client, "response"))[0].statusCode, 408);
      client.destroy();
    }
    server.closeAllConnections();
    await once(server.close(), "close");
  });

  Deno.test(`${call} cancels the source if an option is wrong`, async () => {
    const { stream, log } = watched(["<a/>"]);
    await assertRejects(() => read(stream, { limits: { depth: -1 } }), TypeError);
    assertEquals([log.pulls, log.cancels.length], [0, 1]);
  });
}

Deno.test("ending deserializeEach before its first record cancels the source", async () => {
  const { stream, log } = watched(["<a/>"]);
  await x.deserializeEach(note, stream).return();
  assertEquals([log.pulls, log.cancels.length], [0, 1]);
});

Deno.test("ending deserializeEach while it waits cancels the source, and ends the wait", async () => {
  const { stream, log } = watched(["<all><a>te"]);
  const node = new PassThrough();
  for (const source of [stream, node]) {
    const records = x.deserializeEach(note, source);
    const waiting = records.next();
    await settled();
    await records.return();
    assertEquals(await waiting, { done: true, value: undefined });
  }
  assertEquals([log.cancels.length, node.destroyed], [1, true]);
});

const group = x.model("group", { names: x.elements("n", x.string(), { wrapper: "names" }) });
const report = x.model("report", {
  count: x.attribute("count", x.integer()),
  first: x.elements("n", x.string()),
  groups: x.elements(group),
  last: x.element("last", group).optional(),
});

/** A list that gives its items and then waits for ever. It notes why it was cancelled. */
function stalledList<T>(reasons: unknown[], ...items: T[]): ReadableStream<T> {
  return new ReadableStream({
    start: (controller) => items.forEach((item) => controller.enqueue(item)),
    cancel: (reason) => void reasons.push(reason),
  });
}

const enough = new Error("enough");
type Value = x.Streamable<x.Infer<typeof report>>;
const STOPS: Record<string, (value: Value) => Promise<unknown>> = {
  "cancelled before it is read": (value) => x.serializeStream(report, value).cancel(enough),
  "aborted already": (value) =>
    Promise.resolve(x.serializeStream(report, value, { signal: AbortSignal.abort(enough) })),
  async "cancelled while it waits"(value) {
    const reader = x.serializeStream(report, value).getReader();
    await reader.read();
    const waiting = reader.read();
    await settled();
    await reader.cancel(enough);
    await waiting;
  },
  async "aborted while it waits"(value) {
    const controller = new AbortController();
    const reader = x.serializeStream(report, value, { signal: controller.signal }).getReader();
    await reader.read();
    controller.abort(enough);
    await assertRejects(() => reader.read());
  },
};

for (const [how, stop] of Object.entries(STOPS)) {
  Deno.test(`a stream that is ${how} cancels each list, reached or not`, async () => {
    const reasons: unknown[] = [];
    const node = new PassThrough({ objectMode: true });
    const { stream, log } = watched([]);
    await stop({
      count: 1,
      first: stalledList(reasons, "a"),
      groups: [
        { names: stalledList(reasons) },
        { names: node },
        { names: x.deserializeEach(note, stream) as AsyncIterable<never> },
      ],
      last: { names: stalledList(reasons) },
    });
    await settled();
    assertEquals([reasons, node.destroyed, log.cancels.length], [
      [enough, enough, enough],
      true,
      1,
    ]);
  });
}

Deno.test("a stream that fails cancels the lists that it did not reach, with its error", async () => {
  const reasons: unknown[] = [];
  const value = { count: 0.5, first: stalledList<string>(reasons), groups: [] };
  const error = await assertRejects(() => Array.fromAsync(x.serializeStream(report, value)));
  assertEquals(reasons, [error]);
});

Deno.test("the lists inside an item that has left its list are cancelled, even if it comes late", async () => {
  const reasons: unknown[] = [];
  const late = Promise.withResolvers<void>();
  async function* groups(waits: boolean) {
    if (waits) await late.promise;
    yield { names: stalledList(reasons, "a") };
  }
  for (const waits of [false, true]) {
    await STOPS["cancelled while it waits"]({ count: 1, first: [], groups: groups(waits) });
  }
  late.resolve();
  await settled();
  assertEquals(reasons, [enough, enough]);
});

Deno.test("cancelling does not start an iterable that was not reached", async () => {
  let starts = 0;
  const first = { [Symbol.iterator]: () => (starts++, [].values()) };
  await x.serializeStream(report, { count: 1, first, groups: [] }).cancel();
  assertEquals(starts, 0);
});
