import type { XmlIssueCode } from "./error.ts";

/** Knows where a walk is, for its faults: at an element of the XML, or at a property of a graph. */
export interface Locator {
  /** A number for the place at hand, by which `paths` knows it later. */
  readonly node: number;
  readonly paths: { path(node: number, attribute?: string): string };
  /** The step is the XML name of an attribute or a child of the element at hand. */
  fail(code: XmlIssueCode, message: string, step?: string, options?: ErrorOptions): never;
}
