// One case of the property, and the checks that all the operations have in common.

import * as x from "@graft/xml";
import type { Choices } from "../../law/choices.ts";
import { assertEqualGraph } from "../../law/graphs/equality.ts";
import { type Graph, show } from "../../law/graphs/graph.ts";
import type { Data } from "../../law/graphs/properties.ts";
import type { Field } from "../../law/models/description.ts";
import { evaluate } from "../../law/models/values.ts";
import { readBack } from "../../law/reading.ts";
import { gistOf } from "../../law/refusals.ts";
import { Finding, type Note } from "../../law/search.ts";
import { CUT, type Rules, type Successor, successorsIn } from "./rules.ts";
import type { Snapshot } from "./snapshot.ts";

export type Operations = Pick<
  x.LoadedFile<object>,
  "walk" | "referrers" | "remove" | "replace" | "extract"
>;

export interface Case {
  readonly choices: Choices;
  readonly note: Note;
  readonly graph: Graph;
  readonly rules: Rules;
  readonly calls: Operations;
  readonly file: x.LoadedFile<object> | undefined;
  readonly before: Snapshot;
}

export function check(holds: unknown, what: string, detail: unknown = ""): void {
  if (!holds) throw new Finding(what, typeof detail === "string" ? detail : show(detail));
}

export function settle<T>(call: () => T): T | x.XmlError {
  try {
    return call();
  } catch (error) {
    if (error instanceof x.XmlError) return error;
    throw error;
  }
}

export function isSame(a: unknown, b: unknown): boolean {
  return Array.isArray(a) && Array.isArray(b)
    ? a.length === b.length && a.every((item, i) => isSame(item, b[i]))
    : a === b;
}

/** The items that a field is to have, with what stands in for a single one that is cut. */
export function expectedIn(graph: Graph, object: Data, field: Field, next: Successor) {
  const { items, keys } = successorsIn(graph, object, field, next);
  if (items[0] !== CUT) return { items, keys };
  const isUnset = field.isOptional && !field.fallback ||
    graph.modelOf(object)!.style === "hooked" ||
    field.content!.is === "ref" && field.content!.none !== undefined;
  return { items: isUnset ? [] : field.isNullable ? [null] : [evaluate(field.fallback!)], keys };
}

/** Parents and inverses are right, and the graph is written and read back with no link lost. */
export function assertWhole({ file, note }: Case, graph: Graph): string {
  assertEqualGraph(graph, graph.root, { isInMemory: true, mayHaveOrigins: true });
  const xml = settle(() => file ? file.save() : x.serialize(graph.models.root, graph.root));
  note("written", `${xml}`);
  if (xml instanceof Error) throw new Finding(`not written: ${gistOf(xml)}`);
  readBack(graph, xml, { isReordered: !!file, ignoresRest: !!file });
  return xml;
}

/** The elements of `mixed()` and `innerXml()`, in which a mark would be a part of the value. */
export const UNTYPED = /^(i|b|p:b)$/;

export function marksIn(xml: string): (string | undefined)[] {
  return x.findAll(x.parseTree(xml), ({ name }) => !UNTYPED.test(name.raw)).map(({ attributes }) =>
    attributes.mark
  );
}

/** Each element is one of the input's, in its order. Only a shared object or a nil makes a new one. */
export function assertOnlyLosses({ file, graph }: Case, xml: string): void {
  if (!file || /shared|nullable|none:/.test(graph.models.source)) return;
  const marks = marksIn(xml).map(Number);
  check(marks.every((mark, i) => mark > (marks[i - 1] ?? -1)), "an element is new or has moved");
}

/** The refusals for which the rules alone give no reason. */
export function excuseFor(
  { code, message }: x.XmlIssue,
  { graph, file }: Case,
): string | undefined {
  const { source } = graph.models;
  if (/in place of this reference/.test(message) && file && /shared/.test(source)) {
    return "refused for a reference's unknown content";
  }
  // The value of an untyped `<i n="1"/>` may happen to be an ID.
  if (/still mentions it/.test(message) && file && /mixed\(\)|innerXml/.test(source)) {
    return "refused for a mention";
  }
  const needs = code === "cycle"
    ? /readXml[^]*create:|create:[^]*readXml/
    : code === "ambiguous-reference"
    ? /oneOf/
    : /no ID/.test(message)
    ? /extends|oneOf/
    : /idScope/;
  const isOutOfReach = /^Cannot have/.test(message) && needs.test(source);
  return isOutOfReach ? "refused as out of a link's reach" : undefined;
}
