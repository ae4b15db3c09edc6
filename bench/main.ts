// Prints one table of ratios from one run. `--only WORD` picks rows, and `--config FILE` names the
// configuration for child processes, if this process was given another than the project's.

import { parseArgs } from "@std/cli/parse-args";
import { cpus } from "node:os";
import {
  checkEqual,
  COLUMNS,
  type Contender,
  contendersFor,
  graftContender,
} from "./contenders.ts";
import { type Figures, retainedHeap, timeReading, timeWriting } from "./measure.ts";
import { measureStartup } from "./startup.ts";
import { familyOf, hookedMember } from "./workloads/family.ts";
import { grampsExample } from "./workloads/gramps.ts";
import { ordersOf } from "./workloads/orders.ts";
import { proseOf } from "./workloads/prose.ts";

const { only = "", config = `${import.meta.dirname}/../deno.json` } = parseArgs(Deno.args, {
  string: ["only", "config"],
});
const ROUNDS = 11;

interface Job {
  label: string;
  contenders: Contender[];
  repeats: number;
}

async function job(
  label: string,
  module: string,
  xml: string,
  repeats: number,
  names = COLUMNS,
): Promise<Job> {
  const [workload, all] = await contendersFor(module, xml);
  const contenders = all.filter(({ name }) => names.includes(name));
  if (module === "family" && names === COLUMNS) {
    contenders.push(graftContender("hooks", hookedMember, xml));
  }
  await checkEqual(workload, contenders, xml);
  const size = new TextEncoder().encode(xml).length;
  return {
    label: `${label}, ${
      size < 1e5 ? `${(size / 1e3).toFixed(1)} KB` : `${(size / 1e6).toFixed(1)} MB`
    }`,
    contenders,
    repeats,
  };
}

/** Graft's own figure, then everyone's as a multiple of it. */
function printRow(label: string, unit: string, figures: Figures): void {
  const own = `${Number(figures.Graft.toPrecision(3))} ${unit}`;
  const cells = [...COLUMNS.filter((name) => name !== "Graft"), "hooks"]
    .map((name) => name in figures ? (figures[name] / figures.Graft).toFixed(2) : "");
  console.log(`| ${[label, own, ...cells].join(" | ")} |`);
}

async function printTimes({ label, contenders, repeats }: Job, rounds: number): Promise<Figures[]> {
  const times = [
    await timeReading(contenders, rounds, repeats),
    await timeWriting(contenders, rounds, repeats),
  ];
  printRow(`Read: ${label}`, "ms", times[0]);
  printRow(`Write: ${label}`, "ms", times[1]);
  return times;
}

// All jobs are checked before any is timed, so that Graft's call sites have seen every model.
const gramps = await grampsExample();
const tree = await job("tree of 100,000", "family", familyOf(100_000), 1);
const jobs = [
  tree,
  ...gramps ? [await job("Gramps example", "gramps", gramps, 3)] : [],
  await job("namespaces", "orders", ordersOf(10_000), 1),
  await job("long non-ASCII text", "prose", proseOf(1000), 2),
  await job("small message", "family", familyOf(9), 2000),
];

console.log(`Deno ${Deno.version.deno}, ${cpus()[0].model}, ${cpus().length} cores.`);
console.log("Each ratio is the contender's figure divided by Graft's: above 1, Graft is ahead.\n");
const heads = ["Job", "Graft", ...COLUMNS.filter((name) => name !== "Graft"), "Graft's hooks"];
console.log(`| ${heads.join(" | ")} |\n|${" --- |".repeat(heads.length)}`);
for (const each of jobs.filter(({ label }) => label.includes(only))) await printTimes(each, ROUNDS);
if ("million".includes(only)) {
  const pair = ["JSON", "Graft"];
  const small = tree.contenders.filter(({ name }) => pair.includes(name));
  const before = [await timeReading(small, ROUNDS, 1), await timeWriting(small, ROUNDS, 1)];
  const after = await printTimes(
    await job("tree of a million", "family", familyOf(1_000_000), 1, pair),
    5,
  );
  ["Read", "Write"].forEach((verb, i) => {
    printRow(
      `${verb}: growth from 100,000 to a million`,
      "times",
      Object.fromEntries(pair.map((name) => [name, after[i][name] / before[i][name]])),
    );
  });
}
if ("heap".includes(only)) {
  printRow(`Retained heap: ${tree.label}`, "MB", await retainedHeap(tree.contenders));
}
if ("start".includes(only)) {
  const { source, bundled, size } = await measureStartup(tree.contenders.map(({ name }) => name), [
    "--config",
    config,
  ]);
  printRow("Cold process with a 1 KB round trip, from source", "ms", source);
  printRow("Cold process with a 1 KB round trip, bundled", "ms", bundled);
  printRow("Bundle, minified and gzipped", "KB", size);
}
