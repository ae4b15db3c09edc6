// What a validator can see. XML Schema 1.0 cannot put a wildcard beside the elements that it would
// also match, so open content is a wildcard alone. Inside one, only global declarations apply, and
// a constraint sees only declared values. Such a declaration therefore states the values that are
// needed, and allows all else: a kept element may have the same name.

import type { Plan } from "../../plan/plan.ts";
import { XML_URI } from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import {
  type ElementGraph,
  isSameName,
  isUntyped,
  type Place,
  type PlaceValue,
} from "./element_graph.ts";
import { placesUnder } from "./selectors.ts";

/** A global element that lets a constraint see into open content. */
export interface LaxElement {
  readonly tag: Tag;
  readonly attributes: Tag[];
  hasText: boolean;
}

/** A hook writes objects through its second parameter, so one without it writes none. */
function mayWriteObjects({ isHooked, Class }: Plan): boolean {
  return isHooked && Class!.prototype.writeXml?.length !== 1;
}

export class OpenContent {
  /** Why no constraint can be trusted, if none can. */
  readonly whyUnchecked: string | undefined;
  readonly laxElements: LaxElement[] = [];
  /** The places inside open content. */
  readonly #inside: ReadonlySet<Place>;
  readonly #canDeclare: boolean;

  constructor({ places, roots }: ElementGraph) {
    const hooked = places.flatMap(({ plans }) => plans).find(mayWriteObjects);
    const untyped = places.find(isUntyped);
    this.whyUnchecked = hooked
      ? `the hook of ${hooked.name} may write IDs`
      : untyped && `${untyped.tag.localName} has subtypes that XML Schema cannot derive`;
    const open = places.filter(({ isOpen }) => isOpen);
    this.#inside = placesUnder(open.flatMap(({ children }) => children));
    // Looking in would apply a root's constraints to a part, or test an xsi:type against a lax element.
    // A record's keys may be any of those names.
    this.#canDeclare = [...this.#inside].every(({ tag, plans, usual }) =>
      tag.localName !== "*" && plans.every((plan) => plan === usual) &&
      !roots.some((root) => isSameName(root.tag, tag))
    );
  }

  /** Whether a place is inside open content, and so has no declaration of its own. */
  holds(place: Place): boolean {
    return this.#inside.has(place);
  }

  /** Makes a value visible to constraints, if that can be done. */
  declare(place: Place, { attribute }: PlaceValue): boolean {
    if (attribute?.namespace === XML_URI) return false;
    if (attribute === undefined && place.namesakes.length > 0) return false;
    if (!this.#inside.has(place)) return true;
    if (!this.#canDeclare) return false;
    const sameNamed = [...this.#inside].filter(({ tag }) => isSameName(tag, place.tag));
    const holdsMore = sameNamed.some(({ children, isOpen }) => children.length > 0 || isOpen);
    if (attribute === undefined && holdsMore) return false;
    let lax = this.laxElements.find(({ tag }) => isSameName(tag, place.tag));
    if (!lax) this.laxElements.push(lax = { tag: place.tag, attributes: [], hasText: false });
    if (attribute === undefined) lax.hasText = true;
    else if (!lax.attributes.some((known) => isSameName(known, attribute))) {
      lax.attributes.push(attribute);
    }
    return true;
  }
}
