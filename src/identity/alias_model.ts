import { model } from "../model/model.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { prepareTarget } from "../plan/prepare.ts";

let aliases: PlanSet | undefined;

/** The model of the stand-ins that hold the second IDs of shared objects. */
export function aliasModel(): PlanSet {
  return aliases ??= prepareTarget(model("object", {}));
}
