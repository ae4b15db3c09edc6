/**
 * Compares and merges versions of an XML document by their elements and links, and not by lines.
 * It needs no model, has no dependency, and runs wherever the core does.
 *
 * ```ts
 * import { diff } from "@graft/xml/merge";
 *
 * const [change] = diff('<app port="80"/>', '<app port="8080"/>');
 * console.log(change.path, change.after); // /app/@port 8080
 * ```
 *
 * @module
 */

export { diff } from "./diff.ts";
export { merge } from "./merge.ts";
export type {
  Change,
  Conflict,
  ConflictCode,
  DiffOptions,
  MergeOptions,
  MergeResult,
} from "./types.ts";
