// States IDs and references as `key` and `keyref`. One that could refuse a document that the model
// writes is left out, and the schema says so.

import type { Plan } from "../../model/plan.ts";
import { qualify } from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/tag.ts";
import type { XmlElement } from "../../tree/nodes.ts";
import { type Documents, xs } from "./documents.ts";
import { type Datum, isSameName, type Place } from "./outline.ts";
import { type Selector, Selectors } from "./selectors.ts";
import type { Visibility } from "./visibility.ts";

type Found = readonly [Place, Datum];

export class Constraints {
  readonly elements: XmlElement[] = [];
  /** Why references are not checked. */
  readonly obstacles: Set<string> = new Set();
  readonly #documents: Documents;
  readonly #namespace: string;
  readonly #selectors: Selectors;
  readonly #visibility: Visibility;

  constructor(root: Place, documents: Documents, visibility: Visibility) {
    this.#documents = documents;
    this.#namespace = root.tag.namespace;
    this.#selectors = new Selectors(root);
    this.#visibility = visibility;
    const all = [...this.#selectors.places]
      .flatMap((place) => place.data.map((datum): Found => [place, datum]));
    for (const [, { obstacle }] of all) if (obstacle) this.obstacles.add(obstacle);
    const scopes = new Map<Plan, { ids: Found[]; refs: Found[] }>();
    for (const found of all) {
      const { idIn, refTo } = found[1];
      const scope = idIn ?? refTo;
      if (scope === undefined) continue;
      if (!scopes.has(scope)) scopes.set(scope, { ids: [], refs: [] });
      scopes.get(scope)![idIn ? "ids" : "refs"].push(found);
    }
    for (const [scope, { ids, refs }] of scopes) {
      const reason = visibility.blindSpot ?? this.#constrain(scope, ids, refs);
      if (reason && refs.length > 0) this.obstacles.add(`references to ${scope.name}: ${reason}`);
    }
  }

  /** Gives the reason if it cannot state them all. */
  #constrain(scope: Plan, ids: Found[], refs: Found[]): string | undefined {
    const fields = distinctFields(ids);
    const paths = fields.length > 1 && fields.includes(undefined)
      ? undefined
      : this.#pathsTo(ids, fields, (datum) => datum.idIn === scope);
    const lack = "no key can select just its IDs";
    if (ids.length === 0 || !paths) return lack;
    const holders = [...this.#selectors.places]
      .filter(({ plans }) => plans.some((plan) => plan.scope === scope && plan.hasIds));
    const hasAll = holders.every((place) =>
      ids.some(([holder]) => holder === place || isWithin(holder, place))
    );
    if (!hasAll) return lack;

    const isRequired = paths.flatMap((path) => this.#selectors.selected(path)).every((place) =>
      !place.isNullable &&
      place.data.filter(({ idIn, isRequired }) => idIn === scope && isRequired).length >=
        Math.max(place.plans.length, 1)
    );
    const key = this.#add(isRequired ? "key" : "unique", `${scope.name}Key`, paths, fields);
    let reason;
    for (const field of distinctFields(refs)) {
      const alike = refs.filter(([, { attribute }]) => isSameName(attribute, field));
      const paths = this.#pathsTo(alike, [field], (datum) => datum.refTo === scope);
      if (paths) this.#add("keyref", `${scope.name}Ref`, paths, [field], key);
      else reason = "no keyref can select just them";
    }
    return reason;
  }

  #pathsTo(
    found: Found[],
    fields: (Tag | undefined)[],
    isRight: (datum: Datum) => boolean,
  ): Selector[] | undefined {
    const isFit = (place: Place): boolean =>
      fields.every((field) => {
        const data = place.data.filter(({ attribute }) => isSameName(attribute, field));
        // A missing attribute is no value, but every element has text.
        return data.every(isRight) &&
          (field !== undefined || data.length >= Math.max(place.plans.length, 1));
      });
    const paths: Selector[] = [];
    for (const [place, datum] of found) {
      const some = this.#visibility.reveal(place, datum) && this.#selectors.to(place, isFit);
      if (!some) return undefined;
      paths.push(...some);
    }
    return paths;
  }

  /** Gives the constraint's name. */
  #add(
    kind: string,
    wish: string,
    paths: readonly Selector[],
    fields: readonly (Tag | undefined)[],
    refer?: string,
  ): string {
    const documents = this.#documents;
    const name = documents.claim("constraint", qualify(this.#namespace, wish));
    const selectors = paths.map(({ isDeep, steps }) =>
      (isDeep ? ".//" : "") + (steps.map((step) => documents.spell(step)).join("/") || ".")
    );
    const values = fields.map((field) => field ? `@${documents.spell(field)}` : ".");
    this.elements.push(xs(
      kind,
      { name: name.localName, refer },
      xs("selector", { xpath: [...new Set(selectors)].join(" | ") }),
      xs("field", { xpath: values.join(" | ") }),
    ));
    return documents.spell(name);
  }
}

function distinctFields(found: Found[]): (Tag | undefined)[] {
  const fields = found.map(([, { attribute }]) => attribute);
  return fields.filter((field, i) => fields.findIndex((other) => isSameName(other, field)) === i);
}

/** Whether a value's element belongs to this object's, directly or in a wrapper. */
function isWithin(leaf: Place, owner: Place): boolean {
  return leaf.plans.length === 0 &&
    leaf.parents.some((parent) => parent === owner || isWithin(parent, owner));
}
