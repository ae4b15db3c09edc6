// From IDs to objects and back, and from objects to their places in the input.

import { findAttribute } from "../document/markup.ts";
import type { SourceElement } from "../document/source_file.ts";
import { keyOfText } from "../model/identity.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { ATTRIBUTE, type Slot } from "../plan/slot.ts";
import type { XmlPosition } from "../syntax/error.ts";
import type { Editor } from "./editor.ts";
import { sourceSlot } from "./read/anchors.ts";
import type { Recording } from "./record/recording.ts";

/** For each file and scope of IDs, the element of each key. */
type IdIndex = Map<Plan, Map<string, number>>[];

let indexes: WeakMap<Recording, IdIndex> | undefined;

function indexOf({ latest, last, baseline }: Editor): IdIndex {
  let index = (indexes ??= new WeakMap()).get(latest);
  if (index !== undefined) return index;
  indexes.set(latest, index = latest.roots.map(() => new Map()));
  latest.forEachObject((object, element) => {
    const { scope, id: slot } = latest.plan(element);
    const id = latest.anyId(element);
    if (id === undefined) return;
    const scopes = index[latest.fileOf(element)];
    const keys = scopes.get(scope) ?? scopes.set(scope, new Map()).get(scope)!;
    const key = keyOfText(slot?.codec, id) ?? id;
    const holder = keys.get(key);
    const isDuplicate = (one: object) => baseline.duplicateIds.has(last.identityOf(one));
    const yields = holder !== undefined && !isDuplicate(object) &&
      isDuplicate(latest.object(holder)!);
    if (holder === undefined || yields) keys.set(key, element);
  });
  return index;
}

export function findById(
  editor: Editor,
  file: number,
  target: PlanSet,
  id: string,
): object | undefined {
  const { latest } = editor;
  const scopes = indexOf(editor)[file];
  for (const { scope, id: slot } of target.family) {
    const element = scopes.get(scope)?.get(keyOfText(slot?.codec, id)!);
    if (element !== undefined && target.includes(latest.plan(element))) {
      return latest.object(element);
    }
  }
}

export function idOf({ latest, last }: Editor, object: object): string | undefined {
  const element = latest.elementOf(object) ??
    (last.isTracked ? latest.elementOf(last.holderOf(last.identityOf(object))!) : undefined);
  return element === undefined ? undefined : latest.anyId(element);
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
  { baseline: { sources, recording }, last }: Editor,
  object: object,
  key: string | undefined,
): XmlPosition | undefined {
  const source = sources.find(last.identityOf(object));
  if (source === undefined) return undefined;
  const { file } = source;
  const entry = key === undefined ? undefined : last.entryOf(object);
  const plan = entry === undefined ? undefined : recording.plan(entry);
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
