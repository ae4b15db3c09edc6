import type { IdOptions } from "../identity/options.ts";
import type { FormatOptions } from "../syntax/options.ts";

/** How objects become a document. It has a declaration unless `declaration` is false. */
export interface SerializeOptions extends FormatOptions, IdOptions {
  /** Leave out a value that equals its field's default, since reading fills that in. */
  readonly omitDefaults?: boolean;
}
