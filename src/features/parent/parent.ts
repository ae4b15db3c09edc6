import { nearest } from "../../identity/nearest.ts";
import { field } from "../../model/fields.ts";
import type { ModelRef, ParentField } from "../../model/types.ts";
import type { Feature } from "../../session/feature.ts";

const feature: Feature = {
  derive({ linker }, frame, slot) {
    const parent = nearest(frame.outer, slot.planSet!);
    if (parent === undefined) return undefined;
    // What `create` makes does not exist yet, and it need not use the values that it is given.
    if (parent.plan.create ?? frame.plan.create) linker.defer(frame.index, slot, parent.index);
    return parent.plan.create === undefined ? parent.object : undefined;
  },
};

/** The nearest enclosing object of a model. It is set by reading, and never written. */
export function parent<T>(model: ModelRef<T>): ParentField<T> {
  return field({ kind: "parent", content: model, feature });
}
