import type { Fault } from "../identity/id_assigner.ts";
import { ByObject } from "../model/origin.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";

export const NO_PLACE: Fault = [
  "dangling-reference",
  "that object is not in the graph, so it has no path",
];

/** Where an object stands in full. */
export interface Place {
  readonly object: object;
  readonly plan: Plan;
  readonly node: number;
}

/** The places of a graph's objects, for references by path, whose targets need no ID. */
export class Places<P extends Place = Place> {
  /** In the order of the walk. */
  readonly all: P[] = [];
  #byObject: ByObject<P> | undefined = undefined;

  /** The first place of the object or its copy as one of these models. Ask only once the walk is over. */
  find(object: object, target: PlanSet): P | undefined {
    if (this.#byObject === undefined) {
      this.#byObject = new ByObject();
      for (const place of this.all) this.#byObject.add(place.object, place);
    }
    return this.#byObject.orCopy(object).find(({ plan }) => target.includes(plan));
  }
}
