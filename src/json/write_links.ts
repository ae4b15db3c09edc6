// The JSON form of references: an ID, or an object with `$ref`.

import { aliasModel, hasAlias, standInFor, withAliases } from "../features/shared/aliases.ts";
import { checkInScope } from "../features/shared/write.ts";
import { NO_PLACE, Places } from "../graph/places.ts";
import { type GraphWalk, type LinkParts, OMITTED } from "../graph/walk.ts";
import { type Fault, referenceIssue } from "../identity/id_assigner.ts";
import { mayOmit } from "../identity/outside.ts";
import type { Plan } from "../plan/plan.ts";
import { planFor } from "../plan/plan_for.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { prepareTarget } from "../plan/prepare.ts";
import type { Slot } from "../plan/slot.ts";
import { requirePlan } from "../session/value_writer.ts";
import type { XmlIssue } from "../syntax/error.ts";
import { DOCUMENT } from "../syntax/path_tracker.ts";
import type { JsonObject, JsonValue } from "./form.ts";
import { fragmentOf } from "./pointers.ts";
import { plansNamed, typeNameOf } from "./subtypes.ts";
import { isNumeric } from "./values.ts";

/** The characters that all pointers may have, beyond 256 for each. */
const LONGEST_POINTERS = 64e6;

const IN_XML: Fault = [
  "dangling-reference",
  "that object is inside a hooked object, and in JSON no path leads into its XML",
];

/** An ID, in the JSON type that its model's `id()` field has. */
export function idToJson(text: string, plan: Plan | undefined): JsonValue {
  return isNumeric(plan?.id?.codec) && Number.isFinite(+text) ? +text : text;
}

export class LinkWriter {
  /** The objects that a pointer can lead to. */
  readonly places: Places = new Places();
  readonly #walk: GraphWalk;
  /** The objects in the XML of hooked ones. */
  readonly #inXml: ReadonlySet<object>;
  /** That of the pass before, if there was one. */
  readonly #earlier: LinkWriter | undefined;
  /** A pointer may lead forward, so it is filled in after the walk. */
  readonly #pointers: { json: JsonObject; object: object; target: PlanSet; node: number }[] = [];

  constructor(walk: GraphWalk, inXml: ReadonlySet<object>, earlier: LinkWriter | undefined) {
    this.#inXml = inXml;
    this.#walk = walk;
    this.#earlier = earlier;
  }

  /** A value of `ref` or `pathRef` that is neither text nor `undefined`. */
  reference(slot: Slot, value: unknown, link: LinkParts): JsonValue | typeof OMITTED {
    const { emitter, session: { values } } = this.#walk;
    const target = prepareTarget(link.target);
    const object = value as object;
    if (link.byPath) {
      if (Object(value) !== value) requirePlan(target, value, emitter, undefined);
      const earlier = this.#earlier;
      const isOutside = values.outside === "omit" && mayOmit(slot) && earlier &&
        !earlier.places.find(object, target) && !earlier.#inXml.has(object);
      return isOutside ? OMITTED : this.#pointer({}, object, target);
    }
    if (mayOmit(slot) && values.isOutside(target, object, undefined)) return OMITTED;
    const text = values.refer(target, object, undefined);
    const id = idToJson(text, planFor(target, object));
    return link.orText ? { $ref: id } : id;
  }

  /** A shared object that has stood in full already. */
  repeat(planSet: PlanSet, object: object, plan: Plan): JsonObject {
    const { values } = this.#walk.session;
    const member = planSet.memberFor(plan)!;
    const type = typeNameOf(planSet, member);
    // The members of a union may each have an object with this ID.
    const isTyped = planSet.scopes.length > 1 && plansNamed(planSet, type).length === 1;
    const json: JsonObject = isTyped ? { $type: type } : {};
    const target = isTyped ? prepareTarget(member.spec) : planSet;
    if (plan.sharing!.byPath) return this.#pointer(json, object, target);
    checkInScope(this.#walk.session, target, object, plan);
    json.$ref = hasAlias(plan)
      ? values.refer(aliasModel(), standInFor(object), undefined)
      : idToJson(values.refer(withAliases(target), object, undefined), plan);
    return json;
  }

  /** Fills in the pointers, and gives an issue for each that has no target. */
  finish(): XmlIssue[] {
    const { paths } = this.#walk.emitter;
    this.#checkLength();
    return this.#pointers.flatMap(({ json, object, target, node }) => {
      const place = this.places.find(object, target);
      const fault = this.#inXml.has(object) ? IN_XML : NO_PLACE;
      if (place === undefined) return referenceIssue(fault, target, undefined, paths.path(node));
      json.$ref = fragmentOf(paths, place.node);
      return [];
    });
  }

  /** A pointer is as long as its target is deep, so those of a deep graph grow by the square. */
  #checkLength(): void {
    const { emitter } = this.#walk;
    let length = 0;
    for (const { object, target, node } of this.#pointers) {
      length += emitter.paths.path(this.places.find(object, target)?.node ?? DOCUMENT).length;
      if (length <= LONGEST_POINTERS + 256 * this.#pointers.length) continue;
      emitter.moveTo(node);
      const reason = "the pointers would fill more than 64 million characters; link by ID instead";
      emitter.fail("limit", `Cannot write the references by path of so deep a graph: ${reason}`);
    }
  }

  #pointer(json: JsonObject, object: object, target: PlanSet): JsonObject {
    this.#pointers.push({ json, object, target, node: this.#walk.emitter.node });
    return json;
  }
}
