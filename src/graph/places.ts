import type { Fault } from "../identity/id_assigner.ts";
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
  #byObject: Map<object, P[]> | undefined = undefined;

  /** The object's first place as one of these models. Ask only once the walk is over. */
  find(object: object, target: PlanSet): P | undefined {
    if (this.#byObject === undefined) {
      const byObject = this.#byObject = new Map<object, P[]>();
      for (const place of this.all) {
        byObject.get(place.object)?.push(place) ?? byObject.set(place.object, [place]);
      }
    }
    return this.#byObject.get(object)?.find(({ plan }) => target.includes(plan));
  }
}
