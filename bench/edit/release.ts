// `load` with `track`, and its saves, beside those of another checkout without it.

import type { LoadedFile } from "@graft/xml";
import { Checkout } from "../checkout.ts";
import { median } from "../measure.ts";
import type * as family from "../workloads/family.ts";

type Family = typeof family;
type File = LoadedFile<family.Member>;

const ROUNDS = 61;

/** Each changes a file that the ones before it have changed. */
const EDITS: Record<string, (file: File, workload: Family) => void> = {
  "one edit": (file) => void (file.value.children[0].children[0].name = "Edited"),
  "a new member too": (file, { Member }) => void file.value.children.unshift(new Member()),
  "a branch copied too": ({ value: { children } }, { Member }) => {
    children[1] = Object.assign(new Member(), children[1], { name: "Copied" });
  },
};

/** The two take turns in going first. Prints the medians, and the middle half of the rounds' ratios. */
function printPaired(
  label: string,
  time: (work: () => unknown) => number,
  works: (() => unknown)[],
): void {
  const times = works.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const side of round % 2 ? [0, 1] : [1, 0]) times[side].push(time(works[side]));
  }
  const ratios = times[0].map((own, i) => own / times[1][i]).sort((a, b) => a - b);
  const [low, middle, high] = [1, 2, 3].map((n) => ratios[n * ROUNDS >> 2].toFixed(2));
  const [own, other] = times.map((list) => `${median(list).toFixed(0)} ms`);
  console.log(`| ${label} | ${own} | ${other} | ${middle} (${low} to ${high}) |`);
}

export async function printAgainst(
  folder: string,
  text: string,
  time: (work: () => unknown) => number,
): Promise<void> {
  const sides = await Promise.all([`${import.meta.dirname}/../..`, folder].map(async (at, i) => {
    const checkout = await Checkout.open(at, at);
    const workload = await checkout.importWorkload<Family>("family");
    const load = (): File => checkout.x.load(workload.workload.model, text, { track: i === 0 });
    return { workload, load };
  }));
  printPaired("`load` with `track`, against the release's", time, sides.map(({ load }) => load));
  const files = sides.map(({ load }) => load());
  for (const [label, edit] of Object.entries(EDITS)) {
    files.forEach((file, i) => edit(file, sides[i].workload));
    const [own, other] = files.map((file) => file.save().replace(/"id\w{12}"/, ""));
    if (own !== other) throw new Error("The two saves differ");
    printPaired(`Its \`save\` after ${label}`, time, files.map(({ save }) => save));
  }
}
