// What a subcommand declares, and the two ways in which it may fail.

/** One flag. */
export interface Option {
  /** One line for `--help`. */
  readonly help: string;
  /** What the flag takes, such as `"FILE"`. A flag without this is a switch. */
  readonly value?: string;
  /** A one-letter alias. */
  readonly short?: string;
  /** Whether it may be given more than once. */
  readonly repeats?: boolean;
}

/** A command line that has been checked against a command's declaration. */
export interface Arguments {
  /** As typed. `-` is standard input. */
  readonly files: readonly string[];
  /** The operands that follow the files, such as an XPath. */
  readonly values: readonly string[];
  /** Whether a flag was given. */
  has(name: string): boolean;
  text(name: string): string | undefined;
  /** Each value of a flag that repeats. */
  texts(name: string): readonly string[];
  /** A flag's value as a whole number. Anything else is a `UsageError`. */
  count(name: string): number | undefined;
}

/** A subcommand. Its help is made from this. */
export interface Command {
  readonly name: string;
  /** One line, with no full stop. */
  readonly summary: string;
  /** What the operands are called, such as `"FILE... XPATH"`. The first, with `...`, may repeat. */
  readonly operands: string;
  /** Where every operand is a file: how many there may be. */
  readonly fileCounts?: readonly number[];
  /** The place among the files of the one that `-o` may name. */
  readonly replaceable?: number;
  /** More lines for the command's own help, at most 80 columns wide. */
  readonly details?: string;
  readonly options: Readonly<Record<string, Option>>;
  /** Whole command lines. */
  readonly examples: readonly string[];
  /** Gives the exit code, or nothing for 0. */
  run(args: Arguments): Promise<number | void>;
}

/** The command line is wrong. Exit code 2. */
export class UsageError extends Error {}

/** A file is missing, or holds something that cannot be used. Exit code 1. */
export class InputError extends Error {}

/** `-o FILE`, for `writeOutput(args.text("output"), ...)`. */
export const OUTPUT: Option = {
  short: "o",
  value: "FILE",
  help: "Write to this file instead of standard output",
};
