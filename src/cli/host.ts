// Where the command's streams and files are: those of the process, unless a caller gives others.

import { AsyncLocalStorage } from "node:async_hooks";
import process from "node:process";

/** Standard output or standard error. */
export interface Output {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(chunk: string | Uint8Array, done?: (error?: Error | null) => void): unknown;
}

/** What a run of the command reads from and writes to. */
export interface Host {
  readonly stdin: (AsyncIterable<Uint8Array> | Iterable<Uint8Array>) & { readonly fd?: number };
  readonly stdout: Output;
  readonly stderr: Output;
  /** The path to open for one that the user typed. Without this, it is opened as typed. */
  locate?(path: string): string;
}

const given = new AsyncLocalStorage<Host>();

/** Runs `work`, and all that it awaits, on a host. Runs on different hosts may overlap. */
export function withHost<T>(host: Host, work: () => T): T {
  return given.run(host, work);
}

/** The host of the run that is under way. */
export function host(): Host {
  return given.getStore() ?? process;
}

/** The path to give to the file system. Messages show the path as it was typed. */
export function located(path: string): string {
  return host().locate?.(path) ?? path;
}
