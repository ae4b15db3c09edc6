import type { XmlIssue } from "../../syntax/error.ts";
import type { Node, Reference, Value, Version } from "../version/node.ts";

/** Says what the IDs and links of some versions are: a model, or else what the data shows. */
export interface LinkSource {
  /** Fills in the IDs, references and paths of the versions. The first is the base. */
  link(versions: readonly Version[]): void;
  /** Fills in the paths of a merged document. */
  linkPaths(merged: Version): void;
  /** Whether an element is one of a list, if that is known for certain. */
  isInList(node: Node): boolean | undefined;
  /** The path that a reference of a merged document needs to lead to a node, if that is certain. */
  spell(reference: Reference, target: Node): string | undefined;
  /** What else is wrong with a version. */
  issuesOf(version: Version): readonly XmlIssue[];
}

export function addPath(value: Value, reference: Reference): void {
  if (value.paths === undefined) value.node.version.paths.push(value);
  (value.paths ??= []).push(reference);
}

/** The text of a value, with each path for which `spell` gives another replaced by that. */
export function withPaths(
  { text, paths = [] }: Value,
  spell: (reference: Reference) => string | undefined,
): string {
  let [result, copied, at] = ["", 0, 0];
  for (const reference of paths) {
    const start = text.indexOf(reference.id, at);
    const path = start < 0 ? undefined : spell(reference);
    if (start >= 0) at = start + reference.id.length;
    if (path !== undefined) [result, copied] = [result + text.slice(copied, start) + path, at];
  }
  return result + text.slice(copied);
}
