// Cuts a scene down to what is to be drawn.

import { groupBy } from "../../syntax/grouping.ts";
import type { Box, Scene } from "./scene.ts";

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
  /** With a focus: each box's steps from it, negative on its left. */
  readonly columns: ReadonlyMap<Box, number> | undefined;
}

/** A box that more than this many others share, such as a country, does not make them related. */
const CROWD = 12;
/** How many boxes read at a glance. */
const COMFORTABLE = 60;

function isInCrowd({ parent }: Box): boolean {
  return parent !== undefined && parent.children.length > CROWD;
}

function viewOf(chosen: ReadonlySet<Box>, focus?: Box, columns?: View["columns"]): View {
  const boxes = [...chosen].sort((a, b) => a.index - b.index);
  const order = (a: Box, b: Box): number =>
    (columns ? columns.get(a)! - columns.get(b)! : 0) || a.index - b.index;
  const arrows: Arrow[] = [];
  const hidden = new Map<Box, number>();
  for (const from of boxes) {
    hidden.set(from, from.children.filter((child) => !chosen.has(child)).length);
    for (const [to, roles] of from.targets) {
      const back = to === from ? undefined : to.targets.get(from);
      if (!chosen.has(to) || back && order(from, to) > 0) continue;
      const label = [roles, ...back ? [back] : []].map((names) => [...names].join(", "));
      arrows.push({ from, to, label: [...new Set(label)].join(" / "), isMutual: !!back });
    }
  }
  const contained = boxes.filter((box) =>
    chosen.has(box.parent!) && (!focus || box.parent === focus || !isInCrowd(box))
  );
  return { boxes, focus, contained, arrows, hidden, columns };
}

/** The boxes down to a depth below the root, with the missing targets of their references. */
export function fromTop({ boxes, topLevel }: Scene, depth: number): View {
  const tops = boxes.filter(({ parent, isMissing }) => !parent && !isMissing);
  const levels = new Map(tops.map((box) => [box, topLevel]));
  for (const [box, level] of levels) {
    if (level < depth) { for (const child of box.children) levels.set(child, level + 1); }
  }
  const missing = [...levels.keys()].flatMap(({ targets }) => [...targets.keys()])
    .filter(({ isMissing }) => isMissing);
  return viewOf(new Set([...levels.keys(), ...missing]));
}

function neighbours(box: Box, isFocus: boolean): Box[] {
  const unlessCrowded = (others: Box[]): Box[] => isFocus || others.length <= CROWD ? others : [];
  return [
    ...box.targets.keys(),
    ...unlessCrowded([...box.sources]),
    ...unlessCrowded(box.children),
    ...box.parent && !isInCrowd(box) ? [box.parent] : [],
  ];
}

/** Each box's steps from the focus, and the kind and role of the first box on the way to it. */
type Paths = Map<Box, { step: number; branch: string }>;

function explore(focus: Box, follows: (from: Box, to: Box, step: number) => boolean): Paths {
  const paths: Paths = new Map([[focus, { step: 0, branch: "" }]]);
  for (const [box, { step, branch }] of paths) {
    for (const other of neighbours(box, box === focus)) {
      if (paths.has(other) || !follows(box, other, step + 1)) continue;
      const [role] = focus.targets.get(other) ?? other.targets.get(focus) ?? [];
      paths.set(other, { step: step + 1, branch: branch || `${other.kind} ${role}` });
    }
  }
  return paths;
}

/** Shares the branches out between the two sides, which halves the picture's height. */
function columnsOf(paths: Paths): Map<Box, number> {
  const columns = new Map<Box, number>();
  const branches = [...groupBy(paths, ([, { branch }]) => branch).values()];
  let [left, right] = [0, 0];
  for (const branch of branches.sort((a, b) => b.length - a.length)) {
    // A line between the sides would have to pass the focus, so linked branches stay together.
    const pull = branch.flatMap(([box]) => [...box.targets.keys(), ...box.sources])
      .reduce((sum, other) => sum + Math.sign(columns.get(other) ?? 0), 0);
    const isLeft = pull === 0 || Math.abs(left - right) > 20 ? left < right : pull < 0;
    if (isLeft) left += branch.length;
    else right += branch.length;
    for (const [box, { step }] of branch) columns.set(box, isLeft ? -step : step);
  }
  return columns;
}

/**
 * The boxes within so many lines of one, whichever way the lines point. With no depth it takes two
 * steps, or as much of that as stays readable: first to go are second steps along one-way links.
 */
export function around(focus: Box, depth: number | undefined): View {
  const isMutual = (a: Box, b: Box): boolean => a.targets.has(b) && b.targets.has(a);
  let paths = explore(focus, (_from, _to, step) => step <= (depth ?? 2));
  if (depth === undefined && paths.size > COMFORTABLE) {
    paths = explore(focus, (from, to, step) => step === 1 || step === 2 && isMutual(from, to));
    if (paths.size > COMFORTABLE) paths = explore(focus, (_from, _to, step) => step === 1);
  }
  return viewOf(new Set(paths.keys()), focus, columnsOf(paths));
}
