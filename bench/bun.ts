// The rows that run on Bun. main.ts starts this, with a JSON file that holds a `BunRun`.

import { readFileSync } from "node:fs";
import process from "node:process";
import { Checkout } from "./checkout.ts";
import type { RealDocument } from "./documents.ts";
import { documentJob, mappedJob } from "./jobs.ts";
import { Table } from "./table.ts";
import type * as family from "./workloads/family.ts";

export interface BunRun {
  checkouts: { name: string; folder: string }[];
  documents: RealDocument[];
}

const run: BunRun = JSON.parse(readFileSync(process.argv[2], "utf8"));
const checkouts = await Promise.all(
  run.checkouts.map(({ name, folder }) => Checkout.open(name, folder)),
);
const { familyOf } = await checkouts[0].importWorkload<typeof family>("family");
const jobs = [await mappedJob(checkouts, "tree of 100,000", "family", familyOf(100_000), 1)];
for (const document of run.documents) jobs.push(await documentJob(checkouts, document));

console.log(`\nBun ${process.versions.bun}\n`);
const table = new Table(["JSON", "Bun.XML", ...checkouts.slice(1).map(({ name }) => name)]);
for (const job of jobs) await table.time(job);
