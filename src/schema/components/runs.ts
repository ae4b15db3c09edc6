// Flattens a content model into runs. Each run becomes one field, and writing the fields in turn
// gives an order that the schema allows. Where only the document knows the order, the elements
// share one run, which is a list.

import type { ElementDeclaration } from "./components.ts";
import { keyOf } from "./definitions.ts";

export interface Run {
  /** The elements that may stand here, each name once. */
  readonly elements: readonly ElementDeclaration[];
  readonly isRequired: boolean;
  readonly isList: boolean;
  /** Whether elements of other names may stand here too. */
  readonly isOpen?: boolean;
  /** The name of the element, substitution group or model group, if it is just that. */
  readonly label?: string;
  /** Whether the label is a model group's, which no document shows. */
  readonly isGroup?: boolean;
  readonly doc?: string;
  /** How many elements a list may have, if one particle says so. */
  readonly counts?: readonly [least: number, most: number];
}

export const WILDCARD: Run = { elements: [], isRequired: false, isList: true, isOpen: true };

export function namesIn({ elements }: Run): string[] {
  return elements.map(({ name }) => keyOf(name));
}

function isAlike(a: Run, b: Run): boolean {
  return a.elements.length === b.elements.length && `${namesIn(a)}` === `${namesIn(b)}`;
}

/** Elements of one name have one type, but some may also be nil or empty. */
function permissivenessOf(element: ElementDeclaration | undefined): number {
  if (element === undefined) return -1;
  const { node } = element;
  return node.isSet("nillable")
    ? 2
    : Number((node.get("default") ?? node.get("fixed")) !== undefined);
}

/** One list for all that the runs hold. */
export function merge(runs: readonly Run[]): Run {
  const byName = new Map<string, ElementDeclaration>();
  for (const element of runs.flatMap(({ elements }) => elements)) {
    const key = keyOf(element.name);
    if (permissivenessOf(element) > permissivenessOf(byName.get(key))) byName.set(key, element);
  }
  const whole = runs.find(({ elements }) => elements.length === byName.size);
  return {
    elements: [...byName.values()],
    isRequired: false,
    isList: true,
    isOpen: runs.some(({ isOpen }) => isOpen),
    label: whole?.label,
    isGroup: whole?.isGroup,
    doc: whole?.doc,
    counts: undefined,
  };
}

/** A name can belong to one field only, so all from its first run to its last become one. */
export function sequence(parts: readonly (readonly Run[])[]): Run[] {
  const runs = parts.flat();
  const last = new Map(runs.flatMap((run, i) => namesIn(run).map((name) => [name, i])));
  const result: Run[] = [];
  for (let start = 0, end = 0, i = 0; i < runs.length; i++) {
    end = namesIn(runs[i]).reduce(
      (most, name) => Math.max(most, last.get(name)!),
      Math.max(end, i),
    );
    if (i < end) continue;
    const run = start === i ? runs[i] : merge(runs.slice(start, i + 1));
    if (run.elements.length > 0 || result.at(-1)?.elements.length !== 0) result.push(run);
    start = i + 1;
  }
  return result;
}

function asOptional(run: Run): Run {
  return { ...run, isRequired: false, counts: run.counts && [0, run.counts[1]] };
}

type Branches = readonly (readonly Run[])[];

/** Each run of the branches once, in an order that they all agree with, if there is one. */
function commonOrder(branches: Branches): Run[] | undefined {
  let left = branches.map((branch) => branch.filter(({ elements }) => elements.length > 0));
  const order: Run[] = [];
  while ((left = left.filter(({ length }) => length > 0)).length > 0) {
    const next = left.map(([first]) => first).find((run) =>
      left.every((branch) => branch.findLastIndex((other) => isAlike(other, run)) <= 0)
    );
    if (next === undefined) return undefined;
    order.push(next);
    left = left.map((branch) => isAlike(branch[0], next) ? branch.slice(1) : branch);
  }
  return order;
}

/** Lines the branches up, so that an element that several have in the same order stays one field. */
export function choice(branches: Branches): Run[] {
  return alignedTo([], branches);
}

/** The same, but the order of two elements is left open until some branch has both. */
export function closeChoice(branches: Branches): Run[] {
  const plain = choice(branches);
  const order = commonOrder(branches) ?? [];
  const isMerged = plain.filter(({ elements }) => elements.length > 0).length < order.length;
  return isMerged ? alignedTo(order, branches) : plain;
}

function alignedTo(order: readonly Run[], branches: Branches): Run[] {
  const aligned = order.map((run) => ({ run, requiredBy: 0 }));
  for (const branch of branches) {
    let waiting: typeof aligned = [];
    let from = 0;
    for (const run of branch) {
      const at = run.elements.length === 0
        ? -1
        : aligned.findIndex((other, i) => i >= from && isAlike(other.run, run));
      if (at < 0) {
        waiting.push({ run, requiredBy: Number(run.isRequired) });
        continue;
      }
      const same = aligned[at];
      same.run = { ...same.run, ...merge([same.run, run]), isList: same.run.isList || run.isList };
      same.requiredBy += Number(run.isRequired);
      aligned.splice(at, 0, ...waiting);
      from = at + waiting.length + 1;
      waiting = [];
    }
    aligned.push(...waiting);
  }
  return sequence([
    aligned.map(({ run, requiredBy }) =>
      branches.length === 1
        ? run
        : { ...asOptional(run), isRequired: requiredBy === branches.length }
    ),
  ]);
}

/** Applies `minOccurs` and `maxOccurs`. */
export function occurring(
  runs: readonly Run[],
  least: number,
  most: number,
  group: string | undefined,
): readonly Run[] {
  if (most === 1 || runs.length === 0) {
    return least > 0 ? runs : runs.map(asOptional);
  }
  const list = merge(runs);
  const isCounted = runs.length === 1 && runs[0].isRequired && !runs[0].isList;
  const name = list.label === undefined ? { label: group, isGroup: group !== undefined } : {};
  return [{ ...list, ...name, counts: isCounted ? [least, most] : undefined }];
}
