// Cuts a scene down to what is to be drawn.

import type { Box } from "./scene.ts";

/** A dashed line. Two boxes that refer to each other share one. */
export interface Arrow {
  readonly from: Box;
  readonly to: Box;
  readonly label: string;
  readonly isMutual: boolean;
}

export interface View {
  readonly boxes: readonly Box[];
  readonly focus: Box | undefined;
  /** The boxes whose parents are drawn too. */
  readonly contained: readonly Box[];
  readonly arrows: readonly Arrow[];
  /** How many of a box's children are not drawn. */
  readonly hidden: ReadonlyMap<Box, number>;
}

/** A box that more than this many others share, such as a country, does not make them related. */
const CROWD = 12;

function viewOf(chosen: ReadonlySet<Box>, focus: Box | undefined): View {
  const boxes = [...chosen].sort((a, b) => a.index - b.index);
  const arrows: Arrow[] = [];
  const hidden = new Map<Box, number>();
  for (const from of boxes) {
    hidden.set(from, from.children.filter((child) => !chosen.has(child)).length);
    for (const [to, roles] of from.targets) {
      const back = to === from ? undefined : to.targets.get(from);
      // Of a mutual pair, the one with more links leads, as a family does its members.
      const lead = back && (from.targets.size - to.targets.size || to.index - from.index);
      if (!chosen.has(to) || lead! < 0) continue;
      const label = [roles, ...back ? [back] : []].map((names) => [...names].join(", "));
      arrows.push({ from, to, label: [...new Set(label)].join(" / "), isMutual: !!back });
    }
  }
  const contained = boxes.filter(({ parent }) => chosen.has(parent!));
  return { boxes, focus, contained, arrows, hidden };
}

/** The boxes down to a depth below the root, with the missing targets of their references. */
export function fromTop(boxes: readonly Box[], depth: number): View {
  const levels = new Map([[boxes[0], 0]]);
  for (const [box, level] of levels) {
    if (level < depth) { for (const child of box.children) levels.set(child, level + 1); }
  }
  const missing = [...levels.keys()].flatMap(({ targets }) => [...targets.keys()])
    .filter(({ isMissing }) => isMissing);
  return viewOf(new Set([...levels.keys(), ...missing]), undefined);
}

/** The boxes within so many lines of one, whichever way the lines point. */
export function around(focus: Box, depth: number): View {
  const steps = new Map([[focus, 0]]);
  for (const [box, step] of steps) {
    if (step >= depth) continue;
    const unlessCrowded = (others: Box[]): Box[] =>
      box === focus || others.length <= CROWD ? others : [];
    const { parent } = box;
    const isInCrowd = parent && !parent.parent && parent.children.length > CROWD;
    const near = [
      ...box.targets.keys(),
      ...unlessCrowded([...box.sources]),
      ...unlessCrowded(box.children),
      ...parent && !isInCrowd ? [parent] : [],
    ];
    for (const other of near) if (!steps.has(other)) steps.set(other, step + 1);
  }
  return viewOf(new Set(steps.keys()), focus);
}
