import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import type { Slot } from "../plan/slot.ts";
import type { RestWriter } from "./feature.ts";

/** An open element that holds an object, or a wrapper inside one. Frames are used again. */
export class WriteFrame {
  object!: object;
  plan!: Plan;
  /** The frame below this one. */
  outer: WriteFrame | undefined = undefined;
  /** The nearest frame further out of each set of models, where finding it took long. */
  nearest: Map<PlanSet, WriteFrame | undefined> | undefined = undefined;
  steps!: readonly Slot[];
  /** The element's depth. */
  depth = 0;
  /** The next of `steps`. */
  step = 0;
  /** The list of the step before it, an array or a lazy list, while that is being written. */
  items: object | undefined = undefined;
  /** How many of them have been written. */
  count = 0;
  id: string | undefined = undefined;
  text: string | undefined = undefined;
  rest: RestWriter | undefined = undefined;
  /** Lazy lists that were opened before their step, to see what they hold. */
  opened: Map<Slot, unknown> | undefined = undefined;
}
