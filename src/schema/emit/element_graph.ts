// Every element that a model can write, as a graph of places.

import type { PlanSet } from "../../plan/plan_set.ts";
import type { Plan } from "../../plan/plan.ts";
import { prepareTarget } from "../../plan/prepare.ts";
import { LEAF, MIXED, OWN_TEXT, PARENT, type Slot, WRAPPER } from "../../plan/slot.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import { whyNoBareId } from "./values.ts";

/** The IDs among which one is unique: a model's, or those in its `shared` attribute. */
export type IdSpace = Pick<Plan, "name" | "idScope">;

/** An attribute of an element, or else its text. */
export interface PlaceValue {
  readonly attribute: Tag | undefined;
  /** The ID scope that it is an ID in. */
  readonly idIn?: IdSpace;
  /** The ID scope that it refers to, if a `keyref` can say so. */
  readonly refTo?: IdSpace;
  /** Set for a reference that a `keyref` cannot express. */
  readonly whyUnchecked?: string;
  readonly isRequired?: boolean;
}

export interface Place {
  readonly tag: Tag;
  /** The models that it may be written with. A wrapper or a value's element has none. */
  readonly plans: readonly Plan[];
  /** The model that needs no `xsi:type` here. */
  readonly usual: Plan | undefined;
  /** Its models that have one name, by that name. XML Schema 1.0 can give them only one type. */
  readonly namesakes: readonly (readonly Plan[])[];
  /** Whether `xsi:type` gives the name of the namesakes. */
  readonly namesType: boolean;
  /** Whether its children are left to a wildcard. */
  readonly isOpen: boolean;
  /** The attribute that holds its key in a record. */
  readonly key: Tag | undefined;
  readonly isNullable: boolean;
  readonly values: readonly PlaceValue[];
  readonly children: Place[];
  readonly parents: Place[];
}

export function isSameName(a: Tag | undefined, b: Tag | undefined): boolean {
  return a?.localName === b?.localName && a?.namespace === b?.namespace;
}

/** Whether it may hold elements that no field names, anywhere among its others. */
export function isOpen({ isHooked, rest, text, content }: Plan): boolean {
  return isHooked || rest !== undefined || content.anyName !== undefined ||
    text?.kind === MIXED && text.planSet === undefined;
}

/** Whether its element holds nothing but one value. */
export function isSimple(plan: Plan): boolean {
  return plan.text?.kind === OWN_TEXT && !isOpen(plan) && plan.content.steps.length === 1;
}

export function isRequired(slot: Slot): boolean {
  if (slot.kind === WRAPPER) return slot.content!.steps.some(isRequired);
  return !slot.isList && !slot.isOptional && slot.fallback === undefined;
}

function outermostWrapper({ wrapper }: Slot): Slot | undefined {
  return wrapper && (outermostWrapper(wrapper) ?? wrapper);
}

/** Whether XML Schema can declare it as an extension of its base. */
export function isExtension(plan: Plan): boolean {
  const { base } = plan;
  if (base === undefined || isOpen(base) !== isOpen(plan) || base.isHooked !== plan.isHooked) {
    return false;
  }
  const written = ({ slots }: Plan): Slot[] =>
    slots.filter(({ kind }) => kind < PARENT && kind !== WRAPPER);
  const [before, all] = [written(base), written(plan)];
  const wrappers = new Set(all.slice(0, before.length).map(outermostWrapper));
  return before.every(({ parts }, i) => all[i]?.parts === parts) &&
    all.slice(before.length).map(outermostWrapper).every((one) => !one || !wrappers.has(one)) &&
    base.text?.parts === plan.text?.parts && isSimple(base) === isSimple(plan) &&
    base.shared === plan.shared;
}

/** The model whose type an element is declared with: one that all others there derive from. */
export function declaredPlan({ plans, usual, namesakes }: Place): Plan | undefined {
  if (namesakes.length > 0) return undefined;
  const derives = (plan: Plan): boolean =>
    plan === usual || isExtension(plan) && derives(plan.base!);
  return plans.every(derives) ? usual : undefined;
}

/** The namesakes whose one type an element is declared with, if it has no other models. */
export function declaredNamesakes({ plans, namesakes }: Place): readonly Plan[] | undefined {
  return namesakes.find(({ length }) => length === plans.length);
}

/** Whether an element may stand with no type at all, so that a validator guesses at its content. */
export function isUntyped(place: Place): boolean {
  return place.namesakes.length > 0
    ? !declaredNamesakes(place)
    : place.plans.includes(place.usual!) && !declaredPlan(place);
}

function valueOf(slot: Slot, plan: Plan, attribute: Tag | undefined, mayBeNil = false): PlaceValue {
  const { target, parts } = slot.codec!;
  const isRequired = !slot.isOptional && !slot.isNullable && !(slot.isId && plan.shared);
  // Text that may be missing is an empty value, and text beside elements is no value at all.
  const isValue = slot.kind === OWN_TEXT
    ? isSimple(plan) && isRequired && !plan.shared && !mayBeNil
    : attribute !== undefined || !slot.isNullable;
  if (slot.isId && isValue) return { attribute, idIn: plan.scope, isRequired };
  if (target === undefined) return { attribute };
  const { scopes } = prepareTarget(target);
  const reason = parts.link === undefined
    ? "is a list"
    : whyNoBareId(parts.link) ?? (scopes.length > 1
      ? "may mean models whose IDs can overlap"
      : !isValue && "is text that may be empty, be nil or stand beside elements");
  return reason
    ? { attribute, whyUnchecked: `"${slot.key}" of ${plan.name} ${reason}` }
    : { attribute, refTo: scopes[0] };
}

const aliasSpaces = new WeakMap<Plan, IdSpace>();

/** A model that has a key of its own has other IDs in its `shared` attribute. */
function sharedSpaceOf({ id, hasIdAsShared, scope }: Plan): IdSpace {
  if (id === undefined || hasIdAsShared) return scope;
  if (!aliasSpaces.has(scope)) aliasSpaces.set(scope, { name: scope.name, idScope: undefined });
  return aliasSpaces.get(scope)!;
}

function valuesOf(plan: Plan, mayBeNil: boolean): PlaceValue[] {
  const { attributes, text, shared, sharing } = plan;
  const values = [...attributes, ...text?.kind === OWN_TEXT ? [text] : []]
    .map((slot) => valueOf(slot, plan, slot.tag, mayBeNil));
  if (shared === undefined) return values;
  const unchecked = (why: string): PlaceValue => ({
    attribute: shared.ref,
    whyUnchecked: `"${shared.ref.localName}" of ${plan.name} ${why}`,
  });
  if (sharing!.byPath) return [...values, unchecked("is a path")];
  const scope = sharedSpaceOf(plan);
  return [
    ...values.filter(({ attribute }) => !isSameName(attribute, shared.id)),
    { attribute: shared.id, idIn: scope },
    sharing!.prefix ? unchecked("has a prefix") : { attribute: shared.ref, refTo: scope },
  ];
}

/** Whether some models that share their IDs give them different types. */
export function mixesIdTypes({ places }: ElementGraph): boolean {
  const types = new Map<Plan, string>();
  return places.flatMap(({ plans }) => plans).filter(({ hasIds }) => hasIds).some(
    ({ id, scope }) => {
      const type = id ? id.codec!.parts.inner!.parts.type : "string";
      if (!types.has(scope)) types.set(scope, type);
      return types.get(scope) !== type;
    },
  );
}

const NO_MODELS = { plans: [], usual: undefined, namesakes: [], namesType: false };

export class ElementGraph {
  readonly roots: readonly Place[];
  readonly places: Place[] = [];
  readonly #bySlot = new Map<Slot, Place[]>();
  readonly #byModel = new Map<Plan | undefined, Place[]>();

  constructor(root: PlanSet) {
    this.roots = this.#objectPlaces(root, undefined);
    // Paths start at a root, so the same model further in is another place.
    this.#byModel.clear();
    for (const place of this.places) {
      for (const plan of place.plans) this.#addChildren(place, plan, plan.content.steps);
    }
  }

  /** The elements that a slot can write. */
  placesOf(slot: Slot, plan: Plan): readonly Place[] {
    let places = this.#bySlot.get(slot);
    if (places !== undefined) return places;
    const { kind, tag, planSet, isNullable, keyAttribute: key, content } = slot;
    if (kind === LEAF || kind === WRAPPER) {
      const values = kind === LEAF ? [valueOf(slot, plan, slot.carrier)] : [];
      const isOpen = content?.anyName !== undefined;
      places = [this.#add({ ...NO_MODELS, tag: tag!, isOpen, key, isNullable, values })];
      if (kind === WRAPPER) this.#addChildren(places[0], plan, slot.content!.steps);
    } else places = planSet ? this.#objectPlaces(planSet, slot) : [];
    this.#bySlot.set(slot, places);
    return places;
  }

  #add(parts: Omit<Place, "children" | "parents">): Place {
    const values = [...parts.values, ...parts.key ? [{ attribute: parts.key }] : []];
    const place = { ...parts, values, children: [], parents: [] };
    this.places.push(place);
    return place;
  }

  #addChildren(parent: Place, plan: Plan, steps: readonly Slot[]): void {
    for (const child of steps.flatMap((slot) => this.placesOf(slot, plan))) {
      parent.children.push(child);
      child.parents.push(parent);
    }
  }

  /** A root has no slot. */
  #objectPlaces(planSet: PlanSet, slot: Slot | undefined): Place[] {
    const { isNullable = false, keyAttribute: key } = slot ?? {};
    const concrete = planSet.family.filter((plan) => !plan.isAbstract).reverse();
    const groupOf = (plan: Plan | undefined): object | undefined =>
      planSet.namesakes?.get(plan!) ?? plan;
    const namesType = slot?.tag !== undefined && !planSet.hasOneName;
    const place = (tag: Tag, usual: Plan | undefined, plans: Plan[]): Place => {
      const members = plans.filter((plan) => planSet.namesakes?.has(plan));
      const namesakes = [...new Set(members.map(groupOf))].map((group) =>
        members.filter((plan) => groupOf(plan) === group)
      );
      // Many fields hold the same models under the same name, and one place serves them all.
      const others = this.#byModel.get(usual) ?? [];
      const same = namesakes.length === 0 &&
        others.find((other) =>
          isSameName(other.tag, tag) && other.isNullable === isNullable &&
          isSameName(other.key, key) && other.namesakes.length === 0 &&
          other.plans.length === plans.length && other.plans.every((plan, i) => plan === plans[i])
        );
      if (same) return same;
      const added = this.#add({
        tag,
        plans,
        usual,
        namesakes,
        namesType,
        isOpen: namesakes.length > 0 || plans.some(isOpen),
        key,
        isNullable,
        values: plans.flatMap((plan) => valuesOf(plan, isNullable)),
      });
      this.#byModel.set(usual, [...others, added]);
      return added;
    };
    if (slot?.tag) return [place(slot.tag, planSet.usual, concrete)];
    return [...new Set(planSet.members.map(groupOf))].map((group) => {
      const member = planSet.members.find((one) => groupOf(one) === group)!;
      const plans = concrete.filter((one) => groupOf(planSet.memberFor(one)) === group);
      return place(member.tag, member, plans);
    });
  }
}
