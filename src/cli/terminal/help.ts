import type { Command } from "../command.ts";
import { paintFor } from "./text.ts";

function section(title: string, lines: readonly string[]): string {
  return `${paintFor("stdout").bold(title)}\n${lines.map((line) => `  ${line}\n`).join("")}`;
}

function columns(rows: readonly (readonly [string, string])[]): string[] {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `${paintFor("stdout").cyan(left.padEnd(width))}  ${right}`);
}

/** What `graft --help` prints. */
export function overview(commands: readonly Command[]): string {
  return [
    "Edit, see, check and model any linked XML file.\n",
    section("Usage", ["graft COMMAND FILE [OPTIONS]", "graft COMMAND --help", "graft --version"]),
    section("Commands", columns(commands.map(({ name, summary }) => [name, summary]))),
    section("Examples", commands.map(({ examples }) => examples[0])),
    "A FILE may be gzipped, and - is standard input.\n" +
    "The exit code is 0 for success, 1 for bad input and 2 for bad usage.\n",
  ].join("\n");
}

/** What `graft COMMAND --help` prints. */
export function helpFor(command: Command): string {
  const flags = Object.entries(command.options).map(([name, { short, value, help }]) =>
    [`${short ? `-${short},` : "   "} --${name}${value ? ` ${value}` : ""}`, help] as const
  );
  return [
    `${command.summary}.\n`,
    section("Usage", [`graft ${command.name} ${command.operands} [OPTIONS]`]),
    ...command.details ? [`${command.details}\n`] : [],
    section("Options", columns([...flags, ["-h, --help", "Show this help"]])),
    section("Examples", command.examples),
  ].join("\n");
}
