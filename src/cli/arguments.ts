// Parses a command line, and refuses flags and operands that the subcommand does not declare.

import { parseArgs } from "@std/cli/parse-args";
import { type Arguments, type Command, UsageError } from "./command.ts";
import { didYouMean } from "./terminal/suggest.ts";

/**
 * Spells every flag in full, with its value attached. `parseArgs` alone would drop a value that begins with a
 * dash, and would take flags that no one declared.
 */
function normalize(command: Command, words: readonly string[]): string[] {
  const names = Object.keys(command.options);
  const spelled: string[] = [];
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (word === "--") return [...spelled, ...words.slice(i)];
    const match = /^(--[^=]*)(?:=(.*))?$/s.exec(word) ?? /^(-.)(?:=?(.+))?$/s.exec(word);
    if (match === null) {
      spelled.push(word);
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
      throw new UsageError(`Unknown flag ${typed}${didYouMean(typed, known)}`);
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
  return spelled;
}

/** Checks the words after a command's name against its declaration. */
export function argumentsFor(command: Command, words: readonly string[]): Arguments {
  const names = Object.keys(command.options);
  const negatable = names.filter((name) => name.startsWith("no-")).map((name) => name.slice(3));
  const parsed: Record<string, unknown> = parseArgs(normalize(command, words), {
    string: [...names, "_"],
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
  const files = texts("_");
  const operand = command.operands.replace("...", "");
  if (files.length === 0) {
    throw new UsageError(`${operand} is missing: graft ${command.name} ${command.operands}`);
  }
  if (files.length > 1 && operand === command.operands) {
    throw new UsageError(`graft ${command.name} takes one ${operand}, but got ${files.length}`);
  }
  if (files.indexOf("-") !== files.lastIndexOf("-")) {
    throw new UsageError("Standard input (-) can be read only once");
  }
  return {
    files,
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
