import type { Model } from "../model/types.ts";

/** How references are resolved when reading. */
export interface LinkOptions {
  /** Finds an object that is not in the document, or gives `undefined`. */
  readonly resolve?: (id: string, model: Model<unknown>) => unknown;
}

/** What the command adds to the reading options. It is not public. */
export interface CountingOptions extends LinkOptions {
  /** Is told the counts of each link pass, before that throws for broken links. */
  readonly onLinks?: (ids: number, references: number) => void;
}

/** How IDs and references are written. */
export interface IdOptions {
  /** Makes an ID for an object that has none. It is asked again if the ID is in use. */
  readonly newId?: (object: object) => string | number;
  /**
   * Which objects without an ID are given one. With `"referenced"`, an optional ID is made only when
   * something refers to the object. Default `"all"`.
   */
  readonly newIds?: "all" | "referenced";
  /**
   * What to do with a reference whose target is not in the document: write the target's ID, or
   * leave the reference out. By default it is an error.
   */
  readonly outside?: "keep" | "omit";
}
