// A path may lead forward, so the graph is walked once before the first one is written, to find
// where each object will stand.

import { OwnIds } from "../../identity/own_ids.ts";
import { ByObject } from "../../model/origin.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import type { Surveyor, ValueWriter } from "../../session/value_writer.ts";
import { WriteSession } from "../../session/write_session.ts";
import { DOCUMENT } from "../../syntax/path_tracker.ts";
import { ElementTree, type Placed } from "./element_tree.ts";
import { EmfPaths } from "./emf.ts";

/** Where the objects of one graph are written. */
export class Survey implements Surveyor {
  readonly results: Map<unknown, unknown> = new Map();
  /** The elements that refer to an object of `sharedByPath`, in document order. */
  readonly referrers: { node: number; object: object }[] = [];
  tree!: ElementTree;
  hasLazyList = false;
  readonly #places = new ByObject<Placed>();
  readonly #emfPaths = new Map<string | undefined, EmfPaths>();

  /** The survey of a graph, which is made at the first call. */
  static of(surveyor: Surveyor): Survey {
    let survey = surveyor.results.get(Survey) as Survey | undefined;
    if (survey === undefined) {
      survey = new Survey();
      survey.#make(surveyor);
      surveyor.results.set(Survey, survey);
    }
    return survey;
  }

  /** The survey for a pass, or `undefined` if that pass is the survey itself. */
  static for({ surveyor, emitter }: ValueWriter): Survey | undefined {
    if (surveyor instanceof Survey) return undefined;
    const survey = Survey.of(surveyor!);
    if (survey.hasLazyList) {
      const reason = "the graph has a list that is not an array, so places cannot be known ahead";
      emitter.fail("invalid-value", `Cannot write a reference by path: ${reason}`);
    }
    return survey;
  }

  walk(): void {
    // In the survey's own pass, a path is only a placeholder.
  }

  /** Where an object is written: with one of these models, if anywhere. */
  placeOf(object: object, target?: PlanSet): Placed | undefined {
    const places = this.#places.orCopy(object);
    return places.find(({ plan }) => target?.includes(plan)) ?? places[0];
  }

  emfPaths(key: string | undefined): EmfPaths {
    let paths = this.#emfPaths.get(key);
    if (paths === undefined) this.#emfPaths.set(key, paths = new EmfPaths(this.tree, key));
    return paths;
  }

  #make(surveyor: Surveyor): void {
    let session!: WriteSession;
    surveyor.walk((emitter, defers = () => false) => {
      const tree = this.tree = new ElementTree(emitter.paths, DOCUMENT + 1);
      // No ID matters to where an element stands.
      session = new WriteSession(emitter, new OwnIds(), {
        object: (object, plan) => {
          const placed = { node: emitter.node, plan, object };
          tree.objects.set(placed.node, placed);
          if (!this.#places.own(object).some((other) => other.plan === plan)) {
            this.#places.add(object, placed);
          }
        },
        defers,
        reference() {},
        // The pass that asked reports it.
        fault() {},
      });
      session.values.surveyor = this;
      return session;
    });
    this.tree.update();
    this.hasLazyList = session.hasSkippedList;
  }
}
