// Stable IDs. A document is first written as a draft, which is the result if every object turns
// out to have an ID. Otherwise the draft has shown which IDs are free, and a final pass follows.

import type { WriteContext } from "../model/codec.ts";
import { canonicalId, type IdMemory, rememberedIds } from "../model/identity.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { trim } from "../syntax/characters.ts";
import { quote } from "../syntax/display.ts";
import type { XmlIssue } from "../syntax/error.ts";
import type { Locator } from "../syntax/locator.ts";
import type { Tag } from "../syntax/print/tag.ts";
import { withinScope } from "./scopes.ts";

/** Stands in for an ID in text that will be dropped. */
export const PLACEHOLDER = "id0";

/** One pass's account of which object has which ID. */
export interface IdAssigner {
  /** Whether this pass's text will be dropped, so that only its IDs and references matter. */
  readonly discardsOutput?: boolean;
  /** Enters an object that is being written in full. Gives its ID, if it is to have one. */
  contain(object: object, plan: Plan, own: string | undefined): string | undefined;
  /** Enters a hooked object that did not ask for its ID, but may have written its own. */
  mention(object: object, plan: Plan, own: string): void;
  /** Gives the ID for a reference from the element at hand, or from its attribute. */
  refer(
    object: object,
    plan: Plan,
    target: PlanSet,
    own: string | undefined,
    attribute?: string,
  ): string;
  /** Takes note of text that `orText` writes, and that must not be the ID of one of these models. */
  avoid?(target: PlanSet, id: string, attribute?: string): void;
  /** Whether the target of a reference from the element at hand is not in the document. */
  isOutside?(object: object, plan: Plan, target: PlanSet, own: string | undefined): boolean;
  /** Takes note of kept text, which may hold an ID that the model does not know of. */
  reserve(text: string): void;
  /** The references that would not read back. */
  dangling(): XmlIssue[];
}

/** Another of the files of `loadAll`, in which an object is written. */
export interface OtherFile {
  /** Its name as the referring file spells it, or `""` for a bare ID. */
  readonly file: string;
  /** Gives the object's ID there. */
  id(): string;
}

/** Follows the links of a loaded graph, which may point to objects that copies have replaced. */
export interface LinkObserver {
  /** The object that a link to this one means. */
  successorOf(object: object): object;
  /** The same, for a link that is about to be written. */
  follow(object: object, isByPath: boolean): object;
}

/** What a reference may ask of the document that is being written. */
export interface ReferenceContext extends WriteContext {
  readonly ids: IdAssigner;
  readonly emitter: Locator;
  /** The attribute that is being written. */
  readonly attribute: Tag | undefined;
  readonly links: LinkObserver | undefined;
  readonly elsewhere: ((object: object, target: PlanSet) => OtherFile | undefined) | undefined;
}

/** The ID that a reference's text gives. White space around it counts only under `normalize`. */
export function idInReference({ idCodecs }: PlanSet, text: string): string {
  const word = trim(text);
  return word !== text && idCodecs.some((codec) => codec?.parts.normalize) ? text : word;
}

/** Whether an object of this model can be written with no ID. */
export function isIdOptional({ id, hasIdAsShared }: Plan): boolean {
  return id !== undefined && id.isOptional && !hasIdAsShared;
}

/** The ID in an object's memory, if it suits the model; `null` if the object may go without. */
export function idIn(memory: IdMemory | undefined, plan: Plan): string | null | undefined {
  const id = memory?.id;
  if (id === null) return isIdOptional(plan) ? null : undefined;
  return id === undefined ? id : canonicalId(plan.id?.codec, id);
}

/** The ID that an object was read with or first given, if it suits the model. */
export function rememberedId(object: object, plan: Plan): string | null | undefined {
  return idIn(rememberedIds().find(object), plan);
}

/** For messages, such as `the person "ann"`. */
export function withId(name: string, id: string | null | undefined): string {
  return `the ${name}${id ? ` ${quote(id)}` : ""}`;
}

export function twiceMessage(plan: Plan, id: string | null | undefined): string {
  return `Cannot write ${withId(plan.name, id)} again: an object with ` +
    "an ID is contained in one place; use ref() in the others, or the option shared";
}

export function refuseTwice(locator: Locator, plan: Plan, id: string | undefined): never {
  locator.fail("contained-twice", twiceMessage(plan, id));
}

export function refuseDuplicate(locator: Locator, plan: Plan, id: string): never {
  const message = `Cannot use the ID ${quote(id)} again: another ${plan.scope.name} has it`;
  locator.fail("duplicate-id", message);
}

/** Why a reference would not read back. */
export type Fault = readonly [code: XmlIssue["code"], reason: string];

export function notWritten(target: PlanSet, isInDocument?: boolean, outside?: string): Fault {
  const where = isInDocument && withinScope(target) || " anywhere in the document";
  const hint = isInDocument
    ? ""
    : outside === "keep"
    ? ", and has no ID to keep"
    : outside
    ? ", and a required field, a hook or a lazy list cannot omit it"
    : "; add it, or give the option outside";
  return ["dangling-reference", `that object is not written with an ID${where}${hint}`];
}

export function referenceIssue(
  [code, reason]: Fault,
  target: PlanSet,
  id: string | undefined,
  path: string,
): XmlIssue {
  return { code, message: `Cannot refer to ${withId(target.name, id)}: ${reason}`, path };
}

/** For `orText`, whose text is the ID of an object of this model. */
export function textIssue(id: string, plan: Plan, path: string): XmlIssue {
  const message = `Cannot write text that would read as a link to ${withId(plan.name, id)}: ` +
    "give the object itself";
  return { code: "invalid-value", message, path };
}
