// Turns a finished frame into its object.

import { readConverted } from "../features/convert/read.ts";
import { rememberSharedId } from "../features/shared/read.ts";
import { Link } from "../identity/registry.ts";
import { rememberedIds } from "../model/identity.ts";
import { missingMessage, namesOf } from "../plan/messages.ts";
import {
  ATTRIBUTE,
  CONSTANT,
  MIXED,
  OBJECT,
  OWN_TEXT,
  PARENT,
  REST,
  type Slot,
  WRAPPER,
} from "../plan/slot.ts";
import { featureOf } from "../session/feature.ts";
import { GAP, isMissing, MISSING, type ReadFrame } from "../session/read_frame.ts";
import type { ReadSession } from "../session/read_session.ts";
import { trim } from "../syntax/characters.ts";
import { withArticle } from "../syntax/display.ts";
import { isStackOverflow, reasonOf } from "../syntax/error.ts";
import { showName } from "../syntax/namespace.ts";
import { siteOf } from "../syntax/parse/issues.ts";
import type { Plan } from "../plan/plan.ts";

type Properties = Record<string, unknown>;

/** Sets an object's properties in the order of its fields, so that all of a model have one shape. */
export class Assembler {
  readonly #session: ReadSession;

  constructor(session: ReadSession) {
    this.#session = session;
  }

  /** The object to fill, or the values for `create`; `undefined` if the constructor threw. */
  instantiate(plan: Plan): object | undefined {
    if (plan.Class === undefined || plan.create !== undefined) return {};
    try {
      return new plan.Class();
    } catch (cause) {
      if (isStackOverflow(cause)) throw cause;
      this.#blame(`create ${withArticle(plan.name)}`, cause);
    }
  }

  /** Lets a hook see its object's parents. */
  setParents(frame: ReadFrame): void {
    for (const slot of frame.plan.parents) {
      const parent = this.#whenMissing(frame, slot);
      if (parent !== undefined) this.#set(frame.object as Properties, slot, parent);
    }
  }

  /** Called on the element's end tag. */
  finish(frame: ReadFrame): object {
    const { linker, issues, registry } = this.#session;
    const { plan, values, index } = frame;
    const { slots } = plan;
    const { hasGaps } = this.#session.values;
    let object = frame.object as Properties;
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i];
      if (slot.kind === WRAPPER) continue;
      let value = hasGaps ? withoutGaps(slot, values[i]) : values[i];
      if (isMissing(value)) {
        // Most of a schema's fields are optional and absent.
        const isBare = frame.unknownNames === undefined && hasNoStandIn(slot);
        if (isBare && slot.isOptional) {
          if (plan.Class === undefined) continue;
          value = undefined;
        } else value = isBare && slot.isList ? [] : this.#whenMissing(frame, slot);
      } else if (slot.isList && (value as unknown[]).length > 1) {
        // An array that grew by pushing has room to spare, which a copy lets go of.
        value = (value as unknown[]).slice();
      }
      if (slot.conversion !== undefined && value !== undefined && slot.kind < REST) {
        value = readConverted(this.#session, frame, slot, value);
        // A plain object gets the key now, so that it keeps its place.
        if (value !== undefined || !plan.Class && !plan.create) this.#set(object, slot, value);
      } else if (
        slot.isLinked ? value !== undefined : frame.hasSharedLinks && hasSharedLink(slot, value)
      ) {
        value = linker.hold(index, slot, value);
        // The key is set now, so that it keeps its place.
        if (plan.create === undefined || value !== undefined) this.#set(object, slot, value);
      } else if (value !== undefined) this.#set(object, slot, value);
      else if (
        plan.Class !== undefined && slot.kind < PARENT && !slot.isInherited &&
        object[slot.key] !== undefined
      ) {
        // What the document lacks must not come back from an initializer.
        this.#set(object, slot, undefined);
      }
    }
    if (plan.create !== undefined && issues.count === frame.issuesBefore) {
      try {
        registry.replace(index, object = plan.create(object) as Properties);
      } catch (cause) {
        this.#blame(`create ${withArticle(plan.name)}`, cause);
      }
    }
    const id = plan.id && values[plan.id.index];
    if (typeof id === "symbol") rememberedIds().set(object, null);
    if (frame.sharedId !== undefined) rememberSharedId(frame, object);
    if (plan.hasLookAlike) rememberedIds().open(object).plan = plan;
    linker.consider(object, plan);
    return object;
  }

  #set(object: Properties, { key }: Slot, value: unknown): void {
    try {
      object[key] = value;
    } catch (cause) {
      this.#blame(`set "${key}"`, cause);
    }
  }

  /** The value of a slot in which nothing was stored. */
  #whenMissing(frame: ReadFrame, slot: Slot): unknown {
    const session = this.#session;
    const { kind } = slot;
    if (kind === CONSTANT) return slot.parts.content;
    if (kind >= REST) return featureOf(slot)!.derive!(session, frame, slot);
    const mayBeMissing = slot.isOptional || slot.fallback !== undefined;
    if (kind === OWN_TEXT && (!mayBeMissing || hasValue(slot, frame.text))) {
      const value = session.values.read(slot, frame.text ?? "", frame.index, -1);
      frame.values[slot.index] = value;
      if (value !== MISSING) return value === GAP ? undefined : value;
    }
    if (frame.unknownNames !== undefined && (mayBeMissing || slot.isList)) {
      this.#checkForgottenNamespace(frame, slot);
    }
    if (slot.isList) {
      const hasWrapper = slot.wrapper !== undefined && frame.values[slot.wrapper.index] === true;
      if (hasWrapper || !mayBeMissing) return [];
    }
    if (mayBeMissing) return slot.fallback?.();
    const message = missingMessage(slot, frame.unknownNames ?? []);
    session.issues.add("missing-value", message, siteOf(session.tokens));
  }

  /** A nested model does not inherit a namespace. Forgetting that must not look like an empty list. */
  #checkForgottenNamespace({ unknownNames, plan }: ReadFrame, slot: Slot): void {
    const { tokens, issues } = this.#session;
    const { uri } = tokens.element;
    if (uri === "" || plan.rest !== undefined || slot.kind === ATTRIBUTE) return;
    for (const { localName, namespace } of namesOf(slot)) {
      // A record takes any name.
      const found = namespace === "" &&
        unknownNames!.find((name) =>
          (name.localName === localName || localName === "*" && !slot.wrapper) &&
          name.namespace === uri
        );
      if (!found) continue;
      const message = `Cannot read the element ${
        showName(found)
      }: "${slot.key}" expects it in no namespace; name its model with namespace()`;
      return issues.addRecoverable("unknown-content", message, siteOf(tokens));
    }
  }

  #blame(action: string, cause: unknown): void {
    const { tokens, issues } = this.#session;
    issues.add("hook", `Cannot ${action}: ${reasonOf(cause)}`, siteOf(tokens), { cause });
  }
}

/** Whether nothing takes the place of a missing value: no text, default or empty list. */
function hasNoStandIn({ kind, fallback, wrapper }: Slot): boolean {
  return kind < WRAPPER && fallback === undefined && wrapper === undefined;
}

/** A value that could not be read is unset, and a list closes up over such items. */
function withoutGaps(slot: Slot, value: unknown): unknown {
  if (value === GAP) return undefined;
  return slot.isList && value !== MISSING
    ? (value as unknown[]).filter((item) => item !== GAP)
    : value;
}

/** Whether an optional text is there. Indentation is no value, but to a type that keeps white space. */
function hasValue({ codec }: Slot, text: string | undefined): boolean {
  if (text === undefined || trim(text) !== "") return text !== undefined;
  if (text !== "" && !/^(string|custom)$/.test(codec!.parts.type)) return false;
  return codec!.reads(text);
}

function hasSharedLink({ kind, isList }: Slot, value: unknown): boolean {
  if (kind !== OBJECT && kind !== MIXED || value === undefined) return false;
  return isList ? (value as unknown[]).some((item) => item instanceof Link) : value instanceof Link;
}
