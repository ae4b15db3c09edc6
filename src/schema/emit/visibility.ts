// What a validator can see. XML Schema 1.0 cannot put a wildcard beside the elements that it would
// also match, so open content is a wildcard alone. Inside one, only global declarations apply, and
// a constraint sees only declared values. Such a declaration therefore states the values that are
// needed, and allows all else: a kept element may have the same name.

import type { Plan } from "../../model/plan.ts";
import { XML_URI } from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/tag.ts";
import {
  type Datum,
  declaredPlan,
  isOpen,
  isSameName,
  type Outline,
  type Place,
} from "./outline.ts";
import { placesUnder } from "./selectors.ts";

/** A global element that lets a constraint see into open content. */
export interface Window {
  readonly tag: Tag;
  readonly attributes: Tag[];
  hasText: boolean;
}

/** A hook writes objects through its second parameter, so one without it writes none. */
function mayWriteObjects({ isHooked, Class }: Plan): boolean {
  return isHooked && Class!.prototype.writeXml?.length !== 1;
}

export class Visibility {
  /** Why no constraint can be trusted, if none can. */
  readonly blindSpot: string | undefined;
  readonly windows: Window[] = [];
  /** The places inside open content. */
  readonly #hidden: ReadonlySet<Place>;
  readonly #canReveal: boolean;

  constructor({ places, roots }: Outline) {
    const hooked = places.flatMap(({ plans }) => plans).find(mayWriteObjects);
    const untyped = places.find((place) =>
      place.plans.includes(place.usual!) && !declaredPlan(place)
    );
    this.blindSpot = hooked
      ? `the hook of ${hooked.name} may write IDs`
      : untyped && `${untyped.tag.localName} has subtypes that XML Schema cannot derive`;
    const open = places.filter(({ plans }) => plans.some(isOpen));
    this.#hidden = placesUnder(open.flatMap(({ children }) => children));
    // Looking in would apply a root's constraints to a part, or test an xsi:type against a window.
    this.#canReveal = [...this.#hidden].every(({ tag, plans, usual }) =>
      plans.every((plan) => plan === usual) && !roots.some((root) => isSameName(root.tag, tag))
    );
  }

  /** Makes a value visible to constraints, if that can be done. */
  reveal(place: Place, { attribute }: Datum): boolean {
    if (attribute?.namespace === XML_URI) return false;
    if (!this.#hidden.has(place)) return true;
    if (!this.#canReveal) return false;
    const namesakes = [...this.#hidden].filter(({ tag }) => isSameName(tag, place.tag));
    const holdsMore = namesakes.some(({ children, plans }) =>
      children.length > 0 || plans.some(isOpen)
    );
    if (attribute === undefined && holdsMore) return false;
    let window = this.windows.find(({ tag }) => isSameName(tag, place.tag));
    if (!window) this.windows.push(window = { tag: place.tag, attributes: [], hasText: false });
    if (attribute === undefined) window.hasText = true;
    else if (!window.attributes.some((known) => isSameName(known, attribute))) {
      window.attributes.push(attribute);
    }
    return true;
  }
}
