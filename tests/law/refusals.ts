// Tells a refusal that has a reason from any other error.

import * as x from "@graft/xml";
import { graphDoubts } from "./graphs/doubts.ts";
import type { Graph } from "./graphs/graph.ts";
import { modelDoubts } from "./models/random.ts";
import { Finding } from "./search.ts";

/** An error's message without the names in it, so that errors with one cause are alike. */
export function gistOf(error: unknown): string {
  const { name, message } = error as Error;
  const gist = message.split("\n")[0].replace(/"[^"]*"|\b[A-D][\dt]?\b/g, "…")
    .replace(/ in (no namespace|namespace …)/g, "").replace(/\ban …/g, "a …").replace(
      /…( or …)+/g,
      "…",
    );
  return `${name}: ${gist.slice(0, 90)}`;
}

export async function settle<T>(act: () => T | Promise<T>): Promise<T | Error> {
  try {
    return await act();
  } catch (error) {
    return error as Error;
  }
}

/** The codes of the refusals that each doubt about a graph or its models can justify. */
const CODES: Record<string, readonly x.XmlIssueCode[]> = {
  "a required value is missing": ["missing-value"],
  "a kept element would read as mixed content": ["invalid-value"],
  "an empty value would read as the default": ["invalid-value"],
  "text may read as a reference": ["invalid-value"],
  "a choice has no part": ["missing-value"],
  "a choice has two parts": ["invalid-value"],
  "a reference dangles": ["dangling-reference"],
  "a reference has the wrong type": ["wrong-type"],
  // Any object could be one of a plain model, and a plain object one of any, that is not contained.
  // Its ID is then taken for that of the model referred to, whose type it may not have.
  "a reference has the wrong type, among plain objects": [
    "wrong-type",
    "dangling-reference",
    "invalid-value",
  ],
  "a reference leaves its scope": ["dangling-reference"],
  "a reference is ambiguous": ["ambiguous-reference"],
  "two objects have one ID": ["duplicate-id"],
  "an object is inside itself": ["cycle"],
  "an object with an ID is contained twice": ["contained-twice"],
  "a scope is contained twice": ["contained-twice", "dangling-reference"],
  "a hook would read an object that create has not made yet": ["cycle"],
  // Most doubts about models justify only a `TypeError`.
  "xsi:type or xsi:nil is mapped": ["invalid-value"],
  // The edits of `spoil`, by their names.
  doubtfulValue: ["invalid-value", "invalid-character"],
  doubtfulId: ["invalid-value"],
  missingItem: ["missing-value", "invalid-value", "wrong-type"],
  anyTarget: [],
  knownRest: ["invalid-value"],
};

/** Throws a `Finding` unless each issue of the error has a code that one of the doubts justifies. */
export function assertJustified(error: Error, doubts: readonly string[]): void {
  if (!(error instanceof x.XmlError)) {
    throw new Finding(`refused with no reason: ${gistOf(error)}`, error.stack);
  }
  const codes = doubts.flatMap((doubt) => CODES[doubt] ?? []);
  const unfair = error.issues.find(({ code }) => !codes.includes(code));
  if (!unfair) return;
  throw new Finding(
    `refused with no reason: ${gistOf({ name: unfair.code, message: unfair.message })}`,
    `${error}\ndoubts: ${[...new Set(doubts)].join("; ") || "none"}`,
  );
}

/** Throws a `Finding` unless the error is a refusal, for which there is a reason of its kind. */
export function assertFairRefusal(error: Error, graph: Graph): void {
  const ofModel = modelDoubts(graph.models);
  // A hook is the first to use the models that only it names.
  const cause = error instanceof x.XmlError && error.code === "hook" ? error.cause : error;
  const isMistake = cause instanceof TypeError &&
    /^Cannot (?!read prop|set prop)/.test(cause.message);
  if (isMistake && ofModel.length > 0) return;
  assertJustified(error, [...ofModel, ...graphDoubts(graph)]);
}
