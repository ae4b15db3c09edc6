// Writes back what a `rest()` field kept.

import type { Plan } from "../../plan/plan.ts";
import type { PlanSet } from "../../plan/plan_set.ts";
import { MIXED, OWN_TEXT, REST, type Slot, WRAPPER } from "../../plan/slot.ts";
import type { RestWriter, WrapperState } from "../../session/feature.ts";
import type { WriteSession } from "../../session/write_session.ts";
import { describe } from "../../syntax/display.ts";
import type { Binding } from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import { isBlank, isCharacterData, type XmlNode } from "../../tree/nodes.ts";
import { checkUnclaimed, writeUntyped } from "../mixed/untyped.ts";
import { type AttributeRules, bindingsFor, saysNil, writeKeptAttributes } from "./attributes.ts";
import { fieldKey, insideKeys, itemKey, sourcesByKey, sourcesOf } from "./keys.ts";
import {
  nodesByStep,
  positionsInList,
  positionsInText,
  type Scheduled,
  START_STEP,
} from "./schedule.ts";
import type { Layout, Place, Rest } from "./types.ts";

/** The element that kept content goes back into. */
export interface Target extends AttributeRules {
  readonly content: Plan["content"] | undefined;
  /** The field that takes the element's text, and perhaps its untyped children. */
  readonly text: Slot | undefined;
  readonly steps: readonly Slot[];
  /** The step at which nodes without a place go. */
  readonly home: number;
  /** Is told of each field's items, and says when an element with a field's name is kept. */
  readonly order?: { pass(slot: Slot): void; keeps(slot: Slot): boolean };
}

function isNamed(tag: Tag | undefined, localName: string, uri: string): boolean {
  return tag?.localName === localName && tag.namespace === uri;
}

/** Whether the steps write nothing of the object. */
function isEmpty(steps: readonly Slot[], object: object): boolean {
  return steps.every((slot) => {
    if (slot.kind === WRAPPER) return isEmpty(slot.content!.steps, object);
    const value = slot.kind === REST ? undefined : slot.valueIn(object);
    if (value === undefined) return !slot.spellsUndefined || slot.isList;
    return slot.isList ? (value as unknown[]).length === 0 : slot.kind === OWN_TEXT && value === "";
  });
}

/** Whether the kept children could stand in a nil element. */
function onlyRemarks({ children }: Rest): boolean {
  return children.every((node) =>
    node?.type !== "element" && (!isCharacterData(node) || isBlank(node))
  );
}

/** The writer for an object's element, if it has kept content. */
export function restOfObject(
  session: WriteSession,
  object: object,
  plan: Plan,
  planSet: PlanSet,
  slot: Slot | undefined,
  changes?: Partial<Target>,
): RestWriter | undefined {
  const rest = plan.rest!.valueIn(object) as Rest | undefined;
  if (rest === undefined || rest === null) return undefined;
  const { content, shared } = plan;
  const readsType = planSet.only === undefined && (slot?.tag || plan.spec.derived.length > 0);
  return new KeptContent(session, object, rest, {
    content,
    text: plan.text,
    steps: content.steps,
    home: plan.rest!.step,
    allowsNil: (isNil) =>
      !isNil || !slot?.isNullable && isEmpty(content.steps, object) && onlyRemarks(rest),
    allowsType: (localName) => !readsType || localName === plan.name,
    claims: (localName, uri) =>
      plan.attributeTable.get(localName, uri) !== undefined ||
      isNamed(slot?.keyAttribute, localName, uri) ||
      isNamed(shared?.id, localName, uri) || isNamed(shared?.ref, localName, uri),
    ...changes,
  });
}

/** One element's kept content, handed out as the walk passes its places. */
class KeptContent implements RestWriter {
  readonly #session: WriteSession;
  readonly #object: object;
  readonly #rest: Rest;
  readonly #layout: Layout;
  readonly #target: Target;
  readonly #byStep: Map<number, Scheduled[]>;
  /** The nodes of the step at hand that are still to write, the next one last. */
  #due: { node: XmlNode; position: number }[] = [];
  /** The name in `inside` of each item of the list at hand, and the item at hand. */
  #insideKeys: (string | undefined)[] = [];
  #item = 0;
  #step: Slot | undefined = undefined;

  constructor(session: WriteSession, object: object, rest: Rest, target: Target) {
    if (Object(rest.attributes) !== rest.attributes || !Array.isArray(rest.children)) {
      const message = `Cannot write ${
        describe(rest)
      } as kept content: expected attributes and children`;
      session.emitter.fail("invalid-value", message);
    }
    this.#session = session;
    this.#object = object;
    this.#rest = rest;
    this.#layout = rest.layout as Layout ?? {};
    this.#target = target;
    this.#byStep = nodesByStep(rest.children, this.#layout.places, target.steps, target.home);
    this.#schedule(START_STEP, () => 0);
  }

  bindings(): Binding[] {
    return bindingsFor(this.#session.emitter, this.#rest.attributes);
  }

  writeAttributes(hasType = false): void {
    const { emitter, ids } = this.#session;
    const { attributes, children } = this.#rest;
    const rules = hasType ? { ...this.#target, allowsType: () => false } : this.#target;
    writeKeptAttributes(emitter, attributes, rules);
    for (const value of Object.values(attributes)) ids.reserve(value);
    if (children.some(isCharacterData)) emitter.keepVerbatim();
  }

  needsWholeList({ key }: Slot): boolean {
    const { items } = this.#layout;
    return items !== undefined && Object.hasOwn(items, key);
  }

  beginStep(slot: Slot, items?: unknown): void {
    this.#writeUpTo(Infinity);
    this.#insideKeys = [];
    this.#item = 0;
    this.#step = slot;
    if (slot.kind === OWN_TEXT) return this.#schedule(slot.step, ({ item }) => item!);
    if (!slot.isList || !Array.isArray(items) || !this.needsWholeList(slot) && !this.#rest.inside) {
      return this.#schedule(slot.step, ({ isAfter }) => isAfter ? Infinity : -1);
    }
    const keys = items.map((item) => itemKey(slot, item));
    // Content that a program has put into `inside` itself goes by the items' keys as they are now.
    const before = this.needsWholeList(slot) ? this.#layout.items![slot.key] : keys;
    const sources = slot.isKeyed
      ? sourcesByKey(before, keys)
      : sourcesOf(before, before, items, keys, !!slot.codec?.parts.link);
    const names = insideKeys(slot.key, before);
    this.#insideKeys = sources.map((source) => names[source]);
    this.#schedule(slot.step, positionsInList(sources, before.length));
  }

  beginItem(index: number): void {
    this.#item = index;
    this.#writeUpTo(2 * index);
    this.#target.order?.pass(this.#step!);
  }

  writeText(text: string, write: (piece: string) => void): void {
    const { key } = this.#target.text!;
    const offsetOf = positionsInText(this.#layout.items?.[key]?.[0] ?? "", text);
    let from = 0;
    for (let next; (next = this.#due.at(-1)) && next.position !== Infinity;) {
      const offset = Math.max(from, offsetOf({ node: "", item: next.position }));
      if (offset > from) write(text.slice(from, offset));
      from = offset;
      this.#writeUpTo(next.position);
    }
    if (from < text.length || text === "") write(text.slice(from));
  }

  insideValue(slot: Slot, isNil: boolean): RestWriter | undefined {
    const rest = this.#inside(slot.isList ? this.#insideKeys[this.#item] : slot.key);
    if (rest === undefined) return undefined;
    // A nil element cannot hold the elements and text that stood in its value's element.
    const kept = isNil && !onlyRemarks(rest)
      ? { ...rest, children: rest.children.filter(({ type }) => type === "comment") }
      : rest;
    const text = slot.carrier ? undefined : slot.ownText;
    return new KeptContent(this.#session, this.#object, kept, {
      content: undefined,
      text,
      steps: text ? [text] : [],
      home: Infinity,
      allowsNil: (saysNil) => !isNil && !saysNil,
      allowsType: () => true,
      claims: (localName, uri) =>
        !isNil && isNamed(slot.carrier, localName, uri) ||
        isNamed(slot.keyAttribute, localName, uri),
    });
  }

  insideWrapper(slot: Slot, state: WrapperState): RestWriter | undefined {
    const rest = this.#inside(fieldKey(slot, this.#target.steps));
    if (rest === undefined) return undefined;
    const content = slot.content!;
    // Only a nil wrapper reads as no list at all, and only one that is not reads as an empty list.
    const isNil = saysNil(rest.attributes) && onlyRemarks(rest) && (state !== "needed" ||
      isEmpty(content.steps, this.#object) &&
        content.steps.every((list) => list.isList && !list.isOptional && !list.fallback));
    // A missing list minds only the wrapper right around it.
    const hasMissingList = state === "absent" &&
      content.steps.some((list) => list.isList && list.valueIn(this.#object) === undefined);
    if (hasMissingList && !isNil) return undefined;
    return new KeptContent(this.#session, this.#object, rest, {
      content,
      text: undefined,
      steps: content.steps,
      home: Infinity,
      allowsNil: (saysNil) => !saysNil || isNil,
      allowsType: () => true,
      claims: () => false,
    });
  }

  end(): void {
    this.#writeUpTo(Infinity);
    this.#schedule(Infinity, () => 0);
    this.#writeUpTo(Infinity);
  }

  #inside(key: string | undefined): Rest | undefined {
    const { inside } = this.#rest;
    return inside && key !== undefined && Object.hasOwn(inside, key) ? inside[key] : undefined;
  }

  #schedule(step: number, positionOf: (place: Place) => number): void {
    this.#due = (this.#byStep.get(step) ?? []).map(({ node, place }) => ({
      node,
      position: place?.item === undefined ? Infinity : positionOf(place),
    })).sort((a, b) => a.position === b.position ? 0 : a.position - b.position).reverse();
  }

  #writeUpTo(position: number): void {
    const due = this.#due;
    while (due.length > 0 && due[due.length - 1].position <= position) this.#write(due.pop()!.node);
  }

  #write(node: XmlNode): void {
    const { content, text, order } = this.#target;
    if (content) checkUnclaimed(this.#session, node, content, order);
    const takesElements = !content || text?.kind === MIXED && text.planSet === undefined;
    const isElement = node?.type === "element";
    if (text && (isCharacterData(node) || isElement && takesElements || text.builtIn)) {
      const what = isCharacterData(node) ? "text" : isElement ? "an element" : "a comment";
      const message = `Cannot keep ${what} here: the field "${text.key}" would read it`;
      this.#session.emitter.fail("invalid-value", message);
    }
    writeUntyped(this.#session, node);
  }
}
