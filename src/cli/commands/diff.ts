import process from "node:process";
import { changesIn } from "../../merge/changes.ts";
import { Comparison } from "../../merge/comparison.ts";
import { type Arguments, type Command, UsageError } from "../command.ts";
import { readInput } from "../files/input.ts";
import { writeOutput } from "../files/output.ts";
import { FileIssues, noteIssues } from "../terminal/issues.ts";
import { type Paint, paintFor, printable } from "../terminal/text.ts";
import { diffOptionsOf, inVersions, MATCHING } from "../versions/options.ts";
import { ChangeView } from "../versions/show_changes.ts";

/** What git gives in place of a version that does not exist. */
const NO_FILE = "/dev/null";

/** Gives the lines to print. Errors call the versions by `names`. */
async function compare(
  files: readonly string[],
  names: readonly string[],
  args: Arguments,
  paint: Paint,
): Promise<string[]> {
  const options = await diffOptionsOf(args);
  const [before, after] = [await readInput(files[0]), await readInput(files[1])];
  const comparison = inVersions(
    { before: names[0], after: names[1] },
    () => new Comparison({ before, after }, options).match(),
  );
  const changes = changesIn(comparison);
  if (!args.has("json")) return [...new ChangeView(comparison, paint).lines(changes)];
  return changes.map(({ change }) => `${printable(JSON.stringify(change))}\n`);
}

/** git stops at a program that fails, so a file that is not XML is only remarked on. */
async function compareForGit(args: Arguments): Promise<void> {
  const [path, before, , , after, , , renamed = path] = args.files;
  const paint = paintFor(process.env.GIT_PAGER_IN_USE ? "pager" : "stdout");
  const heading = `${paint.bold(printable(renamed === path ? path : `${path} → ${renamed}`))}\n`;
  let lines: string[];
  if (before === undefined) lines = ["  has conflicts\n"];
  else if (before === NO_FILE) lines = ["  is a new file\n"];
  else if (after === NO_FILE) lines = ["  was deleted\n"];
  else {
    try {
      lines = await compare([before, after], [`a/${path}`, `b/${renamed}`], args, paint);
    } catch (error) {
      if (!(error instanceof FileIssues)) throw error;
      noteIssues(error.file, error.issues);
      lines = ["  is not XML in both versions; see git diff --no-ext-diff\n"];
    }
  }
  if (lines.length === 0 && !args.has("json")) lines.push("  has the same content\n");
  await writeOutput(undefined, [heading, ...lines]);
}

export const diff: Command = {
  name: "diff",
  summary: "Show what changed between two versions, by element and not by line",
  operands: "BEFORE AFTER",
  fileCounts: [1, 2, 7, 9],
  details: "Layout, quotes, prefixes and the order of attributes are no change. It also\n" +
    "takes the arguments that git gives an external diff.",
  options: {
    json: { help: "Print one line of JSON for each change" },
    "exit-code": { help: "Exit with 1 if there is a change" },
    ...MATCHING,
  },
  examples: ["graft diff old.xml new.xml", 'git config diff.graft.command "graft diff --"'],
  async run(args) {
    if (args.files.length === 1 && !process.env.GIT_DIFF_PATH_COUNTER) {
      throw new UsageError("AFTER is missing: graft diff BEFORE AFTER");
    }
    if (args.files.length !== 2) return await compareForGit(args);
    const lines = await compare(args.files, args.files, args, paintFor("stdout"));
    await writeOutput(undefined, lines);
    return args.has("exit-code") && lines.length > 0 ? 1 : 0;
  },
};
