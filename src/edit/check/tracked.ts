// What a save with `track` refuses, because it would put unknown content wrong.

import { refuse } from "../../document/source_file.ts";
import { commentsOf } from "../../document/splice/units.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { quote } from "../../syntax/display.ts";
import { isSameName, XML_URI } from "../../syntax/namespace.ts";
import { fullFormAt } from "../match/filled_references.ts";
import type { Matching, Successors } from "../match/matching.ts";
import { errorFor, type Unknown, unknownIn } from "./unknown_content.ts";

/** Refuses a choice among elements that differ in their unknown content or their comments. */
export function checkOpenChoices({ openChoices, origins: { baseline } }: Matching): void {
  const extrasOf = (entry: number): string => {
    const source = entry < 0 ? undefined : baseline.sourceOf(entry);
    const parts = source ? unknownIn(baseline, entry) : [];
    return parts.map(({ name, text }) => `${name.localName}=${text}\0`).join("") +
      (source ? commentsOf(source) : "");
  };
  for (const entries of openChoices.filter(({ length }) => length > 1)) {
    const extras = entries.map(extrasOf);
    if (new Set(extras).size < 2) continue;
    const source = baseline.sourceOf(entries[extras.findIndex(Boolean)])!;
    const name = quote(source.file.index.name(source.element).raw);
    const message =
      `Cannot tell which item of its list the element ${name} stands for now, and it ` +
      "has unknown content or a comment; give the items a model, so that each has an origin";
    refuse(source, message);
  }
}

/** Refuses to write a shared object in full over a reference that has unknown content of its own. */
export function checkFilledReferences(matching: Matching, successors: Successors): void {
  const { now, then, origins: { baseline } } = matching;
  for (let entry = 0; entry < then.length; entry++) {
    if (!then.isElement(entry) || then.object(entry)) continue;
    // Where its owner is written twice, the reference may stay in one and be filled in the other.
    const stays = successors.of(entry) >= 0;
    if (stays && !successors.repeated.has(then.parent(entry))) continue;
    const full = fullFormAt(matching, entry);
    if (full === undefined) continue;
    if (stays && now.children(now.parent(full)).some((at) => matching.partner(at) === entry)) {
      continue;
    }
    const own = unknownIn(baseline, entry);
    const kept = own.length > 0 ? unknownIn(baseline, matching.partner(full)) : [];
    const lost = own.find((part) =>
      !kept.some(({ name, text }) => isSameName(name, part.name) && text === part.text)
    );
    if (lost === undefined) continue;
    const message = `Cannot write the shared ${now.plan(full).name} in full in place of this ` +
      "reference, whose unknown content would be lost; remove that from the file, or keep the " +
      "object's first place";
    throw errorFor([[lost, message]], "not-editable");
  }
}

export function isId({ contained }: PlanSet, { attribute, name }: Unknown): boolean {
  return attribute !== undefined && (name.namespace === XML_URI && name.localName === "id" ||
    contained.some(({ id, shared, sharing }) =>
      [id?.carrier ?? id?.tag, sharing?.byPath ? undefined : shared?.id].some((tag) =>
        tag?.isAttribute && tag.localName === name.localName && tag.namespace === name.namespace
      )
    ));
}

/** Refuses to write an element twice if its unknown content has an ID. */
export function checkRepeatedIds({ now, origins }: Matching, successors: Successors): void {
  const { baseline } = origins;
  const parts = [...successors.repeated].flatMap((entry) => unknownIn(baseline, entry));
  const id = parts.find((part) =>
    successors.repeated.has(part.host) && isId(baseline.root, part) &&
    (!part.isKept || now.count(part.text) > baseline.recording.count(part.text))
  );
  if (id === undefined) return;
  const message =
    `Cannot write the ID ${quote(id.text)} again: it is in the unknown content of an ` +
    "element that two objects stand for; make one of them " +
    (origins.isTracked ? "a copy without $origin" : "with the function copy, and not the method");
  throw errorFor([[id, message]], "duplicate-id");
}
