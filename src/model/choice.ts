import type { Declaration } from "../syntax/namespace.ts";
import type { Codec } from "./codec.ts";
import { type ModelSpec, specOf } from "./model.ts";
import { type Plan, planOf } from "./plan.ts";
import { PARENT, WRAPPER } from "./slot.ts";

function chainLength<T>(
  first: T | null | undefined,
  next: (link: T) => T | null | undefined,
): number {
  let length = 0;
  for (let link = first; link; link = next(link)) length++;
  return length;
}

/** Whether nothing but their fields tells the two models' objects apart. */
export function lookAlike(a: Plan, b: Plan): boolean {
  return a.Class === b.Class && a.constants.length === b.constants.length &&
    a.constants.every(({ key, parts }) =>
      b.constants.some((other) => other.key === key && other.parts.content === parts.content)
    );
}

/** Whether an object is one of the plan's, as far as its class and constants show. */
export function fits(plan: Plan, object: object): boolean {
  if (plan.Class !== undefined && !(object instanceof plan.Class)) return false;
  for (const slot of plan.constants) if (slot.valueIn(object) !== slot.parts.content) return false;
  const { base } = plan;
  if (base === undefined || !lookAlike(plan, base)) return true;
  const added = plan.slots.slice(base.slots.length)
    .filter(({ kind }) => kind < PARENT && kind !== WRAPPER);
  const has = added.map((slot) => (object as Record<string, unknown>)[slot.key] !== undefined);
  return has.includes(true) && added.every((slot, i) => has[i] || slot.isOptional || slot.fallback);
}

/** The models that may stand in one place: one model or a union's members, and all that extend them. */
export class Choice {
  readonly spec: ModelSpec;
  readonly members: readonly Plan[];
  /** The member that all others extend, which needs no `xsi:type`. */
  readonly usual: Plan | undefined;
  /** The members' ID scopes. */
  readonly scopes: readonly Plan[];

  // The rest is filled by `prepare`, and again when another model extends one of these.
  /** The members and all that extend them, the most specific first. */
  family: readonly Plan[] = [];
  /** Set if the family is one model. */
  only: Plan | undefined = undefined;
  /** The type of ID in each scope. */
  idCodecs: readonly (Codec | undefined)[] = [];
  /** What a document with this root declares. */
  namespaces: readonly Declaration[] = [];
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
    this.scopes = [...new Set(this.members.map(({ scope }) => scope))];
  }

  /** The names for messages. */
  get name(): string {
    const names = this.members.map(({ name }) => name);
    return (names.length > 6 ? [...names.slice(0, 5), "other"] : names).join(" or ");
  }

  /** Finds the family, and resolves its plans. */
  gather(): void {
    const family = new Set(this.members);
    for (const plan of family) {
      plan.base?.resolve();
      plan.resolve();
      for (const spec of plan.spec.derived) family.add(planOf(spec));
    }
    const rank = (plan: Plan): number =>
      chainLength(plan.Class?.prototype, Object.getPrototypeOf) * 1e6 +
      chainLength(plan, ({ base }) => base) * 1e3 + plan.constants.length;
    this.family = [...family].sort((a, b) => rank(b) - rank(a));
    this.only = family.size === 1 ? this.members[0] : undefined;
    this.idCodecs = this.scopes.map((scope) =>
      this.family.find((plan) => plan.scope === scope && plan.id)?.id?.codec
    );
  }

  includes(plan: Plan): boolean {
    return plan === this.only || this.memberFor(plan) !== undefined;
  }

  /** The member whose element name the plan's objects take. */
  memberFor(plan: Plan | undefined): Plan | undefined {
    while (plan !== undefined && !this.members.includes(plan)) plan = plan.base;
    return plan;
  }

  /** The model to write an object with. As TypeScript allows, a literal can stand for an instance. */
  planFor(object: object): Plan | undefined {
    const { only, usual } = this;
    if (only !== undefined && only.constants.length === 0) return only;
    return this.family.find((plan) => fits(plan, object)) ??
      (usual?.constants.every((slot) => slot.valueIn(object) === undefined) ? usual : undefined);
  }
}

export function choiceOf(spec: ModelSpec): Choice {
  return (spec.choice ??= new Choice(spec)) as Choice;
}
