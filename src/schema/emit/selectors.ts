// Finds paths, in the small XPath of identity constraints, that select just certain places.

import type { Tag } from "../../syntax/print/tag.ts";
import { isSameName, type Place } from "./element_graph.ts";

export interface Selector {
  /** Whether it begins with `.//`. */
  readonly isDeep: boolean;
  readonly steps: readonly Tag[];
}

const MOST_PATHS = 64;
const MOST_STEPS = 24;

/** Some places and all that can be inside them, other than through the places to skip. */
export function placesUnder(tops: readonly Place[], skips?: (place: Place) => boolean): Set<Place> {
  const all = new Set(tops);
  for (const { children } of all) {
    for (const child of children) if (!skips?.(child)) all.add(child);
  }
  return all;
}

export class Selectors {
  readonly #root: Place;
  readonly places: ReadonlySet<Place>;

  constructor(root: Place) {
    this.#root = root;
    this.places = placesUnder([root]);
  }

  selected({ isDeep, steps }: Selector): Place[] {
    return steps.reduce(
      (places, step) => [
        ...new Set(
          places.flatMap(({ children }) => children).filter(({ tag }) => isSameName(tag, step)),
        ),
      ],
      isDeep ? [...this.places] : [this.#root],
    );
  }

  /**
   * Paths to every occurrence of a place that select nothing unfit, if there are any. Whole paths
   * come first, because content that was kept cannot match them by chance.
   */
  to(place: Place, isFit: (place: Place) => boolean): Selector[] | undefined {
    return this.#search(place, isFit, false) ?? this.#search(place, isFit, true);
  }

  #search(
    place: Place,
    isFit: (place: Place) => boolean,
    mayBeDeep: boolean,
  ): Selector[] | undefined {
    const found: Selector[] = [];
    const stack = [{ top: place, steps: [] as Tag[] }];
    for (let budget = MOST_PATHS * MOST_STEPS; stack.length > 0; budget--) {
      const { top, steps } = stack.pop()!;
      if (budget === 0 || steps.length > MOST_STEPS || found.length > MOST_PATHS) return undefined;
      const isRoot = top === this.#root;
      const selector = { isDeep: !isRoot, steps: isRoot ? steps : [top.tag, ...steps] };
      if ((isRoot || mayBeDeep) && this.selected(selector).every(isFit)) found.push(selector);
      else if (isRoot) return undefined;
      else {
        for (const parent of new Set(top.parents)) {
          if (this.places.has(parent)) stack.push({ top: parent, steps: selector.steps });
        }
      }
    }
    return found;
  }
}
