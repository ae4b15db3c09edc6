// Stable IDs. A document is first written as a draft, which is the result if every object turns
// out to have an ID. Otherwise the draft has shown which IDs are free, and a final pass follows.

import type { Choice } from "../model/choice.ts";
import { canonicalId, rememberedIds } from "../model/identity.ts";
import type { Plan } from "../model/plan.ts";
import { quote } from "../syntax/display.ts";
import type { Emitter } from "../syntax/emitter.ts";
import type { XmlIssue } from "../syntax/error.ts";

/** One pass's account of which object has which ID. */
export interface Ledger {
  /** Enters an object that is being written in full. Gives its ID, if it is to have one. */
  contain(object: object, plan: Plan, own: string | undefined): string | undefined;
  /** Enters a hooked object that did not ask for its ID, but may have written its own. */
  mention(object: object, plan: Plan, own: string): void;
  /** Gives the ID for a reference from the element at hand, or from its attribute. */
  refer(
    object: object,
    plan: Plan,
    target: Choice,
    own: string | undefined,
    attribute?: string,
  ): string;
  /** Takes note of kept text, which may hold an ID that the model does not know of. */
  reserve(text: string): void;
  /** The references whose targets were not written. */
  dangling(): XmlIssue[];
}

/** The ID that an object was read with or first given, if it suits the model. */
export function rememberedId(object: object, plan: Plan): string | null | undefined {
  const id = rememberedIds().get(object);
  if (id === null) return plan.id?.isOptional && plan.shared === undefined ? null : undefined;
  return id === undefined ? id : canonicalId(plan.id?.codec, id);
}

export function refuseTwice(emitter: Emitter, plan: Plan, id: string | undefined): never {
  emitter.fail(
    "contained-twice",
    `Cannot write the ${plan.name}${
      id === undefined ? "" : ` ${quote(id)}`
    } again: an object with ` +
      "an ID is contained in one place; use ref() in the others, or the option shared",
  );
}

export function refuseDuplicate(emitter: Emitter, plan: Plan, id: string): never {
  emitter.fail(
    "duplicate-id",
    `Cannot use the ID ${quote(id)} again: another ${plan.scope.name} has it`,
  );
}

export function danglingIssue(target: Choice, id: string | undefined, path: string): XmlIssue {
  const message = `Cannot refer to the ${target.name}${id === undefined ? "" : ` ${quote(id)}`}: ` +
    "that object is not written with an ID anywhere in the document";
  return { code: "dangling-reference", message, path };
}
