import type { LinkOptions } from "../identity/options.ts";
import type { XmlIssue } from "../syntax/error.ts";
import type { ParseOptions } from "../syntax/options.ts";

/** How a document becomes objects. */
export interface DeserializeOptions extends ParseOptions, LinkOptions {
  /** What to do with content that no field names or keeps. Default `"ignore"`. */
  readonly unknown?: "ignore" | "error";
  /**
   * Takes the issues that reading can go on from, instead of their being thrown: broken links,
   * which stay unset, duplicate IDs, and unknown content. `recover` adds more kinds.
   */
  readonly onIssue?: (issue: XmlIssue) => void;
  /**
   * Gives `onIssue` the invalid, missing and repeated values and the unknown types too. Such a
   * property stays unset, whatever its type says, and such an item is left out of its list.
   */
  readonly recover?: boolean;
  /**
   * With `"missing"`, an empty element or attribute whose type cannot be empty counts as missing,
   * and so does `xsi:nil` in a field that is not nullable. Default `"error"`.
   */
  readonly empty?: "error" | "missing";
}

/** A source may never end, so what is read whole from one has a limit unless the caller gives another. */
export function withDefaultSize<T extends ParseOptions>(options: T, size = 1 << 27): T {
  return { ...options, limits: { ...options.limits, size: options.limits?.size ?? size } };
}
