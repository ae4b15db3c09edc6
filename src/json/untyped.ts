// The JSON form of untyped nodes, and of what `rest()` keeps.

import type { Layout, Rest } from "../features/rest/types.ts";
import { expected } from "../model/codec.ts";
import { Bindings } from "../syntax/bindings.ts";
import { isLocalName } from "../syntax/characters.ts";
import { define } from "../syntax/define.ts";
import { quote } from "../syntax/display.ts";
import { splitName } from "../syntax/namespace.ts";
import { emptyRecord, treeName, type XmlElement, type XmlNode } from "../tree/nodes.ts";
import { inheritingNames, Origin } from "../tree/origin.ts";
import { enterScope } from "../tree/scope.ts";
import { type Data, isData, type JsonObject, type JsonValue, own } from "./form.ts";
import type { Task } from "./tasks.ts";
import { checkedText } from "./values.ts";

/** What keeps the place of a copy in either direction, for errors. */
export interface Cursor {
  readonly node: number;
  enterKey(parent: number, key: string | number, value?: unknown): void;
  moveTo(node: number): void;
  /** Is called around each nested part, which is `value`. */
  descend(value: object): void;
  ascend(value: object): void;
  checkAttributes?(attributes: Data): void;
}

function checkedName(raw: unknown): string {
  const [prefix, local] = splitName(checkedText(raw));
  if (prefix && !isLocalName(prefix) || !isLocalName(local)) {
    throw new Error(`${quote(raw as string)} is not an XML name`);
  }
  return raw as string;
}

function copyAttributes<T extends object>(cursor: Cursor, from: unknown, to: T): T {
  if (!isData(from)) expected("attributes as an object");
  cursor.checkAttributes?.(from);
  for (const name of Object.keys(from)) {
    if (typeof from[name] !== "string") expected(`a string for the attribute ${quote(name)}`);
    define(to, checkedName(name), checkedText(from[name]));
  }
  return to;
}

/** Copies the children of the element or the kept content at hand. */
function* copyChildren<T>(
  cursor: Cursor,
  parent: object,
  copy: (child: never) => Task<T>,
): Task<T[]> {
  const { node } = cursor;
  const children = own(parent as Data, "children") ?? [];
  if (!Array.isArray(children)) expected("children as an array");
  cursor.descend(parent);
  cursor.enterKey(node, "children", children);
  const list = cursor.node;
  const copies: T[] = [];
  for (let i = 0; i < children.length; i++) {
    cursor.enterKey(list, i, children[i]);
    copies.push((yield copy(children[i] as never)) as T);
  }
  cursor.ascend(parent);
  cursor.moveTo(node);
  return copies;
}

export function* nodeToJson(
  cursor: Cursor,
  node: XmlNode,
  scope = new Bindings(),
): Task<JsonValue> {
  if (node?.type !== "element") {
    if (typeof node?.text !== "string") expected("a tree's node");
    const { type, text, instruction } = node;
    if (instruction) {
      return { instruction: checkedName(instruction.target), data: checkedText(instruction.data) };
    }
    const isText = type !== "comment" && type !== "cdata";
    return isText ? checkedText(text) : { [type]: checkedText(text) };
  }
  const { height } = scope;
  // An element that was found in a larger tree takes along the prefixes that it uses.
  const element = Origin.scopeOf(node)?.withUsed(node, scope) ?? node;
  const json: JsonObject = { name: checkedName(node.name?.raw) };
  const attributes = copyAttributes(cursor, element.attributes, {} as JsonObject);
  const namespace = enterScope(scope, element);
  const inherits = inheritingNames.has(node.name) && attributes.xmlns === undefined;
  if (namespace !== undefined && !inherits) json.namespace = checkedText(namespace);
  json.attributes = attributes;
  json.children = yield* copyChildren(cursor, node, (child) => nodeToJson(cursor, child, scope));
  scope.unwind(height);
  return json;
}

export function* nodeFromJson(cursor: Cursor, data: unknown): Task<XmlNode> {
  if (typeof data === "string") return { type: "text", text: checkedText(data) };
  const get = (key: string): unknown => isData(data) ? own(data, key) ?? undefined : undefined;
  if (get("name") === undefined) {
    for (const type of ["comment", "cdata"] as const) {
      if (get(type) !== undefined) return { type, text: checkedText(get(type)) };
    }
    const target = get("instruction") ?? expected("text, or an element with a name");
    const instruction = { target: checkedName(target), data: checkedText(get("data") ?? "") };
    return { type: "text", text: "", instruction };
  }
  const [prefix, local] = splitName(checkedName(get("name")));
  const uri = get("namespace") === undefined ? undefined : checkedText(get("namespace"));
  const name = treeName(prefix, local, uri);
  if (uri === undefined && prefix === "") inheritingNames.add(name);
  const attributes = copyAttributes(cursor, get("attributes") ?? {}, emptyRecord<string>());
  const children = yield* copyChildren(
    cursor,
    data as Data,
    (child) => nodeFromJson(cursor, child),
  );
  return { type: "element", name, attributes, children } satisfies XmlElement;
}

function copyPlace(place: unknown): object {
  const { node, field, item, isAfter } = Object(place) as Data;
  if (
    typeof node !== "string" || typeof (field ?? "") !== "string" ||
    !Number.isSafeInteger(item ?? 0) || item as number < 0
  ) expected("the layout that toJson gave");
  return {
    node,
    ...typeof field === "string" && { field },
    ...typeof item === "number" && { item },
    ...isAfter === true && { isAfter },
  };
}

function copyLayout(cursor: Cursor, layout: unknown, newRecord: () => object): Layout {
  const listIn = (key: string, value: unknown): unknown[] => {
    if (!Array.isArray(value)) expected("the layout that toJson gave");
    cursor.enterKey(node, key, value);
    return Array.from(value);
  };
  const { node } = cursor;
  const { places, items } = isData(layout) ? layout : expected("the layout that toJson gave");
  const copy: Record<string, object> = {};
  if (places) copy.places = listIn("places", places).map(copyPlace);
  if (items) copy.items = newRecord();
  for (const [field, keys] of Object.entries(items ?? {})) {
    const checked = listIn(field, keys).map((key) =>
      key === null || typeof key === "string" ? key : expected("the layout that toJson gave")
    );
    define(copy.items, field, checked);
  }
  return copy;
}

/** Copies kept content to JSON or from it. Only its nodes differ between the two. */
export function* copyRest(cursor: Cursor, rest: unknown, isToJson: boolean): Task<Rest> {
  if (!isData(rest)) expected("kept content, with attributes and children");
  const { node } = cursor;
  const newRecord = <T>(): Record<string, T> => isToJson ? {} : emptyRecord();
  const copyNode = (child: never): Task => (isToJson ? nodeToJson : nodeFromJson)(cursor, child);
  const copy: Rest = {
    attributes: copyAttributes(cursor, own(rest, "attributes") ?? {}, newRecord<string>()),
    children: (yield* copyChildren(cursor, rest, copyNode)) as XmlNode[],
  };
  const inside = own(rest, "inside") ?? undefined;
  if (inside !== undefined) {
    cursor.enterKey(node, "inside", inside);
    if (!isData(inside)) expected("an object");
    const parent = cursor.node;
    copy.inside = newRecord();
    cursor.descend(rest);
    for (const key of Object.keys(inside)) {
      cursor.enterKey(parent, key, inside[key]);
      define(copy.inside, key, yield copyRest(cursor, inside[key], isToJson));
    }
    cursor.ascend(rest);
  }
  const layout = own(rest, "layout") ?? undefined;
  if (layout !== undefined) {
    cursor.enterKey(node, "layout", layout);
    copy.layout = copyLayout(cursor, layout, newRecord);
  }
  return copy;
}
