// Finds the element on which the key of a model with an `idScope` belongs.

import { prepareTarget } from "../../plan/prepare.ts";
import type { ElementGraph, IdSpace, Place } from "./element_graph.ts";
import type { OpenContent } from "./open_content.ts";
import { placesUnder } from "./selectors.ts";

/** Whether an element is the one within which IDs are unique. If none can be, it says why. */
export interface Extent {
  readonly isHere: boolean;
  readonly whyUnchecked?: string;
}

/** The places, other than the roots, that may be the `idScope` of a model. */
export function scopePlacesIn({ places, roots }: ElementGraph): Place[] {
  const specs = new Set(places.flatMap(({ plans }) => plans.flatMap((one) => one.idScope ?? [])));
  const targets = [...specs].map(prepareTarget);
  return places.filter((place) =>
    !roots.includes(place) && place.plans.some((plan) => targets.some((one) => one.includes(plan)))
  );
}

export function extentAt(top: Place, scope: IdSpace, openContent: OpenContent): Extent {
  const isRoot = top.parents.length === 0;
  if (scope.idScope === undefined) return { isHere: isRoot };
  const target = prepareTarget(scope.idScope);
  const mayBeScope = ({ plans }: Place): boolean => plans.some((plan) => target.includes(plan));
  const inner = [...placesUnder(top.children)].filter(mayBeScope);
  const nowhere = (why: string | false): Extent => ({
    isHere: false,
    whyUnchecked: why ? `${why} ${target.name}` : undefined,
  });
  if (mayBeScope(top)) {
    if (inner.length > 0) return nowhere("their scope may hold another");
    // The scope's own ID belongs to what is around it.
    const isExact = top.plans.every((plan) => target.includes(plan) && plan.scope !== scope);
    return isExact ? { isHere: true } : nowhere("no key can hold within just one");
  }
  if (!isRoot || inner.length === 0) return { isHere: isRoot };
  if (inner.some((place) => openContent.holds(place))) {
    return nowhere("a wildcard stands for their");
  }
  const outside = [...placesUnder([top], mayBeScope)];
  const hasRefs = outside.some(({ values }) => values.some(({ refTo }) => refTo === scope));
  return nowhere(hasRefs && "those that are outside every");
}
