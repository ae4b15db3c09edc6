import type { Finder } from "../../identity/link.ts";
import type { Plan } from "../../plan/plan.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import type { WriteSession } from "../../session/write_session.ts";
import type { Tag } from "../../syntax/print/tag.ts";

/** The code that `sharedByPath` brings. */
export interface SharedByPath {
  readonly find: Finder;
  /** The path from the element at hand, for its attribute `ref`, to where the object was written. */
  spell(session: WriteSession, target: PlanSet, object: object, ref: Tag): string;
}

export function byPathOf(plan: Plan): SharedByPath | undefined {
  return plan.sharing!.byPath as SharedByPath | undefined;
}
