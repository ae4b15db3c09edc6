import type { LinkParts } from "../../model/codec.ts";
import type { PlanSet } from "../../plan/plan_set.ts";

/** What each `pathRef` in some models, and in all that they contain, says of itself. */
export function pathLinksOf({ contained }: PlanSet): LinkParts[] {
  return contained.flatMap(({ slots }) => slots)
    .map(({ codec }) => (codec?.parts.inner ?? codec)?.parts.link)
    .filter((link): link is LinkParts => !!link?.byPath);
}
