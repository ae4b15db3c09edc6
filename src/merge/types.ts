// What `diff` and `merge` take and give.

import type { ModelRef } from "../model/types.ts";
import type { ParseOptions } from "../syntax/options.ts";

/** How versions of a document are read and matched. */
export interface DiffOptions extends ParseOptions {
  /** Says exactly what the IDs, the links and the lists are. Otherwise they are found from the data. */
  readonly model?: ModelRef<unknown>;
  /** Places whose values identify their elements, such as `"@sku"` or `"user/login"`. */
  readonly keys?: readonly string[];
}

/** How versions of a document are merged. */
export interface MergeOptions extends DiffOptions {
  /** The side that wins each conflict. One that would break a link stays a conflict. */
  readonly prefer?: "ours" | "theirs";
}

/** One difference between two versions. */
export interface Change {
  /** What happened to the element, comment or value. */
  readonly kind: "add" | "remove" | "move" | "set";
  /** Such as `/family/member[2]/@name`. It is in the earlier version for a `remove`, else in the later. */
  readonly path: string;
  /** Counted from 1, in the same version as `path`. */
  readonly line: number;
  /** The ID of the element, or else of the nearest one around it that has an ID. */
  readonly id?: string;
  /** What people would call the nearest element that has an ID or a key, such as its name. */
  readonly label?: string;
  /** The old value of a `set`, if there was one, or the markup that a `remove` took. */
  readonly before?: string;
  /** The new value of a `set`, if there is one, or the markup that an `add` brought. */
  readonly after?: string;
  /** The path that a `move` had in the earlier version. */
  readonly from?: string;
}

/** Why two changes cannot both be made. A code never changes its meaning. */
export type ConflictCode =
  | "different-values"
  | "edit-of-removed"
  | "different-moves"
  | "duplicate-key"
  | "duplicate-id"
  | "dangling-reference"
  | "misdirected-path"
  | "invalid-result";

/** Changes of the two sides between which a person has to decide. */
export interface Conflict {
  /** The kind of conflict, for programs. */
  readonly code: ConflictCode;
  /** What each side did, and at which lines, for people. */
  readonly message: string;
  /** The place in `ours`, or else in `theirs`. */
  readonly path: string;
  /** The value or the markup that the base has there, if it has any. */
  readonly base: string | undefined;
  /** The same for `ours`. */
  readonly ours: string | undefined;
  /** The same for `theirs`. */
  readonly theirs: string | undefined;
}

/** A merged document. */
export interface MergeResult {
  /** The document. If there are conflicts, it has git's markers around them, and is not yet XML. */
  readonly text: string;
  /** The same in the encoding of `ours`, and with its byte-order mark. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** Empty if the merge is clean. */
  readonly conflicts: readonly Conflict[];
}
