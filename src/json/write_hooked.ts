// A hooked object is its XML, written with the IDs of the whole graph.

import { checkInScope, noteWritten } from "../features/shared/write.ts";
import type { GraphLink, GraphNode } from "../graph/edges.ts";
import { FragmentEmitter } from "../graph/hook_adapter.ts";
import type { GraphIds } from "../graph/ids.ts";
import { FinalIds } from "../identity/final_ids.ts";
import { originOf } from "../model/origin.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import type { WriteFrame } from "../session/write_frame.ts";
import { type WriteObserver, WriteSession } from "../session/write_session.ts";
import type { XmlError } from "../syntax/error.ts";
import { Walker } from "../write/walker.ts";
import { ORIGIN_ATTRIBUTE } from "./form.ts";

/** Runs the XML walker for the hooked objects of an index. Shared objects may be in either form. */
export class HookedWriter implements WriteObserver {
  readonly #emitter: FragmentEmitter = new FragmentEmitter();
  readonly #session: WriteSession;
  readonly #walker: Walker;
  /** The innermost object that is written as JSON. */
  #around: GraphNode | undefined = undefined;

  constructor({ draft, index }: GraphIds) {
    const emitter = this.#emitter;
    const session = this.#session = new WriteSession(emitter, new FinalIds(emitter, draft), this);
    this.#walker = new Walker(session, "refuse");
    // The walker's frames lie inside the nodes, so that an `idScope` further out is found.
    const { openFrame } = session;
    draft.scopes.openFrame = session.openFrame = () => {
      const [frame, around] = [openFrame(), this.#around as unknown as WriteFrame | undefined];
      if (frame !== undefined) frame.outer ??= around;
      return frame ?? around;
    };
    session.values.outside = draft.outside;
    session.values.surveyor = {
      results: index.converted,
      walk: () =>
        emitter.fail(
          "invalid-value",
          "Cannot write a reference by path inside a hooked object: in JSON, its XML stands alone",
        ),
    };
  }

  write(node: GraphNode): string {
    this.#around = node.outer;
    return this.#emitter.fragment(node, () => {
      this.#walker.begin(node.planSet, node.object, undefined);
      this.#walker.run(0, Infinity);
    });
  }

  /** Notes a shared object that is written as JSON, so that XML only refers to it. */
  noteShared(node: GraphNode): void {
    this.#around = node.outer;
    noteWritten(this.#session, node.object, node.plan);
  }

  /** Refuses a further place of a shared object from which its IDs would not be found. */
  checkScope(link: GraphLink, target: PlanSet): void {
    this.#around = link.from;
    this.#emitter.fragment(
      link,
      () => checkInScope(this.#session, target, link.object, link.to!.plan),
    );
  }

  release(): void {
    this.#emitter.output.release();
  }

  object(object: object, plan: Plan): void {
    const emitter = this.#emitter;
    // This joins the outermost frame to the nodes, before another covers it.
    this.#session.openFrame();
    const origin = originOf(object);
    if (origin) emitter.attribute(emitter.tag("", ORIGIN_ATTRIBUTE, undefined, true), origin);
    if (emitter.depth === 2) emitter.declarePrefixes(plan);
  }

  defers(): boolean {
    return false;
  }

  reference(): void {}

  fault(error: XmlError): void {
    throw error;
  }
}
