import { referenceIssue } from "../../identity/id_assigner.ts";
import type { WriteSession } from "../../session/write_session.ts";
import { withArticle } from "../../syntax/display.ts";
import { XmlError } from "../../syntax/error.ts";
import type { Name } from "../../syntax/namespace.ts";
import type { SharedByPath } from "../shared/by_path.ts";
import { findXStreamTarget } from "./read.ts";
import { Survey } from "./survey.ts";
import { pathBetween } from "./xstream.ts";

/** How many references each pass has written. */
let counts: WeakMap<WriteSession, number> | undefined;

const byPath: SharedByPath = {
  find: findXStreamTarget,

  spell(session, target, object, ref) {
    const { emitter, values } = session;
    const survey = Survey.for(values);
    if (survey === undefined) {
      (values.surveyor as Survey).referrers.push({ node: emitter.node, object });
      return ".";
    }
    const count = (counts ??= new WeakMap()).get(session) ?? 0;
    counts.set(session, count + 1);
    const from = survey.referrers[count];
    // A getter may make new objects for each pass, but they stand in the same places.
    const to = from && survey.placeOf(from.object, target);
    if (to && target.includes(to.plan)) return pathBetween(survey.tree, from.node, to.node);
    // An observer has put off the full form for a place that never came, and will walk again.
    if (from && !to && session.observer) return ".";
    const fault = to
      ? ["wrong-type", `that object is written as ${withArticle(to.plan.name)}`] as const
      : ["dangling-reference", "the graph changed while it was being written"] as const;
    const path = emitter.paths.path(emitter.node, ref.localName);
    throw new XmlError([referenceIssue(fault, target, undefined, path)]);
  },
};

/**
 * A value for the model option `shared`, in the form of XStream. An object is written in full where
 * it first occurs, with no ID. After that, this attribute holds the path to that place.
 *
 * @example
 * ```ts
 * import * as x from "@graft/xml";
 *
 * const tag = x.model("tag", {}, { shared: x.sharedByPath("reference") });
 * const post = x.model("post", { tags: x.elements(tag) });
 *
 * const same = {};
 * console.log(x.serialize(post, { tags: [same, same] }, { declaration: false }));
 * // <post><tag/><tag reference="../tag"/></post>
 * ```
 */
export function sharedByPath(attribute: Name): { readonly id: Name; readonly ref: Name } {
  const option = { id: attribute, ref: attribute, byPath };
  return option;
}
