// Reads the values of an object's fields, and reports what is wrong with them.

import { expected } from "../model/codec.ts";
import { ORIGIN_KEY } from "../model/origin.ts";
import type { Plan } from "../plan/plan.ts";
import { CONSTANT, PARENT, REST, type Slot, WRAPPER } from "../plan/slot.ts";
import { GAP, isMissing, type ReadFrame } from "../session/read_frame.ts";
import type { ReadSession } from "../session/read_session.ts";
import { trim } from "../syntax/characters.ts";
import { describe, quote } from "../syntax/display.ts";
import { isStackOverflow, reasonOf, type XmlIssueCode } from "../syntax/error.ts";
import { siteOf } from "../syntax/parse/issues.ts";
import type { XmlNode } from "../tree/nodes.ts";
import { type Data, isData, jsonKey, own } from "./form.ts";
import { LinkReader } from "./read_links.ts";
import type { JsonSource } from "./source.ts";
import { runTask } from "./tasks.ts";
import { copyRest, nodeFromJson } from "./untyped.ts";
import { checkedKey, checkedText, JsonValueReader } from "./values.ts";

/** What could not be read is reported at the source's place, and given as `GAP`. */
export class FieldReader {
  readonly links: LinkReader;
  readonly #source: JsonSource;
  readonly #session: ReadSession;
  readonly #values = new JsonValueReader();

  constructor(source: JsonSource, session: ReadSession) {
    this.#source = source;
    this.#session = session;
    this.links = new LinkReader(session.registry);
  }

  /** Moves to a field, and gives its data. Where that is missing, the field is dealt with here. */
  enter(frame: ReadFrame, slot: Slot, data: Data, node: number): unknown {
    const key = jsonKey(slot.key);
    const held = own(data, key);
    if (held === null ? slot.isNullable && !slot.isList : held !== undefined) {
      this.#source.enterKey(node, key, held);
      return held;
    }
    const isUnset = slot.kind === REST || slot.spellsUndefined && !slot.isList;
    // The assembler gives these their default, or an empty list.
    if (!isUnset && (slot.isList || slot.isOptional || slot.fallback)) return;
    frame.values[slot.index] = undefined;
    if (isUnset) return;
    this.#source.enterKey(node, key);
    const message = `Cannot find the required ${quote(key)} of the ${frame.plan.name}`;
    this.report("missing-value", message + (held === null ? ": it is null" : ""));
  }

  /** Reads a field that contains no objects, whose data is at hand. */
  read(frame: ReadFrame, slot: Slot, data: unknown): void {
    const value = slot.parts.kind === "innerXml"
      ? this.checked(data, () => this.#markup(slot, data))
      : slot.isList
      ? this.#items(frame.plan, slot, data, (item) => this.#item(slot, item))
      : this.#item(slot, data);
    if (slot.isId && value !== GAP) {
      this.#session.registry.defineKey(frame.index, this.#values.text, -1);
    }
    this.store(frame, slot, value);
  }

  store(frame: ReadFrame, slot: Slot, value: unknown): void {
    frame.values[slot.index] = value !== GAP ? value : slot.isList ? [] : undefined;
  }

  /** The indexes of the list at hand, or the keys of the record. */
  keysOf(slot: Slot | undefined, data: unknown): Iterable<string | number> {
    const isKeyed = slot?.isKeyed === true;
    if (isKeyed && isData(data)) return Object.keys(data);
    if (!isKeyed && Array.isArray(data)) return data.keys();
    this.checked(data, () => expected(isKeyed ? "an object" : "an array"));
    return [];
  }

  /** Moves to one of those. Gives false for a key that the record cannot have. */
  enterItem(plan: Plan, slot: Slot, node: number, key: string | number, data: unknown): boolean {
    this.#source.enterKey(node, key, data);
    return typeof key === "number" || this.checked(key, () => checkedKey(plan, slot, key)) !== GAP;
  }

  readSharedId(frame: ReadFrame, data: Data, node: number): void {
    const id = own(data, "$id") ?? undefined;
    if (id === undefined) return;
    const { registry } = this.#session;
    this.#source.enterKey(node, "$id", id);
    const text = this.checked(id, () => trim(checkedText(id)) || expected("an ID"));
    if (typeof text !== "string") return;
    frame.sharedId = text;
    registry.define(frame.index, text, -1, frame.plan.id && registry.aliasSpace(frame.plan));
  }

  checkConstant({ key, parts: { content } }: Slot, data: Data, node: number): void {
    const found = own(data, jsonKey(key)) ?? content;
    if (found === content) return;
    this.#source.enterKey(node, jsonKey(key));
    this.checked(found, () => expected(describe(content)));
  }

  /** A value that could not be read would seem to be missing, so it waits for those to be right. */
  checkChoices({ plan, values, issuesBefore }: ReadFrame): void {
    if (this.#session.issues.count > issuesBefore) return;
    const valueOf = (slot: Slot): unknown =>
      isMissing(values[slot.index]) ? slot.fallback?.() : values[slot.index];
    for (const choice of plan.choices) {
      const fault = choice.faultIn(plan, valueOf);
      if (fault) this.report(fault.code, `Cannot read the ${plan.name}: ${fault.reason}`);
    }
  }

  refuseUnknownKeys(plan: Plan, data: Data, node: number): void {
    const known = new Set(["$type", ORIGIN_KEY, ...plan.shared ? ["$id"] : []]);
    for (const { kind, key } of plan.slots) {
      if (kind === CONSTANT || kind !== WRAPPER && kind < PARENT) known.add(jsonKey(key));
    }
    for (const key of Object.keys(data)) {
      if (known.has(key)) continue;
      this.#source.enterKey(node, key);
      const message = `Cannot read the key ${quote(key)}: no field of ${plan.name} takes it`;
      this.#session.issues.addRecoverable("unknown-content", message, siteOf(this.#source));
    }
  }

  /** Gives what `read` makes of the data at hand, or reports what it throws. */
  checked(data: unknown, read: (data: unknown) => unknown): unknown {
    const source = this.#source;
    const { levels } = source;
    try {
      return read(data);
    } catch (cause) {
      if (source.failure || isStackOverflow(cause)) throw cause;
      source.levels = levels;
      this.report("invalid-value", `Cannot read ${describe(data)}: ${reasonOf(cause)}`, { cause });
      return GAP;
    }
  }

  report(code: XmlIssueCode, message: string, cause?: ErrorOptions): void {
    this.#session.issues.add(code, message, siteOf(this.#source), cause);
  }

  #items(plan: Plan, slot: Slot, list: unknown, read: (data: unknown) => unknown): unknown[] {
    const { node } = this.#source;
    const items = [];
    for (const key of this.keysOf(slot, list)) {
      const data = (list as Data)[key];
      const item = this.enterItem(plan, slot, node, key, data) ? read(data) : GAP;
      if (item !== GAP) items.push(slot.isKeyed ? [key, item] : item);
    }
    return items;
  }

  #item(slot: Slot, data: unknown): unknown {
    const { codec } = slot;
    if (data === null && slot.isNullable) return null;
    if (slot.isLinked) return this.#references(slot, data);
    return this.checked(data, () => {
      if (codec?.parts.type === "list" && Array.isArray(data)) this.#source.countAll(data);
      if (codec) return this.#values.read(codec, data);
      if (slot.kind === REST) return runTask(copyRest(this.#source, data, false));
      if (typeof data === "string") return checkedText(data);
      const node = runTask(nodeFromJson(this.#source, data));
      return node.type === "element" ? node : expected("text, or an element with a name");
    });
  }

  #references({ codec }: Slot, data: unknown): unknown {
    const { inner, link = inner!.parts.link! } = codec!.parts;
    const read = (item: unknown): unknown =>
      this.checked(item, () => this.links.reference(item, link));
    if (inner === undefined) return read(data);
    const { node } = this.#source;
    return Array.from(this.keysOf(undefined, data), (index) => {
      this.#source.enterKey(node, index, (data as Data)[index]);
      return read((data as Data)[index]);
    }).filter((item) => item !== GAP);
  }

  #markup(slot: Slot, data: unknown): readonly XmlNode[] {
    const nodes = slot.builtIn!.write(checkedText(data)) as readonly XmlNode[];
    this.#source.checkNodes(nodes);
    return nodes;
  }
}
