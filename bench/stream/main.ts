// deno task bench:stream [MEGABYTES]
// Streams 1 GB of linked records to a temporary file and back under a 64 MB heap. Then compares
// the streaming calls with `deserialize` on the same bytes, in a document small enough to hold.

import * as x from "@graft/xml";
import { checkLinks, makeOrders, type Order, orders, readEach } from "./orders.ts";

const HEAP_MEGABYTES = 64;
const LEAST_RATIO = 0.7;
const SAMPLE_RECORDS = 20_000;
const CHUNK = 65_536;
const ROUNDS = 9;

async function runBounded(megabytes: string): Promise<boolean> {
  const path = await Deno.makeTempFile({ suffix: ".xml" });
  try {
    const flags = ["-A", `--v8-flags=--max-old-space-size=${HEAP_MEGABYTES}`];
    const args = ["run", ...flags, import.meta.resolve("./bounded.ts"), path, megabytes];
    return (await new Deno.Command(Deno.execPath(), { args }).spawn().status).success;
  } finally {
    await Deno.remove(path);
  }
}

async function compareSpeeds(): Promise<boolean> {
  const all = makeOrders((count) => count === SAMPLE_RECORDS);
  const bytes = await new Response(x.serializeStream(orders, { all })).bytes();
  const stream = (): ReadableStream<Uint8Array> =>
    ReadableStream.from(
      Array.from({ length: Math.ceil(bytes.length / CHUNK) }, (_, i) =>
        bytes.subarray(i * CHUNK, (i + 1) * CHUNK)),
    );
  const checkAll = ({ all }: { all: Order[] }): void =>
    all.forEach((found, n) => checkLinks(found, n, all[n - 1]));
  const ways = Object.entries({
    deserialize: () => checkAll(x.deserialize(orders, bytes)),
    deserializeAsync: async () => checkAll(await x.deserializeAsync(orders, stream())),
    deserializeEach: () => readEach(stream()),
  }).map(([name, read]) => ({ name, read, times: [] as number[] }));

  // The calls take turns, so that a busy moment does not fall on one of them alone.
  for (let round = 0; round < ROUNDS; round++) {
    for (const { read, times } of ways) {
      const start = performance.now();
      await read();
      times.push(performance.now() - start);
    }
  }
  const speeds = ways.map(({ times }) =>
    bytes.length / 1000 / times.sort((a, b) => a - b)[ROUNDS >> 1]
  );
  console.log(`\nReading ${(bytes.length / 1e6).toFixed(0)} MB, median of ${ROUNDS} runs`);
  ways.forEach(({ name }, i) =>
    console.log(
      `${name.padEnd(17)}${speeds[i].toFixed(1)} MB/s, ${
        (100 * speeds[i] / speeds[0]).toFixed(0)
      }%`,
    )
  );
  return speeds.every((speed) => speed >= LEAST_RATIO * speeds[0]);
}

console.log(`Under a ${HEAP_MEGABYTES} MB heap`);
const isBounded = await runBounded(Deno.args[0] ?? "1000");
const isQuick = await compareSpeeds();
if (!isQuick) console.log(`MISSED: streaming should reach ${100 * LEAST_RATIO}%`);
Deno.exit(isBounded && isQuick ? 0 : 1);
