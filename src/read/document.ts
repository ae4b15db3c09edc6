import type { PlanSet } from "../plan/plan_set.ts";
import { NONE, START, type Tokenizer } from "../syntax/parse/tokenizer.ts";
import { Binder } from "./binder.ts";
import type { DeserializeOptions } from "./options.ts";
import { memberNamed, refuseElement } from "../features/subtypes/read.ts";
import { keepReadingShapes } from "./idle_instances.ts";

/** Reads up to the root, and has the binder begin on it. */
export function beginRoot(binder: Binder): void {
  const { tokens, root } = binder.session;
  while (tokens.next() !== START);
  binder.begin(memberNamed(root, tokens) ?? refuseElement(root, tokens));
}

/** Gives a function that reads a whole document. After `STARVED`, it can be called again. */
export function documentReader(
  tokens: Tokenizer,
  root: PlanSet,
  options: DeserializeOptions,
): () => unknown {
  keepReadingShapes(root);
  const binder = new Binder(tokens, root, options);
  let hasBegun = false;
  return () => {
    if (!hasBegun) {
      beginRoot(binder);
      hasBegun = true;
    }
    binder.run(0);
    while (tokens.next() !== NONE);
    return binder.finish();
  };
}
