import { hasAlias } from "../features/shared/aliases.ts";
import { isContainer } from "../graph/containers.ts";
import { DROPPED, type Edge, type GraphLink, type GraphNode, linkPartsOf } from "../graph/edges.ts";
import { refuseList } from "../graph/graph_index.ts";
import type { GraphIds } from "../graph/ids.ts";
import { errorAt, type Place, placeIn, PropertyLocator } from "../graph/places.ts";
import { holdsId } from "../identity/own_id.ts";
import { expected } from "../model/codec.ts";
import { ORIGIN_KEY, originOf } from "../model/origin.ts";
import { CONSTANT, PARENT, REST, type Slot, WRAPPER } from "../plan/slot.ts";
import { define } from "../syntax/define.ts";
import { describe } from "../syntax/display.ts";
import { isStackOverflow, reasonOf, XmlError } from "../syntax/error.ts";
import type { XmlNode } from "../tree/nodes.ts";
import { undefinedMessage } from "../write/leaves.ts";
import { jsonKey, type JsonObject, type JsonValue } from "./form.ts";
import { planOfData, typeNameOf } from "./subtypes.ts";
import { runTask } from "./tasks.ts";
import { copyRest, type Cursor, nodeToJson } from "./untyped.ts";
import { checkedKey, checkedText, valueToJson } from "./values.ts";
import { HookedWriter } from "./write_hooked.ts";
import { idToJson, LinkWriter } from "./write_links.ts";

/** Follows untyped content, and refuses a part inside itself. */
function cursorOver(locator: PropertyLocator): Cursor {
  const open = new Set<object>();
  return {
    get node(): number {
      return locator.node;
    },
    enterKey: (parent, key) => locator.at = placeIn(locator.placeOf(parent), key),
    moveTo: (node) => locator.at = locator.placeOf(node),
    descend(part) {
      if (open.has(part)) locator.fail("cycle", "Cannot write an element inside itself");
      open.add(part);
    },
    ascend: (part) => open.delete(part),
  };
}

/** Makes the JSON form of an index, object by object. */
export class JsonWriter {
  readonly #ids: GraphIds;
  readonly #links: LinkWriter;
  readonly #locator: PropertyLocator = new PropertyLocator();
  readonly #cursor: Cursor = cursorOver(this.#locator);
  /** By their numbers, the nodes that have been written. */
  readonly #written: JsonValue[] = [];
  #xml: HookedWriter | undefined = undefined;
  /** The links of the field at hand, and the next of them. */
  #edges: readonly Edge[] = [];
  #nextEdge = 0;

  constructor(ids: GraphIds) {
    this.#ids = ids;
    this.#links = new LinkWriter(ids);
  }

  write(): JsonValue {
    const [ids, links] = [this.#ids, this.#links];
    links.check();
    ids.name();
    for (const node of ids.index.nodes) {
      this.#written.push(links.isXml(node.outer) ? null : this.#put(node, this.#object(node)));
    }
    for (const link of ids.index.links) {
      if (link.kind !== "place" || links.isXml(link.from)) continue;
      if (!link.isByPath) this.#hooked.checkScope(link, links.among(link));
      this.#put(link, links.repeat(link));
    }
    this.#xml?.release();
    return this.#written[0];
  }

  get #hooked(): HookedWriter {
    return this.#xml ??= new HookedWriter(this.#ids);
  }

  /** Puts an object into the place that its container has left for it. */
  #put({ property, item }: Edge, json: JsonValue): JsonValue {
    if (property === undefined) return json;
    const [holder, key] = [
      this.#written[property.holder.number] as JsonObject,
      jsonKey(property.key!),
    ];
    if (item < 0) holder[key] = json;
    else if (!property.shape.isKeyed) (holder[key] as JsonValue[])[item] = json;
    else define(holder[key] as JsonObject, (property.value as [string][])[item][0], json);
    return json;
  }

  #object(node: GraphNode): JsonValue {
    const { plan, planSet, outer, property } = node;
    if (plan.isHooked) {
      const xml = this.#hooked.write(node);
      // Among text, a string cannot stand for a hooked object.
      return outer && outer.plan.text === property!.slot ? { $xml: xml } : xml;
    }
    if (plan.shared) this.#hooked.noteShared(node);
    const json = this.#fields(node);
    if (planSet.only !== undefined || planOfData(planSet, json) === plan) return json;
    const typed = { $type: typeNameOf(planSet, plan), ...json };
    if (planOfData(planSet, typed) === plan) return typed;
    const reason = "another model here has its name, and no constant tells them apart";
    throw errorAt(node, "wrong-type", `Cannot write the ${plan.name}: ${reason}`);
  }

  /** The contained objects are only given their places. */
  #fields(node: GraphNode): JsonObject {
    const { object, plan } = node;
    const json: JsonObject = {};
    const origin = originOf(object);
    if (origin !== undefined && !plan.fields.has(ORIGIN_KEY)) json[ORIGIN_KEY] = origin;
    const id = this.#ids.idOf(node);
    if (hasAlias(plan)) json.$id = this.#ids.aliasOf(node)!;
    else if (id !== undefined && plan.id === undefined) json.$id = id;
    for (const slot of plan.slots) {
      const { kind } = slot;
      let value: unknown;
      if (kind === CONSTANT) value = slot.parts.content;
      else if (kind === WRAPPER || kind >= PARENT) continue;
      else if (!slot.isId || holdsId(object, plan)) value = this.#field(node, slot);
      else if (id !== undefined) value = idToJson(id, plan);
      if (value !== undefined && value !== DROPPED) json[jsonKey(slot.key)] = value as JsonValue;
    }
    return json;
  }

  #field(node: GraphNode, slot: Slot): unknown {
    const property = node.propertyFor(slot);
    const value = property ? property.value : this.#ids.index.valueOf(node, slot);
    if (slot.kind === REST && (value ?? undefined) === undefined) return undefined;
    const place = placeIn(node, slot.key);
    if (value === undefined) {
      if (slot.isOptional || slot.spellsUndefined && !slot.isList) return undefined;
      throw errorAt(place, "missing-value", undefinedMessage(node.plan, slot));
    }
    if (slot.parts.kind === "innerXml") return slot.builtIn!.read(value);
    if (property) this.#edges = property.edges;
    this.#nextEdge = 0;
    if (!slot.isList) return this.#item(slot, value, place);
    if (!Array.isArray(value)) refuseList(place, value);
    if (slot.isKeyed) return this.#record(node, slot, value, place);
    const items: unknown[] = [];
    for (let i = 0; i < value.length; i++) {
      const json = this.#item(slot, value[i], placeIn(place, i));
      if (json !== DROPPED) items.push(json);
    }
    return items;
  }

  #record({ plan }: GraphNode, slot: Slot, entries: [string, unknown][], place: Place): unknown {
    const pairs = entries.map(([key, item]) => [key, this.#item(slot, item, placeIn(place, key))])
      .filter(([, json]) => json !== DROPPED);
    for (const [key] of pairs) {
      this.#checked(key, place, () => checkedKey(plan, slot, key as string));
    }
    return Object.fromEntries(pairs);
  }

  #item(slot: Slot, value: unknown, place: Place): unknown {
    const { codec } = slot;
    if (value === null && slot.isNullable) return null;
    if (slot.isLinked) {
      return codec!.parts.inner
        ? this.#linkList(slot, value as unknown[], place)
        : this.#link(slot, value, place);
    }
    if (codec === undefined) {
      return isContainer(slot) && typeof value !== "string"
        ? null
        : this.#untyped(slot, value, place);
    }
    try {
      return valueToJson(codec, value);
    } catch (cause) {
      this.#refuse(value, place, cause);
    }
  }

  #untyped({ kind }: Slot, value: unknown, place: Place): unknown {
    return this.#checked(value, place, () => {
      if (kind === REST) return runTask(copyRest(this.#cursor, value, true));
      if (typeof value === "string") return checkedText(value);
      if ((value as XmlNode)?.type !== "element") expected("text or an element");
      return runTask(nodeToJson(this.#cursor, value as XmlNode));
    });
  }

  #linkList(slot: Slot, items: unknown[], place: Place): unknown {
    return Array.from(items, (item, i) => this.#link(slot, item, placeIn(place, i)))
      .filter((json) => json !== DROPPED);
  }

  #link(slot: Slot, item: unknown, place: Place): unknown {
    const { orText, none } = linkPartsOf(slot);
    if (orText && typeof item === "string") return this.#checked(item, place, checkedText);
    if (item !== undefined || none === undefined) {
      return this.#links.reference(this.#edges[this.#nextEdge++] as GraphLink);
    }
    // Where `null` means nil, "no reference" needs another form.
    return slot.isNullable && slot.spellsUndefined ? { $ref: null } : null;
  }

  /** Gives a place to what the conversion of a value throws. */
  #checked(value: unknown, place: Place, convert: (value: unknown) => unknown): unknown {
    this.#locator.at = place;
    try {
      return convert(value);
    } catch (cause) {
      this.#refuse(value, this.#locator.at, cause);
    }
  }

  #refuse(value: unknown, place: Place, cause: unknown): never {
    if (cause === this.#locator.lastError && cause instanceof XmlError || isStackOverflow(cause)) {
      throw cause;
    }
    throw errorAt(place, "invalid-value", `Cannot write ${describe(value)}: ${reasonOf(cause)}`, {
      cause,
    });
  }
}
