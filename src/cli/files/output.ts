// Writes results, to standard output or in place of a file.

import { rmSync } from "node:fs";
import { chmod, chown, open, realpath, rename, stat } from "node:fs/promises";
import { constants } from "node:os";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { host, located } from "../host.ts";
import { codeOf, fileError } from "./errors.ts";

type Chunk = string | Uint8Array;

/** A whole text, or its pieces. */
export type Content = Chunk | Iterable<string> | AsyncIterable<Chunk>;

/** Whoever was reading standard output has stopped, as `head` does. This is no failure. */
export class ClosedPipe extends Error {}

const BATCH = 65_536;
const SIGNALS = ["SIGINT", "SIGTERM"] as const;

async function* batches(content: Content): AsyncGenerator<Chunk> {
  if (typeof content === "string" || content instanceof Uint8Array) return yield content;
  if (Symbol.asyncIterator in content) return yield* content;
  let batch = "";
  for (const piece of content) {
    if ((batch += piece).length < BATCH) continue;
    yield batch;
    batch = "";
  }
  yield batch;
}

async function print(chunk: Chunk): Promise<void> {
  try {
    await new Promise<void>((resolve, reject) => {
      host().stdout.write(chunk, (error) => error ? reject(error) : resolve());
    });
  } catch (error) {
    throw codeOf(error) === "EPIPE" ? new ClosedPipe() : fileError("write", "<stdout>", error);
  }
}

/**
 * Writes a file's new content beside it, under a name that it adds to `drafts`. Gives the step that
 * puts it in the file's place. A link stays a link, and the mode and the owner are kept.
 */
async function draftOf(path: string, content: Content, drafts: string[]): Promise<() => unknown> {
  const fail = (error: unknown): never => {
    throw fileError("write", path, error);
  };
  const place = located(path);
  const old = await stat(place).catch(() => undefined);
  // Renaming over a device or a named pipe would destroy it.
  const isDirect = old !== undefined && !old.isFile();
  const target = old?.isFile() ? await realpath(place).catch(fail) : place;
  const draft = join(dirname(target), `.${basename(target).slice(0, 40)}.${crypto.randomUUID()}`);
  const file = await (isDirect ? open(place, "w") : open(draft, "wx", old?.mode)).catch(fail);
  if (!isDirect) drafts.push(draft);
  try {
    for await (const chunk of batches(content)) await file.writeFile(chunk).catch(fail);
    if (!isDirect) await file.sync().catch(fail);
  } finally {
    await file.close().catch(fail);
  }
  if (isDirect) return () => {};
  // Only some users may give a file to another, and Windows has no such owners.
  if (old) await chown(draft, old.uid, old.gid).catch(() => {});
  if (old) await chmod(draft, old.mode & 0o777).catch(fail);
  return () => rename(draft, target).catch(fail);
}

/** Replaces files, and begins only when all have been written, so a failure leaves them whole. */
export async function replaceFiles(files: Iterable<readonly [string, Content]>): Promise<void> {
  const drafts: string[] = [];
  const discard = (): void => drafts.forEach((draft) => rmSync(draft, { force: true }));
  const interrupt = (signal: typeof SIGNALS[number]): void => {
    discard();
    process.exit(128 + constants.signals[signal]);
  };
  const handlers = SIGNALS.map((signal) => [signal, () => interrupt(signal)] as const);
  for (const [signal, handler] of handlers) process.on(signal, handler);
  try {
    const renames: (() => unknown)[] = [];
    for (const [path, content] of files) renames.push(await draftOf(path, content, drafts));
    for (const step of renames) await step();
  } finally {
    for (const [signal, handler] of handlers) process.off(signal, handler);
    discard();
  }
}

export function isStdout(path: string | undefined): path is undefined | "-" | "/dev/stdout" {
  // Deno would want every permission to open the device by its name.
  return path === undefined || path === "-" || path === "/dev/stdout";
}

/** Writes to standard output, or replaces a file: if anything fails, the old file stays whole. */
export async function writeOutput(path: string | undefined, content: Content): Promise<void> {
  if (!isStdout(path)) return await replaceFiles([[path, content]]);
  for await (const chunk of batches(content)) await print(chunk);
}
