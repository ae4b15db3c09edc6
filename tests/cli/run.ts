// Runs the command: in this process, which is quick, or as a process where that is the subject.

import { assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { resolve } from "node:path";
import { type Output, withHost } from "../../src/cli/host.ts";
import { run } from "../../src/cli/run.ts";

export const ROOT = `${import.meta.dirname}/../..`;
/** The arguments of `deno` that start the command, with the permissions that its task gives it. */
export const ARGS = [
  "run",
  "--quiet",
  "--allow-read",
  "--allow-write",
  "--allow-env",
  `${ROOT}/src/cli/main.ts`,
];

export interface Result {
  code: number;
  stdout: string;
  stderr: string;
}

export type Files = Record<string, string | Uint8Array>;

export function bytesOf(data: string | Uint8Array): Uint8Array<ArrayBuffer> {
  return typeof data === "string" ? new TextEncoder().encode(data) : new Uint8Array(data);
}

export function spawn(args: string[], cwd: string): Deno.ChildProcess {
  const piped = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
  // A task passes on the folder that the task around it was called from.
  const { INIT_CWD: _, ...env } = Deno.env.toObject();
  return new Deno.Command(Deno.execPath(), { args, cwd, env, clearEnv: true, ...piped }).spawn();
}

export async function deno(args: string[], cwd: string, input: string | Uint8Array = "") {
  const child = spawn(args, cwd);
  // The command may end without reading its input.
  const fed = new Blob([bytesOf(input)]).stream().pipeTo(child.stdin).catch(() => {});
  const { code, stdout, stderr } = await child.output();
  await fed;
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** The size of the pieces in which a pipe delivers its bytes. */
const PIPE = 65_536;

function* piecesOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += PIPE) yield bytes.subarray(at, at + PIPE);
}

function recorder(): Output & { text(): string } {
  const chunks: Uint8Array[] = [];
  return {
    write(chunk, done) {
      chunks.push(bytesOf(chunk));
      done?.();
    },
    text: () => new TextDecoder().decode(Buffer.concat(chunks)),
  };
}

/**
 * Runs a command line in this process, on standard input, as if from a folder. A module that it
 * loads stays loaded, so a changed one needs a new name.
 */
export async function graft(
  args: string[],
  input: string | Uint8Array = "",
  folder = ROOT,
): Promise<Result> {
  const [stdin, stdout, stderr] = [piecesOf(bytesOf(input)), recorder(), recorder()];
  const locate = (path: string) => resolve(folder, path);
  const code = await withHost({ stdin, stdout, stderr, locate }, () => run(args));
  return { code, stdout: stdout.text(), stderr: stderr.text() };
}

/** What a command line that must succeed prints. */
export async function printed(args: string[], input?: string | Uint8Array): Promise<string> {
  const { code, stdout, stderr } = await graft(args, input);
  assertEquals(code, 0, stderr);
  return stdout;
}

/** Calls back with a way to run the command in a new folder that holds the files. */
export async function inFolder<T>(
  files: Files,
  use: (run: (...args: string[]) => Promise<Result>, folder: string) => Promise<T>,
): Promise<T> {
  const folder = await Deno.makeTempDir();
  try {
    for (const [name, data] of Object.entries(files)) {
      await Deno.writeFile(`${folder}/${name}`, bytesOf(data));
    }
    return await use((...args) => graft(args, "", folder), folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

export async function gzip(data: string): Promise<Uint8Array> {
  const packed = new Blob([data]).stream().pipeThrough(new CompressionStream("gzip"));
  return new Uint8Array(await new Response(packed).arrayBuffer());
}

export function utf16(text: string): Uint8Array {
  return new Uint8Array(Uint16Array.from(text.split(""), (char) => char.charCodeAt(0)).buffer);
}

export function latin1(text: string): Uint8Array {
  return Uint8Array.from(text, (char) => char.charCodeAt(0));
}

export const SHOP = `<shop>
  <customer id="c1" name="Ines"/>
  <customer id="c2" name="Joel"/>
  <order id="o1" buyer="c2"><note>Ring twice</note></order>
</shop>`;
export const SHOP_FOUND = "Found 3 IDs (@id) and 1 reference (order/@buyer)\n";
