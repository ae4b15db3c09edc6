// Keeps `-o` from replacing a file that the command reads.

import { type BigIntStats, fstatSync, realpathSync, statSync } from "node:fs";
import { UsageError } from "../command.ts";
import { host, located } from "../host.ts";
import { nameOf } from "./errors.ts";
import { isStdin } from "./input.ts";
import { isStdout } from "./output.ts";

/** What all names of one plain file have in common. Some file systems give no file a number. */
function identityOf(path: string): string | undefined {
  try {
    const stats: BigIntStats = isStdin(path)
      ? fstatSync(host().stdin.fd!, { bigint: true })
      : statSync(located(path), { bigint: true });
    if (!stats.isFile()) return undefined;
    return stats.ino ? `${stats.dev} ${stats.ino}` : realpathSync(located(path));
  } catch {
    // Reading or writing the file will say what is wrong with it.
    return undefined;
  }
}

/** Refuses to write to one of the inputs, by whatever name or link. */
export function checkIsNoInput(
  output: string | undefined,
  inputs: Iterable<string>,
  hint = "",
): void {
  if (isStdout(output)) return;
  const identity = identityOf(output);
  for (const input of identity === undefined ? [] : inputs) {
    if (identityOf(input) !== identity) continue;
    throw new UsageError(
      `Cannot write ${nameOf(output)}: that would destroy the input ${nameOf(input)}; ` +
        `give -o another file${hint}`,
    );
  }
}
