// A shared model may also have a key in another place, as DataContractSerializer's types do. The ID
// in its shared attribute is then a second one, an alias, which is unique in the whole document.

import { aliasModel } from "../../identity/alias_model.ts";
import { union } from "../../model/model.ts";
import type { Model } from "../../model/types.ts";
import type { Plan } from "../../plan/plan.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { prepareTarget } from "../../plan/prepare.ts";

export { aliasModel };

let standIns: WeakMap<object, object> | undefined;
let unions: WeakMap<PlanSet, Model<unknown>> | undefined;

export function hasAlias({ id, hasIdAsShared, sharing }: Plan): boolean {
  return id !== undefined && !hasIdAsShared && sharing !== undefined && !sharing.byPath;
}

/** The object that has the alias as its ID, so that it is remembered and assigned like any other. */
export function standInFor(object: object): object {
  let standIn = (standIns ??= new WeakMap()).get(object);
  if (standIn === undefined) standIns.set(object, standIn = {});
  return standIn;
}

/** All that a shared reference to these models can find. */
export function withAliases(target: PlanSet): PlanSet {
  if (target.only !== undefined || !target.family.some(hasAlias)) return target;
  let either = (unions ??= new WeakMap()).get(target);
  if (either === undefined) unions.set(target, either = union(target.spec, aliasModel().spec));
  return prepareTarget(either);
}
