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

/** Throws a `Finding` unless the error is a refusal, for which there is a reason. */
export function assertFairRefusal(error: Error, graph: Graph): void {
  const ofModel = modelDoubts(graph.models);
  const isFair = error instanceof x.XmlError
    ? ofModel.length + graphDoubts(graph).length > 0
    : error instanceof TypeError && /^Cannot (?!read prop|set prop)/.test(error.message) &&
      ofModel.length > 0;
  const detail = error instanceof x.XmlError ? `${error}` : error.stack;
  if (!isFair) throw new Finding(`refused with no reason: ${gistOf(error)}`, detail);
}
