// States IDs and references as `key` and `keyref`. One that could refuse a document that the model
// writes is left out, and the schema says so.

import { qualify } from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import type { XmlElement } from "../../tree/nodes.ts";
import { type Documents, xs } from "./documents.ts";
import { type IdSpace, isSameName, type Place, type PlaceValue } from "./element_graph.ts";
import { extentAt } from "./id_scopes.ts";
import { type Selector, Selectors } from "./selectors.ts";
import type { OpenContent } from "./open_content.ts";

type Found = readonly [Place, PlaceValue];

interface Constraint {
  readonly kind: "key" | "unique" | "keyref";
  readonly name: string;
  readonly paths: readonly Selector[];
  readonly fields: readonly (Tag | undefined)[];
}

/** The constraints of one element: a root, or one that is the `idScope` of some models. */
export class Constraints {
  /** Why references are not checked. */
  readonly unchecked: Set<string> = new Set();
  /** Each `keyref` refers to the last key before it. */
  readonly #stated: Constraint[] = [];
  readonly #selectors: Selectors;
  readonly #openContent: OpenContent;

  constructor(top: Place, openContent: OpenContent) {
    this.#selectors = new Selectors(top);
    this.#openContent = openContent;
    const all = [...this.#selectors.places]
      .flatMap((place) => place.values.map((value): Found => [place, value]));
    for (const [, { whyUnchecked }] of all) if (whyUnchecked) this.unchecked.add(whyUnchecked);
    const scopes = new Map<IdSpace, { ids: Found[]; refs: Found[] }>();
    for (const found of all) {
      const { idIn, refTo } = found[1];
      const scope = idIn ?? refTo;
      if (scope === undefined) continue;
      if (!scopes.has(scope)) scopes.set(scope, { ids: [], refs: [] });
      scopes.get(scope)![idIn ? "ids" : "refs"].push(found);
    }
    for (const [scope, { ids, refs }] of scopes) {
      const extent = extentAt(top, scope, openContent);
      const reason = extent.isHere
        ? openContent.whyUnchecked ?? this.#constrain(scope, ids, refs)
        : extent.whyUnchecked;
      if (reason && refs.length > 0) this.unchecked.add(`references to ${scope.name}: ${reason}`);
    }
  }

  /** The elements for one declaration in the file of `namespace`. Each needs names of its own. */
  declare(documents: Documents, namespace: string): XmlElement[] {
    let key: string | undefined;
    return this.#stated.map(({ kind, name: preferred, paths, fields }) => {
      const name = documents.claim("constraint", qualify(namespace, preferred));
      const selectors = paths.map(({ isDeep, steps }) =>
        (isDeep ? ".//" : "") + (steps.map((step) => documents.spell(step)).join("/") || ".")
      );
      const values = fields.map((field) => field ? `@${documents.spell(field)}` : ".");
      if (kind !== "keyref") key = documents.spell(name);
      return xs(
        kind,
        { name: name.localName, refer: kind === "keyref" ? key : undefined },
        xs("selector", { xpath: [...new Set(selectors)].join(" | ") }),
        xs("field", { xpath: values.join(" | ") }),
      );
    });
  }

  /** Gives the reason if it cannot state them all. */
  #constrain(scope: IdSpace, ids: Found[], refs: Found[]): string | undefined {
    const fields = distinctFields(ids);
    const paths = fields.length > 1 && fields.includes(undefined)
      ? undefined
      : this.#pathsTo(ids, fields, (value) => value.idIn === scope);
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
      place.values.filter(({ idIn, isRequired }) => idIn === scope && isRequired).length >=
        Math.max(place.plans.length, 1)
    );
    const kind = isRequired ? "key" : "unique";
    this.#stated.push({ kind, name: `${scope.name}Key`, paths, fields });
    let reason;
    for (const field of distinctFields(refs)) {
      const alike = refs.filter(([, { attribute }]) => isSameName(attribute, field));
      const paths = this.#pathsTo(alike, [field], (value) => value.refTo === scope);
      if (paths) {
        this.#stated.push({ kind: "keyref", name: `${scope.name}Ref`, paths, fields: [field] });
      } else reason = "no keyref can select just them";
    }
    return reason;
  }

  #pathsTo(
    found: Found[],
    fields: (Tag | undefined)[],
    isRight: (value: PlaceValue) => boolean,
  ): Selector[] | undefined {
    const isFit = (place: Place): boolean =>
      fields.every((field) => {
        const values = place.values.filter(({ attribute }) => isSameName(attribute, field));
        // A missing attribute is no value, but every element has text.
        return values.every(isRight) &&
          (field !== undefined || values.length >= Math.max(place.plans.length, 1));
      });
    const paths: Selector[] = [];
    for (const [place, value] of found) {
      const some = this.#openContent.declare(place, value) && this.#selectors.to(place, isFit);
      if (!some) return undefined;
      paths.push(...some);
    }
    return paths;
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
