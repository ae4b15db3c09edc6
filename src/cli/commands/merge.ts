import { gzipSync } from "node:zlib";
import { merge as mergeVersions } from "../../merge/mod.ts";
import { type Command, OUTPUT, UsageError } from "../command.ts";
import { readInput } from "../files/input.ts";
import { ClosedPipe, isStdout, writeOutput } from "../files/output.ts";
import { counted, forTerminal, isTerminal, note } from "../terminal/text.ts";
import { diffOptionsOf, inVersions, MATCHING } from "../versions/options.ts";

const CONFLICTS_SHOWN = 20;

export const merge: Command = {
  name: "merge",
  summary: "Merge two people's changes to one file, and keep its links whole",
  operands: "BASE OURS THEIRS",
  fileCounts: [3],
  replaceable: 1,
  details: "Conflicts get git's markers, and the exit code is then 1. If a file is not XML,\n" +
    "nothing is written.",
  options: {
    output: OUTPUT,
    prefer: { value: "SIDE", help: "Let ours or theirs win each conflict that breaks no link" },
    ...MATCHING,
  },
  examples: [
    "graft merge base.xml ours.xml theirs.xml -o merged.xml",
    'git config merge.graft.driver "graft merge %O %A %B -o %A"',
  ],
  async run(args) {
    const [prefer, output] = [args.text("prefer"), args.text("output")];
    if (prefer !== undefined && prefer !== "ours" && prefer !== "theirs") {
      throw new UsageError(`--prefer needs ours or theirs, but got "${prefer}"`);
    }
    const options = { ...await diffOptionsOf(args), prefer } as const;
    const [base, ours, theirs] = args.files;
    let isGzip = false;
    const inputs = [
      await readInput(base),
      await readInput(ours, () => isGzip = true),
      await readInput(theirs),
    ] as const;
    const { text, bytes, conflicts } = inVersions(
      { base, ours, theirs },
      () => mergeVersions(...inputs, options),
    );
    // Markers are for a person to edit, so a result that has them is not packed.
    const packed = isGzip && conflicts.length === 0 && !isStdout(output) ? gzipSync(bytes) : bytes;
    await writeOutput(output, isStdout(output) && isTerminal("stdout") ? forTerminal(text) : packed)
      .catch((error) => {
        if (!(error instanceof ClosedPipe)) throw error;
      });
    if (conflicts.length === 0) return 0;
    for (const { message } of conflicts.slice(0, CONFLICTS_SHOWN)) note(message);
    note(`graft: The result has ${counted(conflicts.length, "conflict")}, between markers`);
    return 1;
  },
};
