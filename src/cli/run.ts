// Picks the subcommand, runs it, and turns its failures into messages and exit codes.

import config from "../../deno.json" with { type: "json" };
import { XmlError } from "../../mod.ts";
import { argumentsFor } from "./arguments.ts";
import { type Command, InputError, UsageError } from "./command.ts";
import { check } from "./commands/check.ts";
import { fromCsv } from "./commands/from_csv.ts";
import { generate } from "./commands/generate.ts";
import { graph } from "./commands/graph.ts";
import { infer } from "./commands/infer.ts";
import { toJson } from "./commands/to_json.ts";
import { tree } from "./commands/tree.ts";
import { xsd } from "./commands/xsd.ts";
import { host } from "./host.ts";
import { helpFor, overview } from "./terminal/help.ts";
import { FileIssues, showIssue } from "./terminal/issues.ts";
import { ClosedPipe, writeOutput } from "./files/output.ts";
import { didYouMean } from "./terminal/suggest.ts";
import { counted, note, paintFor } from "./terminal/text.ts";

const COMMANDS = [check, tree, graph, infer, toJson, fromCsv, generate, xsd];
const ISSUES_SHOWN = 20;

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
    const { file, issues } = error;
    for (const issue of issues.slice(0, ISSUES_SHOWN)) {
      host().stderr.write(showIssue(file, issue, paintFor("stderr")));
    }
    const more = issues.length - ISSUES_SHOWN;
    if (more > 0) note(`…and ${counted(more, "more issue")}`);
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
      if (!asksHelp) return await command.run(argumentsFor(command, rest)) ?? 0;
      await writeOutput(undefined, helpFor(command));
    }
    return 0;
  } catch (error) {
    return explain(error, command);
  }
}
