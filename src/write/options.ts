import type { FormatOptions } from "../syntax/options.ts";

/** How objects become a document. It has a declaration unless `declaration` is false. */
export interface SerializeOptions extends FormatOptions {
  /** Makes an ID for an object that has none. It is asked again if the ID is in use. */
  readonly newId?: (object: object) => string | number;
}
