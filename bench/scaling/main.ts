// deno task bench:scaling [WORD]
// Shows that input past a limit is refused quickly, and that cost below the limits is linear. Each
// row runs in its own process under a 512 MB heap. WORD picks the rows whose names hold it.

import { EXCESSES } from "./excesses.ts";
import type { Cost } from "./probe.ts";
import { SHAPES } from "./shapes.ts";

const REFUSAL_MILLISECONDS = 1000;
/** Linear work gives about 10, more once it outgrows the caches, and quadratic work about 100. */
const WORST_RATIO = 30;
/** Smaller measurements are mostly noise, and are counted as this much in the verdict. */
const LEAST: Cost = { milliseconds: 3, megabytes: 10 };

let misses = 0;

/** The probe's measurements, or why it failed. */
async function probe(way: string, name: string): Promise<Cost[] | string> {
  const flags = ["--allow-sys", "--v8-flags=--max-old-space-size=512,--expose-gc"];
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", ...flags, import.meta.resolve("./probe.ts"), way, name],
  }).output();
  const text = new TextDecoder().decode(success ? stdout : stderr);
  if (success) return JSON.parse(text);
  return text.includes("out of memory") ? "out of memory" : text.trim().split("\n")[0];
}

function report(cells: string[], isMet: boolean): void {
  if (!isMet) misses++;
  console.log(`| ${cells.join(" | ")} | ${isMet ? "ok" : "MISSED"} |`);
}

function chosen(rows: object): string[] {
  return Object.keys(rows).filter((name) => name.includes(Deno.args[0] ?? ""));
}

console.log("| Past the limit | Refused in, ms | Memory, MB | |\n| --- | --: | --: | --- |");
for (const name of chosen(EXCESSES)) {
  const found = await probe("excess", name);
  if (typeof found === "string") report([name, found, ""], false);
  else {
    const [{ milliseconds, megabytes }] = found;
    report(
      [name, milliseconds.toFixed(0), megabytes.toFixed(0)],
      milliseconds <= REFUSAL_MILLISECONDS,
    );
  }
}

console.log(
  "\n| 0.5 MB, then 5 MB, of | Read | Time, ms | Memory, MB | |\n| --- | --- | --: | --: | --- |",
);
for (const name of chosen(SHAPES)) {
  for (const way of SHAPES[name].isRecords ? ["records"] : ["whole", "streamed"]) {
    const found = await probe(way, name);
    if (typeof found === "string") {
      report([name, way, found, ""], false);
      continue;
    }
    const [small, large] = found;
    const keys = ["milliseconds", "megabytes"] as const;
    const cells = keys.map((key) => {
      const ratio = small[key] < LEAST[key] ? "" : ` (×${(large[key] / small[key]).toFixed(1)})`;
      return `${small[key].toFixed(0)}, ${large[key].toFixed(0)}${ratio}`;
    });
    const isLinear = keys.every((key) =>
      large[key] <= WORST_RATIO * Math.max(small[key], LEAST[key])
    );
    report([name, way, ...cells], isLinear);
  }
}

console.log(`\n${misses} missed`);
Deno.exit(misses > 0 ? 1 : 0);
