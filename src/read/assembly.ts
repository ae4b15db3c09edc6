// Turns a finished frame into its object.

import { rememberedIds } from "../model/identity.ts";
import {
  ATTRIBUTE,
  CONSTANT,
  INVERSE,
  MIXED,
  OBJECT,
  OWN_TEXT,
  PARENT,
  REST,
  type Slot,
  WRAPPER,
} from "../model/slot.ts";
import { withArticle } from "../syntax/display.ts";
import { reasonOf } from "../syntax/error.ts";
import { showName } from "../syntax/namespace.ts";
import type { Tokenizer } from "../syntax/tokenizer.ts";
import { type Frame, MISSING } from "./frame.ts";
import { missingMessage, namesOf } from "./hints.ts";
import { type Issues, siteOf } from "./issues.ts";
import type { Linker } from "./linker.ts";
import { Link, type Registry } from "./registry.ts";
import type { ValueReader } from "./values.ts";

/** Sets an object's properties in the order of its fields, so that all of a model have one shape. */
export class Assembler {
  readonly #tokens: Tokenizer;
  readonly #issues: Issues;
  readonly #registry: Registry;
  readonly #linker: Linker;
  readonly #values: ValueReader;

  constructor(
    tokens: Tokenizer,
    issues: Issues,
    registry: Registry,
    linker: Linker,
    values: ValueReader,
  ) {
    this.#tokens = tokens;
    this.#issues = issues;
    this.#registry = registry;
    this.#linker = linker;
    this.#values = values;
  }

  /** Lets a hook see its object's parents. */
  setParents(frame: Frame): void {
    for (let i = 0; i < frame.plan.parents.length; i++) {
      const parent = frame.parents[i];
      if (parent === undefined || parent.plan.create !== undefined) continue;
      this.#set(
        frame.object as Record<string, unknown>,
        frame.plan.parents[i],
        parent.object,
      );
    }
  }

  /** Called on the element's end tag. */
  finish(frame: Frame): object {
    const { plan, values, index } = frame;
    const { slots } = plan;
    let object = frame.object as Record<string, unknown>;
    if (frame.keeper !== undefined) {
      values[plan.rest!.index] = frame.keeper.finish(values) ?? MISSING;
    }
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i];
      if (slot.kind === WRAPPER) continue;
      let value = values[i];
      if (value === MISSING) value = this.#whenMissing(frame, slot);
      else if (slot.isList && (value as unknown[]).length > 1) {
        // An array that grew by pushing has room to spare, which a copy lets go of.
        value = (value as unknown[]).slice();
      }
      if (
        slot.isLinked ? value !== undefined : frame.hasSharedLinks && hasSharedLink(slot, value)
      ) {
        this.#linker.defer(index, slot, value);
        // The key is set now, so that it keeps its place.
        if (plan.create === undefined) {
          this.#set(object, slot, Array.isArray(value) ? [] : undefined);
        } else if (Array.isArray(value)) object[slot.key] = [];
      } else if (value !== undefined) this.#set(object, slot, value);
      else if (
        plan.Class !== undefined && slot.kind < PARENT && !slot.isInherited &&
        object[slot.key] !== undefined
      ) {
        // What the document lacks must not come back from an initializer.
        this.#set(object, slot, undefined);
      }
    }
    if (plan.create !== undefined && this.#issues.count === frame.issuesBefore) {
      try {
        this.#registry.replace(index, object = plan.create(object) as Record<string, unknown>);
      } catch (cause) {
        this.#blame(`create ${withArticle(plan.name)}`, cause);
      }
    }
    if (frame.sharedId !== undefined) rememberedIds().set(object, frame.sharedId);
    else if (plan.id !== undefined && values[plan.id.index] === MISSING) {
      rememberedIds().set(object, null);
    }
    this.#linker.consider(object, plan);
    return object;
  }

  #set(object: Record<string, unknown>, { key }: Slot, value: unknown): void {
    try {
      object[key] = value;
    } catch (cause) {
      this.#blame(`set "${key}"`, cause);
    }
  }

  #whenMissing(frame: Frame, slot: Slot): unknown {
    const { kind } = slot;
    if (kind === PARENT) {
      const parent = frame.parents[frame.plan.parents.indexOf(slot)];
      if (parent === undefined) return undefined;
      // What `create` makes does not exist yet, and it need not use the values that it is given.
      if (parent.plan.create ?? frame.plan.create) {
        this.#linker.defer(frame.index, slot, parent.index);
      }
      return parent.plan.create === undefined ? parent.object : undefined;
    }
    if (kind === CONSTANT) return slot.parts.content;
    if (kind === INVERSE) return [];
    if (kind === REST) return undefined;
    const mayBeMissing = slot.isOptional || slot.fallback !== undefined;
    if (kind === OWN_TEXT && (frame.text !== "" || !mayBeMissing)) {
      return frame.values[slot.index] = this.#values.read(slot, frame.text, frame.index, -1);
    }
    if (frame.strays !== undefined && (mayBeMissing || slot.isList)) {
      this.#checkForgottenNamespace(frame, slot);
    }
    if (slot.isList) {
      const hasWrapper = slot.wrapper !== undefined && frame.values[slot.wrapper.index] === true;
      if (hasWrapper || !mayBeMissing) return [];
    }
    if (mayBeMissing) return slot.fallback?.();
    this.#issues.add(
      "missing-value",
      missingMessage(slot, frame.strays ?? []),
      siteOf(this.#tokens),
    );
  }

  /** A nested model does not inherit a namespace. Forgetting that must not look like an empty list. */
  #checkForgottenNamespace({ strays, keeper }: Frame, slot: Slot): void {
    const { uri } = this.#tokens.element;
    if (uri === "" || keeper !== undefined || slot.kind === ATTRIBUTE) return;
    for (const { localName, namespace } of namesOf(slot)) {
      const stray = namespace === "" &&
        strays!.find((name) => name.localName === localName && name.namespace === uri);
      if (!stray) continue;
      const message = `Cannot read the element ${
        showName(stray)
      }: "${slot.key}" expects it in no namespace; name its model with namespace()`;
      return this.#issues.addRecoverable("unknown-content", message, siteOf(this.#tokens));
    }
  }

  #blame(action: string, cause: unknown): void {
    this.#issues.add("hook", `Cannot ${action}: ${reasonOf(cause)}`, siteOf(this.#tokens), {
      cause,
    });
  }
}

function hasSharedLink({ kind, isList }: Slot, value: unknown): boolean {
  if (kind !== OBJECT && kind !== MIXED || value === undefined) return false;
  return isList ? (value as unknown[]).some((item) => item instanceof Link) : value instanceof Link;
}
