import { aliasModel, hasAlias, standInFor } from "../features/shared/aliases.ts";
import { containersOf, isContainer } from "../graph/containers.ts";
import type { PropertyEmitter } from "../graph/property_paths.ts";
import { runTask, type Task } from "../graph/tasks.ts";
import { isUntyped, reserveUntyped } from "../graph/untyped_ids.ts";
import { type Frame, GraphWalk, type LinkParts, OMITTED } from "../graph/walk.ts";
import type { DraftIds } from "../identity/draft_ids.ts";
import type { IdAssigner } from "../identity/id_assigner.ts";
import { ownId } from "../identity/own_id.ts";
import { expected } from "../model/codec.ts";
import { rememberedIds } from "../model/identity.ts";
import { ORIGIN_KEY, originOf } from "../model/origin.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { CONSTANT, MIXED, PARENT, REST, type Slot, WRAPPER } from "../plan/slot.ts";
import { describe } from "../syntax/display.ts";
import { isStackOverflow, reasonOf, XmlError } from "../syntax/error.ts";
import type { XmlNode } from "../tree/nodes.ts";
import { checkMissing } from "../write/leaves.ts";
import { jsonKey, type JsonObject, type JsonValue } from "./form.ts";
import { planOfData, typeNameOf } from "./subtypes.ts";
import { copyRest, type Cursor, nodeToJson } from "./untyped.ts";
import { checkedKey, checkedText, valueToJson } from "./values.ts";
import { HookedWriter } from "./write_hooked.ts";
import { idToJson, LinkWriter } from "./write_links.ts";

/** Follows untyped content, and refuses a part inside itself. */
function cursorOver(emitter: PropertyEmitter): Cursor {
  const open = new Set<object>();
  return {
    get node(): number {
      return emitter.node;
    },
    enterKey: (parent, key) => emitter.enterKey(parent, key),
    moveTo: (node) => emitter.moveTo(node),
    descend(part) {
      if (open.has(part)) emitter.fail("cycle", "Cannot write an element inside itself");
      open.add(part);
    },
    ascend: (part) => open.delete(part),
  };
}

/** One pass over a graph, which makes its JSON form. */
export class JsonWriter {
  readonly links: LinkWriter;
  readonly #walk: GraphWalk;
  readonly #hooked = new HookedWriter();
  readonly #cursor: Cursor;
  /** What features have worked out about the graph, for both passes. */
  readonly #results: Map<unknown, unknown>;

  constructor(emitter: PropertyEmitter, ids: IdAssigner, draft: DraftIds, earlier?: JsonWriter) {
    this.#walk = new GraphWalk(emitter, ids, draft, this.#hooked);
    this.#results = earlier ? earlier.#results : new Map();
    this.#hooked.attach(this.#walk, draft, this.#results);
    this.#cursor = cursorOver(emitter);
    this.links = new LinkWriter(this.#walk, this.#hooked.objects, earlier?.links);
  }

  /** Among text, a string cannot stand for a hooked object. */
  *object(planSet: PlanSet, value: unknown, isAmongText = false): Task<JsonValue> {
    const walk = this.#walk;
    const { emitter } = walk;
    const object = value as object;
    const plan = walk.planOf(planSet, value);
    if (walk.isRepeat(object, plan)) return this.links.repeat(planSet, object, plan);
    if (plan.isHooked) {
      this.links.places.all.push({ object, plan, node: emitter.node });
      const xml = this.#hooked.write(planSet, object);
      return isAmongText ? { $xml: xml } : xml;
    }
    const frame = walk.open(object, plan);
    this.links.places.all.push(frame);
    const json = this.#typed(planSet, frame, this.#values(frame));
    for (const slot of containersOf(plan)) {
      const key = jsonKey(slot.key);
      const held = this.#enterField(slot);
      if (held === undefined) delete json[key];
      else if (slot.isList) json[key] = yield* this.#objects(slot, held);
      else if (held !== null || !slot.isNullable) {
        json[key] = (yield this.object(slot.planSet!, held)) as JsonValue;
      }
    }
    walk.close();
    return json;
  }

  *#objects(slot: Slot, list: unknown): Task<JsonValue> {
    const walk = this.#walk;
    const { node } = walk.emitter;
    const items = walk.itemsOf(list);
    const isMixed = slot.kind === MIXED;
    const json: unknown[] = [];
    for (let i = 0; i < items.length; i++) {
      let item = walk.enterItem(slot, node, items, i);
      if (isMixed && typeof item === "string") this.#checked(item, checkedText);
      else if (item !== null || !slot.isNullable) {
        item = yield this.object(slot.planSet!, item, isMixed);
      }
      json.push(slot.isKeyed ? [(items[i] as [string])[0], item] : item);
    }
    return this.#collection(slot, node, json);
  }

  /** A list's items as they are, or a record's pairs as an object. */
  #collection(slot: Slot, node: number, items: unknown[]): JsonValue {
    if (!slot.isKeyed) return items as JsonValue[];
    const { emitter, frame } = this.#walk;
    emitter.moveTo(node);
    for (const [key] of items as [string][]) {
      this.#checked(key, () => checkedKey(frame!.plan, slot, key));
    }
    return Object.fromEntries(items as [string, JsonValue][]);
  }

  /** Adds `$type`, unless the object reads as its model without. */
  #typed(planSet: PlanSet, { plan, node }: Frame, json: JsonObject): JsonObject {
    if (planSet.only !== undefined || planOfData(planSet, json) === plan) return json;
    const typed = { $type: typeNameOf(planSet, plan), ...json };
    if (planOfData(planSet, typed) === plan) return typed;
    const { emitter } = this.#walk;
    emitter.moveTo(node);
    const reason = "another model here has its name, and no constant tells them apart";
    return emitter.fail("wrong-type", `Cannot write the ${plan.name}: ${reason}`);
  }

  /** All but the contained objects, whose keys are only given their places. */
  #values(frame: Frame): JsonObject {
    const { object, plan } = frame;
    const walk = this.#walk;
    const json: JsonObject = {};
    const origin = originOf(object);
    if (origin !== undefined && !plan.fields.has(ORIGIN_KEY)) json[ORIGIN_KEY] = origin;
    const id = walk.identify();
    if (hasAlias(plan)) json.$id = this.#alias(frame);
    else if (id !== undefined && plan.id === undefined) json.$id = id;
    for (const slot of plan.slots) {
      const { kind } = slot;
      let value: unknown;
      if (kind === CONSTANT) value = slot.parts.content;
      else if (kind === WRAPPER || kind >= PARENT) continue;
      else if (isContainer(slot)) value = null;
      else if (!slot.isId) value = this.#field(slot);
      else if (id === undefined) continue;
      else if (ownId(object, plan, walk.emitter) === undefined) value = idToJson(id, plan);
      else value = this.#field(slot);
      if (value !== undefined) json[jsonKey(slot.key)] = value as JsonValue;
    }
    return json;
  }

  /** The second ID of a shared object that also has a key. A new one is that key. */
  #alias({ object, plan }: Frame): string {
    const { emitter, session } = this.#walk;
    const standIn = standInFor(object);
    const key = ownId(object, plan, emitter);
    if (key !== undefined) rememberedIds().open(standIn).id ??= key.trim();
    return session.ids.contain(standIn, aliasModel().only!, undefined)!;
  }

  /** Moves to a field, and gives its value. Refuses a required one that has none. */
  #enterField(slot: Slot): unknown {
    const walk = this.#walk;
    const value = walk.enterField(slot);
    if (slot.kind === REST) return value ?? undefined;
    if (value !== undefined || slot.spellsUndefined && !slot.isList) return value;
    return checkMissing(walk.session, walk.frame!.plan, slot);
  }

  #field(slot: Slot): unknown {
    const walk = this.#walk;
    const value = this.#enterField(slot);
    if (value === undefined) return value;
    if (isUntyped(slot)) reserveUntyped(walk.session.ids, value);
    if (slot.parts.kind === "innerXml") return slot.builtIn!.read(value);
    if (slot.isList) {
      const { node } = walk.emitter;
      return this.#collection(
        slot,
        node,
        walk.mapItems(slot, value, (one) => this.#item(slot, one)),
      );
    }
    const json = this.#item(slot, value);
    return json === OMITTED ? undefined : json;
  }

  #item(slot: Slot, value: unknown): unknown {
    if (value === null && slot.isNullable) return null;
    if (slot.isLinked) {
      return this.#walk.mapLinks(slot, value, (item, link) => this.#link(slot, item, link));
    }
    if (slot.codec) return this.#checked(value, () => valueToJson(slot.codec!, value));
    return this.#checked(value, () => {
      if (slot.kind === REST) return runTask(copyRest(this.#cursor, value, true));
      if (typeof value === "string") return checkedText(value);
      if ((value as XmlNode)?.type !== "element") expected("text or an element");
      return runTask(nodeToJson(this.#cursor, value as XmlNode));
    });
  }

  #link(slot: Slot, item: unknown, link: LinkParts): unknown {
    if (link.orText && typeof item === "string") return this.#checked(item, checkedText);
    if (item !== undefined || link.none === undefined) {
      return this.links.reference(slot, item, link);
    }
    // Where `null` means nil, "no reference" needs another form.
    return slot.isNullable && slot.spellsUndefined ? { $ref: null } : null;
  }

  /** Gives a place to what the conversion of a value throws. */
  #checked(value: unknown, convert: (value: unknown) => unknown): unknown {
    const { emitter } = this.#walk;
    try {
      return convert(value);
    } catch (cause) {
      if (cause instanceof XmlError && cause === emitter.lastError) throw cause;
      if (isStackOverflow(cause)) throw cause;
      const message = `Cannot write ${describe(value)}: ${reasonOf(cause)}`;
      emitter.fail("invalid-value", message, "", { cause });
    }
  }
}
