// Parses a command line, and refuses flags and operands that the subcommand does not declare.

import { parseArgs } from "@std/cli/parse-args";
import { type Arguments, type Command, UsageError } from "./command.ts";
import { didYouMean } from "./terminal/suggest.ts";

/**
 * Parts the flags from the operands, and spells every flag in full, with its value attached.
 * `parseArgs` alone would drop a value that begins with a dash, would take flags that no one
 * declared, and would take a negative number for one.
 */
function normalize(
  command: Command,
  words: readonly string[],
): [flags: string[], operands: string[]] {
  const names = Object.keys(command.options);
  const spelled: string[] = [];
  const operands: string[] = [];
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (word === "--") return [spelled, [...operands, ...words.slice(i + 1)]];
    const match = /^(--[^=]*)(?:=(.*))?$/s.exec(word) ?? /^(-.)(?:=?(.+))?$/s.exec(word);
    if (match === null || /^-[\d.]/.test(word)) {
      operands.push(word);
      continue;
    }
    const [, flag, attached] = match;
    const lacksDash = word[1] !== "-" && names.includes(word.slice(1));
    const name = names.find((name) =>
      flag === `--${name}` || flag === `-${command.options[name].short}`
    );
    if (name === undefined || lacksDash) {
      const typed = word.split("=")[0];
      const known = [...names, "help", "version"].map((name) => `--${name}`);
      const hint = didYouMean(typed, known) ||
        (command.operands.includes(" ") ? "; if it is no flag, put -- before it" : "");
      throw new UsageError(`Unknown flag ${typed}${hint}`);
    }
    const { value: wanted } = command.options[name];
    if (wanted === undefined && attached !== undefined) {
      throw new UsageError(`--${name} takes no value`);
    }
    if (wanted === undefined) {
      spelled.push(`--${name}${name.startsWith("no-") ? "" : "=true"}`);
      continue;
    }
    const value = attached ?? words[++i];
    if (!value || attached === undefined && names.some((name) => value === `--${name}`)) {
      throw new UsageError(`--${name} needs a value: --${name} ${wanted}`);
    }
    spelled.push(`--${name}=${value}`);
  }
  return [spelled, operands];
}

function filesAmong(operands: readonly string[], command: Command): readonly string[] {
  if (command.fileCounts?.includes(operands.length)) return operands;
  const [operand, ...others] = command.operands.replace("...", "").split(" ");
  const missing = [operand, ...others][operands.length];
  if (missing !== undefined) {
    throw new UsageError(`${missing} is missing: graft ${command.name} ${command.operands}`);
  }
  if (command.fileCounts) {
    throw new UsageError(
      `graft ${command.name} takes ${command.operands}, but got ${operands.length} files`,
    );
  }
  const files = operands.slice(0, operands.length - others.length);
  if (files.length > 1 && !command.operands.includes("...")) {
    throw new UsageError(`graft ${command.name} takes one ${operand}, but got ${files.length}`);
  }
  return files;
}

/** Checks the words after a command's name against its declaration. */
export function argumentsFor(command: Command, words: readonly string[]): Arguments {
  const names = Object.keys(command.options);
  const negatable = names.filter((name) => name.startsWith("no-")).map((name) => name.slice(3));
  const [flags, operands] = normalize(command, words);
  const parsed: Record<string, unknown> = parseArgs(flags, {
    string: names,
    collect: names,
    negatable,
  });
  const texts = (name: string): string[] => parsed[name] as string[] ?? [];
  for (const name of names) {
    const { repeats, value } = command.options[name];
    if (texts(name).length > 1 && value && !repeats) {
      throw new UsageError(`--${name} may be given only once`);
    }
  }
  const files = filesAmong(operands, command);
  if (files.indexOf("-") !== files.lastIndexOf("-")) {
    throw new UsageError("Standard input (-) can be read only once");
  }
  return {
    files,
    values: operands.slice(files.length),
    has: (name) =>
      name.startsWith("no-") ? parsed[name.slice(3)] === false : texts(name).length > 0,
    text: (name) => texts(name)[0],
    texts,
    count(name) {
      const [text] = texts(name);
      if (text === undefined || /^\d+$/.test(text)) return text === undefined ? text : Number(text);
      throw new UsageError(`--${name} needs a whole number, but got "${text}"`);
    },
  };
}
