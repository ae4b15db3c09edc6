// Runs the other programs that the runtime and package tests need.

import { fileURLToPath } from "node:url";

export const CHECKOUT = fileURLToPath(new URL("../../../", import.meta.url));

export const NPM_PROGRAMS = {
  bun: "bun@1.5.0",
  tsc: "typescript@7.1.2",
  workerd: "workerd@1.20261211.1",
};

/** Runs a program to its end, or for five minutes. */
export async function attempt([program, ...args]: string[], cwd?: string) {
  const { code, stdout, stderr } = await new Deno.Command(program, {
    args,
    cwd,
    env: { NO_COLOR: "1" },
    signal: AbortSignal.timeout(300_000),
  }).output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** Gives what a program printed, and throws if it failed. */
export async function run(command: string[], cwd?: string): Promise<string> {
  const { code, stdout, stderr } = await attempt(command, cwd);
  if (code !== 0) throw new Error(`${command.join(" ")} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

/** The path of a program from npm, which keeps it in its own cache. */
export async function npmProgram(name: keyof typeof NPM_PROGRAMS): Promise<string> {
  await using folder = await emptyFolder();
  const find = ["npm", "exec", "--yes", `--package=${NPM_PROGRAMS[name]}`];
  return (await run([...find, "--call", `command -v ${name}`], folder.path)).trim();
}

/** A new folder outside the checkout, removed at the end of its scope. */
export async function emptyFolder() {
  const path = await Deno.makeTempDir({ prefix: "graft-" });
  return { path, [Symbol.asyncDispose]: () => Deno.remove(path, { recursive: true }) };
}

/** Bundles a module of the checkout into one file that any runtime can load. */
export async function bundle(entry: string, output: string): Promise<void> {
  await run([Deno.execPath(), "bundle", "--platform=browser", "-o", output, entry], CHECKOUT);
}
