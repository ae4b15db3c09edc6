// A hooked object is its XML, written with the IDs of the whole graph.

import type { GraphWalk } from "../graph/walk.ts";
import type { DraftIds } from "../identity/draft_ids.ts";
import { originOf } from "../model/origin.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { prepare } from "../plan/prepare.ts";
import type { WriteObserver } from "../session/write_session.ts";
import type { XmlError } from "../syntax/error.ts";
import { qualify } from "../syntax/namespace.ts";
import { Walker } from "../write/walker.ts";
import { ORIGIN_ATTRIBUTE } from "./form.ts";

/** Runs the XML walker under a walk for JSON, whose session it must be the observer of. */
export class HookedWriter implements WriteObserver {
  /** All that were written as XML. */
  readonly objects: Set<object> = new Set();
  #walk!: GraphWalk;
  #walker!: Walker;

  attach(walk: GraphWalk, draft: DraftIds, results: Map<unknown, unknown>): void {
    const { session, emitter } = this.#walk = walk;
    this.#walker = new Walker(session, "refuse");
    // The walker's frames lie inside the walk's, so that an `idScope` further out is found.
    const { openFrame } = session;
    draft.scopes.openFrame = session.openFrame = () => {
      const frame = openFrame();
      if (frame !== undefined) frame.outer ??= walk.frame;
      return frame ?? walk.frame;
    };
    session.values.surveyor = {
      results,
      walk: () =>
        emitter.fail(
          "invalid-value",
          "Cannot write a reference by path inside a hooked object: in JSON, its XML stands alone",
        ),
    };
  }

  write(planSet: PlanSet, object: object): string {
    try {
      this.#walker.begin(planSet, object, undefined);
      this.#walker.run(0, Infinity);
    } catch (error) {
      throw this.#walker.explain(error);
    }
    return this.#walk.emitter.take();
  }

  object(object: object, plan: Plan): void {
    this.objects.add(object);
    const { emitter, session } = this.#walk;
    // This joins the outermost frame to the walk's, before another covers it.
    session.openFrame();
    const origin = originOf(object);
    if (origin) emitter.attribute(emitter.tag("", ORIGIN_ATTRIBUTE, undefined, true), origin);
    if (emitter.depth > 2) return;
    // A hook may count on the prefixes that a document would declare on its root.
    for (const [prefix, uri] of prepare(plan.spec).namespaces) {
      if (prefix) emitter.qualifiedName(qualify(uri, plan.name, prefix));
    }
  }

  defers(): boolean {
    return false;
  }

  reference(): void {}

  fault(error: XmlError): void {
    throw error;
  }
}
