// Words the file system's failures for a user.

import { InputError } from "../command.ts";
import { printable } from "../terminal/text.ts";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "the name is too long",
  Z_BUF_ERROR: "its gzip data is cut off",
  Z_DATA_ERROR: "its gzip data is damaged",
};

/** The system's code for a failure, such as `"ENOENT"`. */
export function codeOf(error: unknown): string {
  return String(Object(error).code ?? "");
}

/** What a file's name is shown as. */
export function nameOf(path: string): string {
  return path === "-" ? "<stdin>" : printable(path);
}

/** A failure of the file system, in the user's terms. */
export function fileError(action: "read" | "write", path: string, cause: unknown): InputError {
  const reason = REASONS[codeOf(cause)] ?? Object(cause).message;
  return new InputError(`Cannot ${action} ${nameOf(path)}: ${reason}`, { cause });
}
