// Works out where kept nodes go in an element that may have been edited since it was read.

import { commonEnds, itemsInOrder } from "../../document/align.ts";
import type { Slot } from "../../plan/slot.ts";
import type { XmlNode } from "../../tree/nodes.ts";
import { fieldKey, nodeKey, sourcesOf } from "./keys.ts";
import type { Place } from "./types.ts";

/** A node to write during a step, and its place there. Without one, it ends the step. */
export interface Scheduled {
  readonly node: XmlNode;
  readonly place: Place | undefined;
}

/** The step of nodes that come before every field. */
export const START_STEP = -1;

/**
 * The nodes by step. One that is new, or was moved among the others, goes at the `home` step, as
 * far as the order of `children` allows.
 */
export function nodesByStep(
  children: readonly XmlNode[],
  places: readonly Place[] | undefined,
  steps: readonly Slot[],
  home: number,
): Map<number, Scheduled[]> {
  const sources = places
    ? sourcesOf(places, places.map(({ node }) => node), children, children.map(nodeKey))
    : [];
  const inOrder = itemsInOrder(sources);
  const stepOf = new Map(steps.map((slot) => [fieldKey(slot, steps), slot.step]));
  const spots = children.map((_, i) => {
    const place = inOrder.has(i) ? places![sources[i]] : undefined;
    const step = place && (place.field === undefined ? START_STEP : stepOf.get(place.field));
    return step === undefined ? undefined : { step, place };
  });
  let next = spots.at(-1);
  const following = spots.toReversed().map((spot) => next = spot ?? next).reverse();
  const byStep = new Map<number, Scheduled[]>();
  let previous: typeof next;
  children.forEach((node, i) => {
    previous = spots[i] ?? previous;
    const after = following[i];
    const { step, place } = spots[i] ??
      (previous && previous.step >= home
        ? previous
        : after && after.step <= home
        ? after
        : { step: home, place: undefined });
    if (!byStep.has(step)) byStep.set(step, []);
    byStep.get(step)!.push({ node, place });
  });
  return byStep;
}

/**
 * Gives the position of a place among a list's items: 2n is before item n, and 2n + 1 after it.
 * What stood beside an item that is gone comes before the next one that is not.
 */
export function positionsInList(
  sources: readonly number[],
  length: number,
): (place: Place) => number {
  const now: number[] = new Array(length).fill(-1);
  sources.forEach((source, i) => source >= 0 && (now[source] = i));
  let next = Infinity;
  const heirs = now.toReversed().map((i) => next = i < 0 ? next : i).reverse();
  return ({ item, isAfter }) =>
    now[item!] >= 0 ? 2 * now[item!] + (isAfter ? 1 : 0) : 2 * (heirs[item!] ?? Infinity);
}

/** Gives the offset in a text of what stood at an offset in the text that was read. */
export function positionsInText(before: string, text: string): (place: Place) => number {
  const [head, tail] = commonEnds(before, text);
  return ({ item = 0 }) => {
    const fromEnd = Math.max(0, Math.min(before.length - item, tail));
    const offset = item <= head && item < before.length ? item : text.length - fromEnd;
    return /[\udc00-\udfff]/.test(text[offset] ?? "") ? offset + 1 : offset;
  };
}
