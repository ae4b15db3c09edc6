// Takes one measurement for main.ts, in a process of its own, and prints it as JSON.

import process from "node:process";
import * as x from "@graft/xml";
import { EXCESSES } from "./excesses.ts";
import { item } from "./models.ts";
import { SHAPES } from "./shapes.ts";

export interface Cost {
  readonly milliseconds: number;
  /** How far the peak of resident memory lies above that of the idle process. */
  readonly megabytes: number;
}

const SMALL = 500_000;
const CHUNK = 16_384;
/** Megabytes. */
const MOST_HELD = 8;
const { gc } = globalThis as unknown as { gc(): void };
const idle = process.resourceUsage().maxRSS;

async function measure(read: () => unknown, code: string | undefined, runs: number): Promise<Cost> {
  let milliseconds = Infinity;
  let megabytes: number | undefined;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    let found: string | undefined;
    try {
      await read();
    } catch (error) {
      if (!(error instanceof x.XmlError) || code === undefined) throw error;
      found = error.issues.at(-1)!.code;
    }
    if (found !== code) throw new Error(`Expected the code ${code}, but got ${found}`);
    milliseconds = Math.min(milliseconds, performance.now() - start);
    megabytes ??= (process.resourceUsage().maxRSS - idle) / 1000;
  }
  return { milliseconds, megabytes: megabytes! };
}

async function* chunksOf(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
}

/** Also fails if more stays on the heap than any bounded cache explains. */
async function readRecords(model: x.Model<unknown>, bytes: Uint8Array): Promise<void> {
  const held = (): number => (gc(), Deno.memoryUsage().heapUsed / 1e6);
  const before = held();
  async function* checked(): AsyncGenerator<Uint8Array> {
    yield* chunksOf(bytes);
    const growth = held() - before;
    if (growth > MOST_HELD) throw new Error(`The heap grew by ${growth.toFixed(0)} MB`);
  }
  for await (const _ of x.deserializeEach(model, checked()));
}

function measureShape(name: string, way: string, size: number, runs: number): Promise<Cost> {
  const { make, model = item, options, code, isRecords } = SHAPES[name];
  const bytes = new TextEncoder().encode(make(size));
  if (isRecords) return measure(() => readRecords(model, bytes), code, runs);
  const read = way === "whole"
    ? () => x.deserialize(model, bytes, options)
    : () => x.deserializeAsync(model, chunksOf(bytes), options);
  return measure(read, code, runs);
}

const [way, name] = Deno.args;
console.log(JSON.stringify(
  way === "excess"
    ? [await measure(await EXCESSES[name](), "limit", 1)]
    : [await measureShape(name, way, SMALL, 3), await measureShape(name, way, 10 * SMALL, 2)],
));
