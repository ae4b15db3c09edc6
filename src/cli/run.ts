// Picks the subcommand, runs it, and turns its failures into messages and exit codes.

import config from "../../deno.json" with { type: "json" };
import { XmlError } from "../../mod.ts";
import { argumentsFor } from "./arguments.ts";
import { type Command, InputError, UsageError } from "./command.ts";
import { add } from "./commands/add.ts";
import { check } from "./commands/check.ts";
import { diff } from "./commands/diff.ts";
import { fromCsv } from "./commands/from_csv.ts";
import { generate } from "./commands/generate.ts";
import { get } from "./commands/get.ts";
import { graph } from "./commands/graph.ts";
import { infer } from "./commands/infer.ts";
import { merge } from "./commands/merge.ts";
import { remove } from "./commands/remove.ts";
import { set } from "./commands/set.ts";
import { toJson } from "./commands/to_json.ts";
import { tree } from "./commands/tree.ts";
import { xsd } from "./commands/xsd.ts";
import { helpFor, overview } from "./terminal/help.ts";
import { FileIssues, noteIssues } from "./terminal/issues.ts";
import { ClosedPipe, writeOutput } from "./files/output.ts";
import { checkIsNoInput } from "./files/same_file.ts";
import { didYouMean } from "./terminal/suggest.ts";
import { note } from "./terminal/text.ts";

const COMMANDS = [
  get,
  set,
  add,
  remove,
  diff,
  merge,
  check,
  tree,
  graph,
  infer,
  toJson,
  fromCsv,
  generate,
  xsd,
];

function commandNamed(word: string): Command {
  const command = COMMANDS.find(({ name }) => name === word);
  if (command !== undefined) return command;
  if (/^-./.test(word)) {
    const hint = didYouMean(word, ["--help", "--version"]) || "; flags go after the command";
    throw new UsageError(`Unknown flag ${word}${hint}`);
  }
  const hint = /[./]|^-$/.test(word)
    ? `; name one first, as in: graft tree ${word}`
    : didYouMean(word, COMMANDS.map(({ name }) => name));
  throw new UsageError(`Unknown command "${word}"${hint}`);
}

/** Explains a failure, and gives its exit code. Anything unforeseen is a bug, and is thrown on. */
function explain(error: unknown, command: Command | undefined): number {
  if (error instanceof ClosedPipe) return 0;
  if (error instanceof UsageError) {
    note(`graft: ${error.message}\nSee graft ${command ? `${command.name} ` : ""}--help`);
    return 2;
  }
  if (error instanceof InputError || error instanceof XmlError) note(`graft: ${error.message}`);
  else if (error instanceof FileIssues) {
    noteIssues(error.file, error.issues);
  } else throw error;
  return 1;
}

/** Runs a command line, and gives its exit code. */
export async function run(words: readonly string[]): Promise<number> {
  const flags = words.includes("--") ? words.slice(0, words.indexOf("--")) : words;
  const asksHelp = flags.includes("--help") || flags.includes("-h") || words[0] === "help";
  const [name, ...rest] = words.filter((word, i) => i > 0 || !/^(help|--help|-h)$/.test(word));
  let command: Command | undefined;
  try {
    if (flags.includes("--version") || words[0] === "-V" || words[0] === "-v") {
      await writeOutput(undefined, `graft ${config.version}\n`);
    } else if (name === undefined) {
      await writeOutput(undefined, overview(COMMANDS));
    } else {
      command = commandNamed(name);
      if (asksHelp) await writeOutput(undefined, helpFor(command));
      else {
        const args = argumentsFor(command, rest);
        checkIsNoInput(
          args.text("output"),
          args.files.filter((file) => file !== args.files[command!.replaceable ?? -1]),
          "in-place" in command.options ? ", or use -i" : "",
        );
        return await command.run(args) ?? 0;
      }
    }
    return 0;
  } catch (error) {
    return explain(error, command);
  }
}
