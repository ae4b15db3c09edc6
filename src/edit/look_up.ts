// From IDs to objects and back, and from objects to their places in the input.

import { keyOfText, rememberedIds } from "../model/identity.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { ATTRIBUTE, type Slot } from "../plan/slot.ts";
import type { XmlPosition } from "../syntax/error.ts";
import type { History } from "./history.ts";
import { sourceSlot } from "./read/anchors.ts";
import type { Recording } from "./record/recording.ts";
import { findAttribute } from "../document/markup.ts";
import { findSource, type SourceElement } from "../document/source_file.ts";

/** For each file and scope of IDs, the element of each key. */
type IdIndex = Map<Plan, Map<string, number>>[];

let indexes: WeakMap<Recording, IdIndex> | undefined;

function idAt(recording: Recording, element: number): string | undefined {
  const id = recording.id(element);
  // A hook may define an ID and never ask for it again.
  if (id !== undefined || !recording.plan(element).isHooked) return id;
  return rememberedIds().get(recording.object(element)!) ?? undefined;
}

function indexOf({ latest, lineage }: History): IdIndex {
  let index = (indexes ??= new WeakMap()).get(latest);
  if (index !== undefined) return index;
  indexes.set(latest, index = latest.roots.map(() => new Map()));
  latest.forEachObject((object, element) => {
    const { scope, id: slot } = latest.plan(element);
    const id = idAt(latest, element);
    if (id === undefined) return;
    const scopes = index[latest.fileOf(element)];
    const keys = scopes.get(scope) ?? scopes.set(scope, new Map()).get(scope)!;
    const key = keyOfText(slot?.codec, id) ?? id;
    const holder = keys.get(key);
    const yields = holder !== undefined && !lineage.duplicateIds.has(lineage.originalOf(object)) &&
      lineage.duplicateIds.has(lineage.originalOf(latest.object(holder)!));
    if (holder === undefined || yields) keys.set(key, element);
  });
  return index;
}

export function findById(
  history: History,
  file: number,
  target: PlanSet,
  id: string,
): object | undefined {
  const { latest } = history;
  const scopes = indexOf(history)[file];
  for (const { scope, id: slot } of target.family) {
    const element = scopes.get(scope)?.get(keyOfText(slot?.codec, id)!);
    if (element !== undefined && target.includes(latest.plan(element))) {
      return latest.object(element);
    }
  }
}

export function idOf({ latest }: History, object: object): string | undefined {
  const element = latest.elementOf(object);
  return element === undefined ? undefined : idAt(latest, element);
}

/** The first element of a field, or else as many of its wrappers as are there. */
function elementFor({ file, element }: SourceElement, plan: Plan, slot: Slot): number {
  const steps: Slot[] = [];
  for (let step: Slot | undefined = slot; step; step = step.wrapper) steps.unshift(step);
  for (const step of steps) {
    const content = step.wrapper?.content ?? plan.content;
    const child = file.index.children(element)
      .find((inner) => sourceSlot(content, { file, element: inner }) === step);
    if (child === undefined) break;
    element = child;
  }
  return element;
}

export function positionOf(
  { baseline, lineage }: History,
  object: object,
  key: string | undefined,
): XmlPosition | undefined {
  const { files } = lineage.sources;
  const original = lineage.originalOf(object);
  const source = findSource(files, original);
  if (source === undefined) return undefined;
  const { file } = source;
  const entry = key === undefined ? undefined : baseline.elementOf(original);
  const plan = entry === undefined ? undefined : baseline.plan(entry);
  const slot = plan?.slots.find((one) => one.key === key);
  if (slot === undefined) return file.position(source.element);
  const element = slot.kind === ATTRIBUTE ? source.element : elementFor(source, plan!, slot);
  const isFound = slot.kind === ATTRIBUTE || element !== source.element;
  const tag = slot.kind === ATTRIBUTE ? slot.tag : slot.carrier;
  const attribute = isFound && tag && findAttribute({ file, element }, tag);
  return attribute
    ? file.position(element, attribute.name, attribute.start)
    : file.position(element);
}
