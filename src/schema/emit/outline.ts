// Every element that a model can write, as a graph of places.

import type { Choice } from "../../model/choice.ts";
import type { Plan } from "../../model/plan.ts";
import { prepareTarget } from "../../model/prepare.ts";
import { LEAF, MIXED, OWN_TEXT, PARENT, type Slot, WRAPPER } from "../../model/slot.ts";
import type { Tag } from "../../syntax/tag.ts";

/** An attribute of an element, or else its text. */
export interface Datum {
  readonly attribute: Tag | undefined;
  /** The ID scope that it is an ID in. */
  readonly idIn?: Plan;
  /** The ID scope that it refers to, if a `keyref` can say so. */
  readonly refTo?: Plan;
  /** Set for a reference that a `keyref` cannot express. */
  readonly obstacle?: string;
  readonly isRequired?: boolean;
}

export interface Place {
  readonly tag: Tag;
  /** The models that it may be written with. A wrapper or a value's element has none. */
  readonly plans: readonly Plan[];
  /** The model that needs no `xsi:type` here. */
  readonly usual: Plan | undefined;
  readonly isNullable: boolean;
  readonly data: readonly Datum[];
  readonly children: Place[];
  readonly parents: Place[];
}

export function isSameName(a: Tag | undefined, b: Tag | undefined): boolean {
  return a?.localName === b?.localName && a?.namespace === b?.namespace;
}

/** Whether it may hold elements that no field names, anywhere among its others. */
export function isOpen({ isHooked, rest, text }: Plan): boolean {
  return isHooked || rest !== undefined || text?.kind === MIXED && text.choice === undefined;
}

/** Whether its element holds nothing but one value. */
export function isSimple(plan: Plan): boolean {
  return plan.text?.kind === OWN_TEXT && !isOpen(plan) && plan.content.steps.length === 1;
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
  const wrappers = new Set(all.slice(0, before.length).map(({ wrapper }) => wrapper));
  return before.every(({ parts }, i) => all[i]?.parts === parts) &&
    all.slice(before.length).every(({ wrapper }) => !wrapper || !wrappers.has(wrapper)) &&
    base.text?.parts === plan.text?.parts && isSimple(base) === isSimple(plan) &&
    base.shared === plan.shared;
}

/** The model whose type an element is declared with: one that all others there derive from. */
export function declaredPlan({ plans, usual }: Place): Plan | undefined {
  const derives = (plan: Plan): boolean =>
    plan === usual || isExtension(plan) && derives(plan.base!);
  return plans.every(derives) ? usual : undefined;
}

function datumOf(slot: Slot, plan: Plan, attribute: Tag | undefined, mayBeNil = false): Datum {
  const { target, parts } = slot.codec!;
  const isRequired = !slot.isOptional && !slot.isNullable;
  // Text that may be missing is an empty value, and text beside elements is no value at all.
  const isValue = slot.kind === OWN_TEXT
    ? isSimple(plan) && isRequired && !plan.shared && !mayBeNil
    : attribute !== undefined || !slot.isNullable;
  if (slot.isId && isValue) return { attribute, idIn: plan.scope, isRequired };
  if (target === undefined) return { attribute };
  const { scopes } = prepareTarget(target);
  const reason = parts.link === undefined
    ? "is a list"
    : parts.link.prefix || parts.link.none !== undefined
    ? "has the option prefix or none"
    : scopes.length > 1
    ? "may mean models whose IDs can overlap"
    : !isValue && "is text that may be empty, be nil or stand beside elements";
  return reason
    ? { attribute, obstacle: `"${slot.key}" of ${plan.name} ${reason}` }
    : { attribute, refTo: scopes[0] };
}

function dataOf(plan: Plan, mayBeNil: boolean): Datum[] {
  const { attributes, text, shared, scope } = plan;
  const data = [...attributes, ...text?.kind === OWN_TEXT ? [text] : []]
    .map((slot) => datumOf(slot, plan, slot.tag, mayBeNil));
  if (shared === undefined) return data;
  return [
    ...data.map((datum) => datum.idIn ? { attribute: datum.attribute } : datum),
    { attribute: shared.id, idIn: scope },
    { attribute: shared.ref, refTo: scope },
  ];
}

export class Outline {
  readonly roots: readonly Place[];
  readonly places: Place[] = [];
  readonly #bySlot = new Map<Slot, Place[]>();
  readonly #byModel = new Map<Plan | undefined, Place[]>();

  constructor(root: Choice) {
    this.roots = this.#objectPlaces(root, undefined, false);
    // Paths start at a root, so the same model further in is another place.
    this.#byModel.clear();
    for (const place of this.places) {
      for (const plan of place.plans) this.#adopt(place, plan, plan.content.steps);
    }
  }

  /** The elements that a slot can write. */
  placesOf(slot: Slot, plan: Plan): readonly Place[] {
    let places = this.#bySlot.get(slot);
    if (places !== undefined) return places;
    const { kind, tag, choice, isNullable } = slot;
    if (kind === LEAF || kind === WRAPPER) {
      const data = kind === LEAF ? [datumOf(slot, plan, slot.carrier)] : [];
      places = [this.#add({ tag: tag!, plans: [], usual: undefined, isNullable, data })];
      if (kind === WRAPPER) this.#adopt(places[0], plan, slot.content!.steps);
    } else places = choice ? this.#objectPlaces(choice, tag, isNullable) : [];
    this.#bySlot.set(slot, places);
    return places;
  }

  #add(parts: Omit<Place, "children" | "parents">): Place {
    const place = { ...parts, children: [], parents: [] };
    this.places.push(place);
    return place;
  }

  #adopt(parent: Place, plan: Plan, steps: readonly Slot[]): void {
    for (const child of steps.flatMap((slot) => this.placesOf(slot, plan))) {
      parent.children.push(child);
      child.parents.push(parent);
    }
  }

  #objectPlaces(choice: Choice, tag: Tag | undefined, isNullable: boolean): Place[] {
    const concrete = choice.family.filter((plan) => !plan.isAbstract).reverse();
    const place = (tag: Tag, usual: Plan | undefined, plans: Plan[]): Place => {
      // Many fields hold the same models under the same name, and one place serves them all.
      const others = this.#byModel.get(usual) ?? [];
      const twin = others.find((other) =>
        isSameName(other.tag, tag) && other.isNullable === isNullable &&
        other.plans.length === plans.length && other.plans.every((plan, i) => plan === plans[i])
      );
      if (twin) return twin;
      const data = plans.flatMap((plan) => dataOf(plan, isNullable));
      const added = this.#add({ tag, plans, usual, isNullable, data });
      this.#byModel.set(usual, [...others, added]);
      return added;
    };
    if (tag) return [place(tag, choice.usual, concrete)];
    return choice.members.map((member) =>
      place(member.tag, member, concrete.filter((plan) => choice.memberFor(plan) === member))
    );
  }
}
