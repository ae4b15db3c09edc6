// Writes a file of records and reads it back. main.ts runs this under a small heap.

import process from "node:process";
import * as x from "@graft/xml";
import { makeOrders, orders, readEach } from "./orders.ts";

const [path, megabytes] = Deno.args;
let size = 0;
let written = 0;

function report(action: string, start: number): void {
  const seconds = (performance.now() - start) / 1000;
  console.log(
    `${action} ${written} records, ${(size / 1e6).toFixed(0)} MB, in ${seconds.toFixed(1)} s: ` +
      `${(size / 1e6 / seconds).toFixed(1)} MB/s`,
  );
}

let start = performance.now();
const all = makeOrders((count) => {
  written = count;
  return size >= Number(megabytes) * 1e6;
});
await x.serializeStream(orders, { all }).pipeThrough(
  new TransformStream({
    transform(chunk, controller): void {
      size += chunk.length;
      controller.enqueue(chunk);
    },
  }),
).pipeTo((await Deno.create(path)).writable);
report("Wrote", start);

start = performance.now();
const read = await readEach((await Deno.open(path)).readable);
if (read !== written) throw new Error(`Wrote ${written} records, but read ${read}`);
report("Read", start);
console.log(
  `Peak resident memory, runtime included: ${
    (process.resourceUsage().maxRSS / 1000).toFixed(0)
  } MB`,
);
