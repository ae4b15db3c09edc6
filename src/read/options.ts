import type { Model } from "../model/types.ts";
import type { XmlIssue } from "../syntax/error.ts";
import type { ParseOptions } from "../syntax/options.ts";

/** How a document becomes objects. */
export interface DeserializeOptions extends ParseOptions {
  /** What to do with content that no field names or keeps. Default `"ignore"`. */
  readonly unknown?: "ignore" | "error";
  /** Finds an object that is not in the document, or gives `undefined`. */
  readonly resolve?: (id: string, model: Model<unknown>) => unknown;
  /**
   * Takes the issues that reading can go on from, instead of their being thrown: broken links,
   * which stay unset, duplicate IDs, and unknown content. A missing or invalid value still throws.
   */
  readonly onIssue?: (issue: XmlIssue) => void;
}
