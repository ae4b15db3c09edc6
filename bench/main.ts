// Prints tables of ratios from one run.
//   --only WORD       picks the rows that hold the word, or: million, heap, start, Bun
//   --release FOLDER  adds a column for another checkout of Graft
//   --config FILE     names the configuration for child processes, if this one was given another

import { parseArgs } from "@std/cli/parse-args";
import { cpus } from "node:os";
import { emptyFolder, npmProgram } from "../tests/interop/runtime/programs.ts";
import type { BunRun } from "./bun.ts";
import { Checkout } from "./checkout.ts";
import { DOM_PEERS } from "./contenders.ts";
import { type RealDocument, realDocuments } from "./documents.ts";
import { documentJob, type Job, mappedJob, writingJobs } from "./jobs.ts";
import { retainedHeap, timeReading, timeWriting } from "./measure.ts";
import { measureStartup } from "./startup.ts";
import { ROUNDS, Table } from "./table.ts";
import { familyOf } from "./workloads/family.ts";
import { ordersOf } from "./workloads/orders.ts";
import { proseOf } from "./workloads/prose.ts";

const { only = "", release, config = `${import.meta.dirname}/../deno.json` } = parseArgs(
  Deno.args,
  { string: ["only", "release", "config"] },
);
const checkouts = [await Checkout.open("Graft", `${import.meta.dirname}/..`)];
if (release !== undefined) checkouts.push(await Checkout.open("Release", release));

const TREE = "tree of 100,000";

/** How much longer ten times the members take. */
async function printGrowth(table: Table, tree: Job): Promise<void> {
  const large = await mappedJob(
    checkouts.slice(0, 1),
    "tree of a million",
    "family",
    familyOf(1e6),
    1,
    false,
  );
  const names = large.contenders.map(({ name }) => name);
  const small = tree.contenders.filter(({ name }) => names.includes(name));
  for (const [verb, time] of [["Read", timeReading], ["Write", timeWriting]] as const) {
    const before = await time(small, ROUNDS, 1);
    const after = await time(large.contenders, 5, 1);
    table.row(`${verb}: ${large.label}`, "ms", after);
    const growth = Object.fromEntries(names.map((name) => [name, after[name] / before[name]]));
    table.row(`${verb}: growth from 100,000 to a million`, "times", growth);
  }
}

async function printStartup(table: Table, tree: Job): Promise<void> {
  const names = tree.contenders.map(({ name }) => name);
  const { source, bundled, size } = await measureStartup(names, config, checkouts[1]?.folder);
  table.row("Cold process with a 1 KB round trip, from source", "ms", source);
  table.row("Cold process with a 1 KB round trip, bundled", "ms", bundled);
  table.row("Bundle, minified and gzipped", "bytes", size);
}

async function printBun(run: BunRun, folder: string): Promise<void> {
  await Deno.writeTextFile(`${folder}/run.json`, JSON.stringify(run));
  const args = ["--no-install", `${import.meta.dirname}/bun.ts`, `${folder}/run.json`];
  const { success } = await new Deno.Command(await npmProgram("bun"), { args }).spawn().status;
  if (!success) throw new Error("The run on Bun failed");
}

/** The peers take long to check, so they join only the jobs that are shown. */
function job(label: string, module: string, xml: string, repeats: number): Promise<Job> {
  const isShown = label.includes(only) || label === TREE && /^(heap|start)$/.test(only);
  return mappedJob(checkouts, label, module, xml, repeats, isShown);
}

async function printDeno(documents: RealDocument[], gramps?: RealDocument): Promise<void> {
  // All jobs are checked before any is timed, so that Graft's call sites have seen every model.
  const tree = await job(TREE, "family", familyOf(100_000), 1);
  const jobs = [tree, ...await writingJobs(checkouts, tree)];
  if (gramps) jobs.push(await job("Gramps people", "gramps", gramps.xml, 3));
  for (const document of documents) jobs.push(await documentJob(checkouts, document));
  jobs.push(
    await job("namespaces", "orders", ordersOf(10_000), 1),
    await job("long non-ASCII text", "prose", proseOf(1000), 2),
    await job("small message", "family", familyOf(9), 2000),
  );

  console.log(`Deno ${Deno.version.deno}, ${cpus()[0].model}, ${cpus().length} cores.`);
  console.log(
    "Each ratio is the contender's figure divided by Graft's: above 1, Graft is ahead.\n",
  );
  const table = new Table([
    "JSON",
    ...Object.keys(DOM_PEERS),
    "moddle-xml",
    "Graft's hooks",
    ...checkouts.slice(1).map(({ name }) => name),
  ]);
  for (const job of jobs) if (job.label.includes(only)) await table.time(job);
  if ("million".includes(only)) await printGrowth(table, tree);
  if ("heap".includes(only)) {
    table.row(`Retained heap: ${tree.label}`, "MB", await retainedHeap(tree.contenders));
  }
  if ("start".includes(only)) await printStartup(table, tree);
}

await using scratch = await emptyFolder();
const { gramps, invoice } = realDocuments(checkouts, scratch.path);
const documents = [gramps, invoice].filter((document) => document !== undefined);

if (only !== "Bun") await printDeno(documents, gramps);
if ("Bun".includes(only)) {
  const folders = checkouts.map(({ name, folder }) => ({ name, folder }));
  await printBun({ checkouts: folders, documents }, scratch.path);
}
