// Only a hook knows what its object contains and refers to. This runs it, and notes what it says.

import { HookWriter } from "../features/hooks/write.ts";
import { PLACEHOLDER } from "../identity/id_assigner.ts";
import { OwnIds } from "../identity/own_ids.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { prepare } from "../plan/prepare.ts";
import { WriteSession } from "../session/write_session.ts";
import { reasonOf, withIssues } from "../syntax/error.ts";
import { qualify } from "../syntax/namespace.ts";
import { DOCUMENT } from "../syntax/path_tracker.ts";
import { Emitter } from "../syntax/print/emitter.ts";
import type { Tag } from "../syntax/print/tag.ts";
import type { GraphNode } from "./edges.ts";
import { errorAt, type Place, pointerTo } from "./places.ts";

/** An object that a hook gave to `graph.write` or `graph.idOf`. */
export interface Mention {
  readonly object: object;
  readonly planSet: PlanSet;
  readonly isContained: boolean;
  /** The name that it was given, if any. */
  readonly tag?: Tag | undefined;
}

/** What one call of `writeXml` said. */
export interface HookResult {
  readonly mentions: Mention[];
  /** How the object is entered among those with IDs, if it is. */
  entry: "contain" | "mention" | undefined;
  /** Its XML, without the objects that it contains. */
  text: string;
}

/** Writes elements that stand alone, one after another, inside one that is never shown. */
export class FragmentEmitter extends Emitter {
  constructor() {
    super({}, false);
    this.start(this.tag("", "graph", undefined, false));
    // This ends the start tag.
    this.comment("");
    this.take();
  }

  /** Gives the text that `write` writes for a place. The paths of its faults begin there. */
  fragment(place: Place, write: () => void): string {
    this.paths.cutAfter(DOCUMENT + 1);
    try {
      write();
    } catch (error) {
      throw withIssues(error, (issue) => (
        { ...issue, path: pointerTo(place) + issue.path.replace(/^\/graph/, "") || "/" }
      ));
    }
    return this.take();
  }

  /** A hook may count on the prefixes that a document would declare on its root. */
  declarePrefixes(plan: Plan): void {
    for (const [prefix, uri] of prepare(plan.spec).namespaces) {
      if (prefix) this.qualifiedName(qualify(uri, plan.name, prefix));
    }
  }
}

/** Runs one hook at a time. One that throws leaves the adapter of no further use. */
export class HookAdapter {
  readonly #emitter: FragmentEmitter = new FragmentEmitter();
  readonly #hooks: HookWriter;
  #result!: HookResult;

  /** With `hidesIds`, the text does not depend on which IDs the objects have. */
  constructor(hidesIds = false) {
    const ids = new OwnIds({
      identified: (isMention) => this.#result.entry = isMention ? "mention" : "contain",
      referred: (object, planSet) =>
        this.#result.mentions.push({ object, planSet, isContained: false }),
    }, hidesIds);
    this.#hooks = new HookWriter(new WriteSession(this.#emitter, ids), (planSet, object, tag) => {
      this.#result.mentions.push({ object: object as object, planSet, isContained: true, tag });
    });
  }

  /** Runs the hook of a node, or of an object that stands in for it. */
  run(node: GraphNode, object: object = node.object): HookResult {
    const { plan } = node;
    const emitter = this.#emitter;
    const hasId = plan.sharing !== undefined && !plan.sharing.byPath;
    const result: HookResult = { mentions: [], entry: hasId ? "contain" : undefined, text: "" };
    this.#result = result;
    result.text = emitter.fragment(node, () => {
      emitter.start(plan.tag, plan.bindings);
      emitter.declarePrefixes(plan);
      this.#hooks.run(object, plan, hasId ? PLACEHOLDER : undefined);
      emitter.end();
    });
    return result;
  }

  release(): void {
    this.#emitter.output.release();
  }
}

/** What a hook says of its object, or of one in its place; or nothing if it throws. */
export function tryHook(
  node: GraphNode,
  object?: object,
  hidesIds = false,
): HookResult | undefined {
  const adapter = new HookAdapter(hidesIds);
  try {
    return adapter.run(node, object);
  } catch {
    return undefined;
  } finally {
    adapter.release();
  }
}

/** Calls `use` with the hooked object as it would be with other properties. */
export function withProperties<T>(
  node: GraphNode,
  properties: ReadonlyMap<string, unknown>,
  use: (object: object) => T,
  original: object = node.object,
): T {
  const object = original as Record<string, unknown>;
  const standIn = Object.create(Object.getPrototypeOf(object));
  const define = ([key, value]: [string, unknown]): void =>
    void Object.defineProperty(standIn, key, { value, enumerable: true, configurable: true });
  Object.entries(object).forEach(define);
  if (tryHook(node, standIn, true)?.text === tryHook(node, object, true)?.text) {
    [...properties].forEach(define);
    return use(standIn);
  }
  // Nothing can stand in for an object with private fields, so it is changed for the time of the call.
  const before = [...properties.keys()].map((key): [string, unknown] => [key, object[key]]);
  const set = ([key, value]: [string, unknown]): void => {
    try {
      if (object[key] !== value) Reflect.set(object, key, value);
    } catch (cause) {
      throw errorAt(
        node,
        "hook",
        `Cannot set "${key}" of the ${node.plan.name}: ${reasonOf(cause)}`,
        { cause },
      );
    }
  };
  try {
    [...properties].forEach(set);
    return use(object);
  } finally {
    before.forEach(set);
  }
}

/** What a hook would say if its object had other properties; or nothing if it or a setter throws. */
export function tryHookWith(
  node: GraphNode,
  properties: ReadonlyMap<string, unknown>,
  original?: object,
): HookResult | undefined {
  try {
    return withProperties(node, properties, (object) => tryHook(node, object), original);
  } catch {
    return undefined;
  }
}
