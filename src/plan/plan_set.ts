import type { Declaration } from "../syntax/namespace.ts";
import type { Codec } from "../model/codec.ts";
import { type ModelSpec, specOf } from "../model/model.ts";
import type { Tag } from "../syntax/print/tag.ts";
import { type Plan, planOf } from "./plan.ts";

/** Whether nothing but their fields tells the two models' objects apart. */
export function lookAlike(a: Plan, b: Plan): boolean {
  return a.Class === b.Class && a.constants.length === b.constants.length &&
    a.constants.every(({ key, parts }) =>
      b.constants.some((other) => other.key === key && other.parts.content === parts.content)
    );
}

/** Members of a union that have one name, and that an attribute tells apart. */
export interface Namesakes {
  readonly attribute: Tag;
  /** The model for each of the attribute's values, and under `undefined` for none. */
  readonly plans: ReadonlyMap<string | undefined, Plan>;
}

/** The code for a union's members, which `oneOf` brings. */
export interface UnionFeature {
  /** Finds the namesakes. Throws a `TypeError` if two members cannot be told apart. */
  distinguish(planSet: PlanSet): void;
}

/** The models that may stand in one place: one model or a union's members, and all that extend them. */
export class PlanSet {
  readonly spec: ModelSpec;
  readonly members: readonly Plan[];
  /** The member that all others extend, which needs no `xsi:type`. */
  readonly usual: Plan | undefined;

  // The rest is filled by `prepare`, and again when another model extends one of these.
  /** The members and all that extend them, the most specific first. */
  family: readonly Plan[] = [];
  /** Set if the family is one model. */
  only: Plan | undefined = undefined;
  /** For each member that has the name of another. */
  namesakes: Map<Plan, Namesakes> | undefined = undefined;
  /** Whether there are several members, all of one name. None of them then needs `xsi:type`. */
  hasOneName = false;
  /** The family's ID scopes. */
  scopes: readonly Plan[] = [];
  /** The type of ID in each scope. */
  idCodecs: readonly (Codec | undefined)[] = [];
  /** What a document with this root declares. */
  namespaces: readonly Declaration[] = [];
  /** All the models that such a document can contain, but for those that only a hook names. */
  contained: readonly Plan[] = [];
  /** Whether anything in such a document can have an ID. */
  hasIds = false;
  /** The generations in which the family, and all that it contains, were last worked out. */
  gatheredAt = -1;
  preparedAt = -1;

  constructor(spec: ModelSpec) {
    const specs = new Set([spec]);
    for (const { members = [] } of specs) for (const member of members) specs.add(specOf(member));
    this.spec = spec;
    this.members = [...specs].filter(({ members }) => !members).map((member) => planOf(member));
    if (this.members.length === 0) throw new TypeError("oneOf needs at least one model");
    this.usual = this.members.find((base) => this.members.every((plan) => plan.isA(base)));
  }

  /** The names for messages. */
  get name(): string {
    const names = this.members.map(({ name }) => name);
    return (names.length > 6 ? [...names.slice(0, 5), "other"] : names).join(" or ");
  }

  includes(plan: Plan): boolean {
    return plan === this.only || this.memberFor(plan) !== undefined;
  }

  /** The member whose element name the plan's objects take. */
  memberFor(plan: Plan | undefined): Plan | undefined {
    while (plan !== undefined && !this.members.includes(plan)) plan = plan.base;
    return plan;
  }
}

export function planSetOf(spec: ModelSpec): PlanSet {
  return (spec.planSet ??= new PlanSet(spec)) as PlanSet;
}
