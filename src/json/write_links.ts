// The JSON form of references: an ID, or an object with `$ref`.

import { hasAlias } from "../features/shared/aliases.ts";
import { DROPPED, type GraphLink, type GraphNode, linkPartsOf } from "../graph/edges.ts";
import { type GraphIds, isOmissible, type WrittenForm } from "../graph/ids.ts";
import { errorAt, pathOf, pointerTo } from "../graph/places.ts";
import { type Fault, referenceIssue } from "../identity/id_assigner.ts";
import type { Plan } from "../plan/plan.ts";
import { planFor } from "../plan/plan_for.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { prepareTarget } from "../plan/prepare.ts";
import { XmlError } from "../syntax/error.ts";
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

/** The `$type` of a shared object's further place, where other models may have objects with its ID. */
function typeIn({ planSet, to }: GraphLink): string | undefined {
  const type = planSet.scopes.length > 1 && typeNameOf(planSet, planSet.memberFor(to!.plan)!);
  return type && plansNamed(planSet, type).length === 1 ? type : undefined;
}

export class LinkWriter implements WrittenForm {
  readonly #ids: GraphIds;
  /** By their numbers, whether the objects' own fields and links are written as XML. */
  readonly #isXml: Uint8Array;

  constructor(ids: GraphIds) {
    const { nodes } = ids.index;
    const isXml = this.#isXml = new Uint8Array(nodes.length);
    this.#ids = ids;
    for (const { number, plan, outer } of nodes) {
      isXml[number] = plan.isHooked ? 1 : outer ? isXml[outer.number] : 0;
    }
  }

  isXml(node: GraphNode | undefined): boolean {
    return node !== undefined && this.#isXml[node.number] === 1;
  }

  /** Throws the issues of all the links that would not read back. */
  check(): void {
    const ids = this.#ids;
    const issues = [...ids.check(this).values()];
    const pointers = ids.index.links.filter((link) => link.isByPath && !this.isXml(link.from));
    let length = 0;
    for (const link of pointers) {
      const node = this.#placeOf(link);
      if (node === undefined && !this.#omits(link)) issues.push(ids.pathIssue(link));
      if (this.isXml(node?.outer)) {
        issues.push(referenceIssue(IN_XML, link.planSet, undefined, pathOf(link)));
      }
      // A pointer is as long as its target is deep, so those of a deep graph grow by the square.
      length += node ? pointerTo(node).length : 0;
      if (length <= LONGEST_POINTERS + 256 * pointers.length) continue;
      const reason = "the pointers would fill more than 64 million characters; link by ID instead";
      throw errorAt(
        link,
        "limit",
        `Cannot write the references by path of so deep a graph: ${reason}`,
      );
    }
    if (issues.length > 0) throw new XmlError(issues);
  }

  among(link: GraphLink): PlanSet {
    const { planSet, to, from, property } = link;
    const member = planSet.memberFor(to!.plan)!;
    const tag = property.slot?.tag ?? this.#ids.index.names.get(link) ?? member.tag;
    const showsMember = this.isXml(from) ? tag === member.tag : typeIn(link) !== undefined;
    return showsMember ? prepareTarget(member.spec) : planSet;
  }

  /** A value of `ref` or `pathRef` that is neither text nor `undefined`. */
  reference(link: GraphLink): JsonValue | typeof DROPPED {
    const ids = this.#ids;
    if (link.kind === "path") {
      const node = this.#placeOf(link);
      return node ? { $ref: fragmentOf(pointerTo(node)) } : DROPPED;
    }
    if (this.#omits(link) && ids.targetOf(link) === undefined) return DROPPED;
    const id = idToJson(ids.idFor(link)!, planFor(link.planSet, link.object));
    return linkPartsOf(link.property.slot!).orText ? { $ref: id } : id;
  }

  /** A shared object that has stood in full already. */
  repeat(link: GraphLink): JsonObject {
    const { to } = link;
    const [{ plan }, type] = [to!, typeIn(link)];
    const json: JsonObject = type === undefined ? {} : { $type: type };
    json.$ref = link.isByPath
      ? fragmentOf(pointerTo(to!))
      : idToJson(this.#ids.idFor(link)!, hasAlias(plan) ? undefined : plan);
    return json;
  }

  #omits(link: GraphLink): boolean {
    return this.#ids.draft.outside === "omit" && isOmissible(link);
  }

  /** As in XML, a path leads to an object or to one with its origin, and not to one with its ID. */
  #placeOf({ object, planSet }: GraphLink): GraphNode | undefined {
    return this.#ids.index.targets.find(object, planSet);
  }
}
