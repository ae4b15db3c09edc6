// Prints how long a merge takes beside reading its three versions, and how that grows with the size.
// It needs Debian's gramps.

import { parseTree } from "@graft/xml";
import { merge } from "@graft/xml/merge";
import { grampsExample } from "../documents.ts";
import { interleaved, time } from "../measure.ts";
import {
  conflictingVersions,
  grampsVersions,
  LISTS,
  multiplied,
  type Versions,
} from "./versions.ts";

const ROUNDS = 7;
const LIST_SIZE = 10_000;

const gramps = grampsExample();
if (gramps === undefined) throw new Error("Cannot find the Gramps example: install gramps");

/** Milliseconds for the merge and for reading, and the number of conflicts. */
async function measure(versions: Versions): Promise<[number, number, number]> {
  const { length } = merge(...versions).conflicts;
  const figures = await interleaved(
    [
      { name: "merge", work: (): unknown => merge(...versions) },
      { name: "read", work: (): unknown => versions.map((text) => parseTree(text)) },
    ],
    ROUNDS,
    ({ work }) => time(work, 1),
  );
  return [figures.merge, figures.read, length];
}

const CASES: Readonly<Record<string, (times: number) => Versions>> = {
  "Gramps example": (times) => grampsVersions(multiplied(gramps, times)),
  "Gramps, a broken link": (times) =>
    conflictingVersions(grampsVersions(multiplied(gramps, times))),
  ...Object.fromEntries(
    Object.entries(LISTS).map(([name, make]) => [name, (times: number) => make(times * LIST_SIZE)]),
  ),
};

const HEADS = ["Document", "Conflicts", "Merge", "× reading", "Merge at 10×", "Reading at 10×"];
console.log(`| ${HEADS.join(" | ")} |\n|${" --- |".repeat(HEADS.length)}`);
for (const [name, make] of Object.entries(CASES)) {
  if (Deno.args.length > 0 && !name.includes(Deno.args[0])) continue;
  const [merging, reading, conflicts] = await measure(make(1));
  const [largeMerging, largeReading] = await measure(make(10));
  const ratios = [merging / reading, largeMerging / merging, largeReading / reading];
  const cells = [
    name,
    conflicts,
    `${merging.toFixed(0)} ms`,
    ...ratios.map((one) => one.toFixed(1)),
  ];
  console.log(`| ${cells.join(" | ")} |`);
}
