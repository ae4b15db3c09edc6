// Prints what `load`, `save` and `remove` cost beside `deserialize` and `serialize`, and how that grows.
//   --size N     the members of the smaller tree; 100,000 by default
//   --no-growth  leaves out the trees of ten times that size
//   --release FOLDER  measures only `track` beside another checkout of Graft, such as the last release

import { parseArgs } from "@std/cli/parse-args";
import * as x from "@graft/xml";
import { interleaved } from "../measure.ts";
import { randomSource } from "../workload.ts";
import { familyOf, Member, workload } from "../workloads/family.ts";
import { printAgainst } from "./release.ts";

const { size = 100_000, growth, release } = parseArgs(Deno.args, {
  string: ["release"],
  boolean: ["growth"],
  negatable: ["growth"],
  default: { growth: true },
});
const { model } = workload;
const { gc } = globalThis as unknown as { gc(): void };

/** Milliseconds for one call, from a clean heap. */
function time(work: () => unknown): number {
  gc();
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Megabytes that the result holds beside its input, typed arrays included. */
function heap(work: () => unknown): number {
  const used = (): number => {
    gc();
    gc();
    const { heapUsed, external } = Deno.memoryUsage();
    return heapUsed + external;
  };
  const held = [work()];
  const withResult = used();
  held.pop();
  return (withResult - used()) / 1e6;
}

/** The median figure of each kind of work. They take turns. */
async function compare(
  measure: typeof time,
  rounds: number,
  ...works: (() => unknown)[]
): Promise<number[]> {
  const entrants = works.map((work, i) => ({ name: `${i}`, work }));
  return Object.values(
    await interleaved(entrants, rounds, ({ work }) => Promise.resolve(measure(work))),
  );
}

function row(label: string, unit: string, [base, own]: number[]): void {
  const [first, second] = [base, own].map((figure) => `${Number(figure.toPrecision(3))} ${unit}`);
  console.log(`| ${label} | ${second} | ${first} | ${(own / base).toFixed(2)} |`);
}

function membersOf(root: Member): Member[] {
  const all = [root];
  for (const member of all) for (const child of member.children) all.push(child);
  return all;
}

/** Throws unless the saved text reads as the edited tree. */
function check(file: x.LoadedFile<Member>): x.LoadedFile<Member> {
  const read = x.deserialize(model, file.save());
  if (x.serialize(model, read) !== x.serialize(model, file.value)) throw new Error("Wrong save");
  return file;
}

function withTenthEdited(count: number): x.LoadedFile<Member> {
  const file = x.load(model, familyOf(count));
  membersOf(file.value).forEach((member, i) => i % 10 === 0 && (member.name += " Jr"));
  return check(file);
}

function withListShuffled(count: number): x.LoadedFile<Member> {
  const root = Object.assign(new Member(), { id: "root" });
  root.children = Array.from(
    { length: count },
    (_, i) => Object.assign(new Member(), { id: `m${i}` }),
  );
  const file = x.load(model, x.serialize(model, root, { indent: 2 }));
  const { children } = file.value;
  const random = randomSource(count);
  for (let i = count; i-- > 1;) {
    const other = random(i + 1);
    [children[i], children[other]] = [children[other], children[i]];
  }
  return check(file);
}

async function printCosts(): Promise<void> {
  const text = familyOf(size);
  const reading = [() => x.deserialize(model, text), () => x.load(model, text)];
  row("`load`, against `deserialize`", "ms", await compare(time, 11, ...reading));
  row("Its heap, against that of `deserialize`", "MB", await compare(heap, 3, ...reading));
  const file = x.load(model, text);
  membersOf(file.value).at(-1)!.name = "Edited";
  check(file);
  const writing = [() => x.serialize(model, file.value), () => file.save()];
  row("`save` after one edit, against `serialize`", "ms", await compare(time, 11, ...writing));
  file.value.children.unshift(new Member());
  row(
    "The same with a member added too, who needs an ID",
    "ms",
    await compare(time, 11, ...writing),
  );
}

/** Each round needs a tree of its own, which is read before the clock starts. */
async function printRemoval(): Promise<void> {
  const text = familyOf(size);
  const count = Math.ceil(size / 100);
  const write = (root: Member) => () => x.serialize(model, root);
  const remove = (root: Member) => {
    const [members, random] = [membersOf(root), randomSource(count)];
    const chosen = new Set<Member>();
    while (chosen.size < count) chosen.add(members[1 + random(members.length - 1)]);
    return () => x.remove(model, root, chosen);
  };
  const root = x.deserialize(model, text);
  const { removed } = remove(root)();
  const left = membersOf(x.deserialize(model, write(root)())).length;
  if (removed.length < count || left + removed.length !== size) throw new Error("Wrong removal");
  const jobs = [write, remove].map((job) => () => job(x.deserialize(model, text)));
  const label =
    `\`remove\` of ${count} members, ${removed.length} with theirs, against \`serialize\``;
  row(label, "ms", await compare((prepare) => time(prepare() as () => unknown), 11, ...jobs));
}

console.log("| Job | Figure | Against | Ratio |\n| --- | --- | --- | --- |");
if (release !== undefined) await printAgainst(release, familyOf(size), time);
else {
  await printCosts();
  await printRemoval();
}
const edits = { "a tenth edited": withTenthEdited, "a list shuffled": withListShuffled };
for (const [label, edit] of growth && release === undefined ? Object.entries(edits) : []) {
  const figures: number[] = [];
  // One at a time, or the smaller would pay for collecting beside the larger.
  for (const count of [size, 10 * size]) figures.push(...await compare(time, 5, edit(count).save));
  row(`\`save\` with ${label}: ten times the members`, "ms", figures);
}
