import type { Contender, Written } from "./contenders.ts";

/** A figure for each contender, by name. */
export type Figures = Record<string, number>;

const { Bun, gc = () => Bun!.gc(true) } = globalThis as unknown as {
  Bun?: { gc(isFull: boolean): void };
  gc?: () => void;
};
const encoder = new TextEncoder();

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** A contender that has taken this many milliseconds on one row gets no more rounds. */
const BUDGET = 15_000;

/** The median of each one's samples. Every round takes them in turn, starting one further on. */
export async function interleaved<T extends { name: string }>(
  entrants: T[],
  rounds: number,
  sample: (entrant: T) => Promise<number>,
): Promise<Figures> {
  const samples = entrants.map((): number[] => []);
  const spent = entrants.map(() => 0);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < entrants.length; turn++) {
      const index = (round + turn) % entrants.length;
      if (spent[index] > BUDGET) continue;
      const start = performance.now();
      samples[index].push(await sample(entrants[index]));
      spent[index] += performance.now() - start;
    }
  }
  return Object.fromEntries(entrants.map(({ name }, index) => [name, median(samples[index])]));
}

/** Milliseconds for one call, from a clean heap. */
export async function time(work: () => unknown, repeats: number): Promise<number> {
  gc();
  const start = performance.now();
  for (let i = 0; i < repeats; i++) {
    const result = work();
    if (result instanceof Promise) await result;
  }
  return (performance.now() - start) / repeats;
}

/** From text to linked instances. */
export function timeReading(
  contenders: Contender[],
  rounds: number,
  repeats: number,
): Promise<Figures> {
  return interleaved(contenders, rounds, ({ read, input }) => time(() => read(input), repeats));
}

async function drain(stream: ReadableStream<Uint8Array>): Promise<void> {
  for await (const _ of stream);
}

function consume(written: Written): unknown {
  if (typeof written === "string") return encoder.encode(written);
  return written instanceof Uint8Array ? written : drain(written);
}

/** From instances to UTF-8 bytes. */
export function timeWriting(
  contenders: Contender[],
  rounds: number,
  repeats: number,
): Promise<Figures> {
  return interleaved(contenders, rounds, async ({ instances, write }) => {
    const value = await instances();
    return time(() => consume(write(value)), repeats);
  });
}

/** Megabytes of heap that the result holds, beside its input. */
export function retainedHeap(contenders: Contender[]): Promise<Figures> {
  const used = (): number => (gc(), gc(), Deno.memoryUsage().heapUsed);
  return interleaved(contenders, 3, async ({ read, input }) => {
    const held: unknown[] = [];
    await (async () => void held.push(await read(input)))();
    const withResult = used();
    held.pop();
    return (withResult - used()) / 1e6;
  });
}
