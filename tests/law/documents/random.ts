// Turns what Graft wrote into a document as another program might have written it: the same graph,
// in another order and spelling, with unknown content. Each unknown part has a name of its own.

import type { Choices } from "../choices.ts";
import { type Data, type Graph, itemsOf } from "../graphs/graph.ts";
import {
  type Field,
  fieldsOf,
  hasKind,
  keyOf,
  sharedOf,
  takesAnyElement,
  XSI,
} from "../models/description.ts";
import { INTEGER } from "../models/values.ts";
import {
  attributeNamed,
  type Child,
  type Element,
  elementsIn,
  holdsText,
  parse,
  type Place,
  placesOf,
} from "./document.ts";
import { print, randomLayout } from "./layouts.ts";

function newElement(
  raw: string,
  attributes: Record<string, string>,
  ...children: Child[]
): Element {
  return { type: "element", raw, local: raw, uri: "", attributes, children, scope: {} };
}

function respelled(choices: Choices, { content }: Field, text: string): string {
  if (!choices.uses("respelling", 20)) return text;
  if (content?.is === "value") return text && (content.type.respell?.(text) ?? text);
  const isNumeric = (model: Parameters<typeof fieldsOf>[0]) =>
    fieldsOf(model).some(({ content }) => content?.is === "id" && content.isNumeric);
  const isNumber = content?.is === "ref"
    ? !content.byPath && !content.orText && content.members.every(isNumeric)
    : content?.is === "id" && content.isNumeric;
  return isNumber ? INTEGER.respell!(text) : text;
}

function respell(choices: Choices, place: Place): void {
  const { element, model, field, owner } = place;
  if ((model ?? owner?.model)?.style === "hooked") return;
  const carried = model
    ? fieldsOf(model).filter(({ kind }) => kind === "attribute").map((own) =>
      [own, own.name!] as const
    )
    : field?.carrier
    ? [[field, field.carrier] as const]
    : [];
  const sharedId = model && sharedOf(model)?.id;
  for (const [own, name] of carried) {
    const raw = attributeNamed(element, name);
    const isSharedId = sharedId && keyOf(sharedId) === keyOf(name);
    if (!raw || isSharedId) continue;
    element.attributes[raw] = respelled(choices, own, element.attributes[raw]);
  }
  const [only, ...others] = element.children;
  if (!model && field && only?.type === "text" && others.length === 0) {
    const type = choices.uses("cdata", 10) ? "cdata" : "text";
    element.children = [{ type, text: respelled(choices, field, only.text) }];
  }
}

/** Adds an `xsi:nil` or an `xsi:type` that changes nothing. */
function addNeedlessXsi(choices: Choices, { element, model, field }: Place): void {
  const has = (local: string) => attributeNamed(element, { uri: XSI, local });
  const add = (attributes: Record<string, string>) =>
    Object.assign(element.attributes, { "xmlns:i": XSI }, attributes);
  if (field && !has("nil") && choices.uses("nil false", 4)) add({ "i:nil": "false" });
  if (!model || has("type") || !choices.uses("needless type", 6)) return;
  const { uri, local } = model.name;
  if (uri) add({ "xmlns:t": uri, "i:type": `t:${local}` });
  else if (element.scope[""] === "") add({ "i:type": local });
}

/** Adds a nil wrapper for lists that are not there, as .NET does. */
function addNilWrapper(choices: Choices, { element, model, value }: Place): void {
  const fields = model ? fieldsOf(model).filter(({ wrappers }) => wrappers) : [];
  const name = choices.pick(fields)?.wrappers?.[0];
  if (!name || elementsIn(element).some((child) => keyOf(child) === keyOf(name))) return;
  const isEmpty = fields.filter(({ wrappers }) => keyOf(wrappers![0]) === keyOf(name))
    .every((field) => itemsOf(value as Data, field).length === 0);
  if (!isEmpty || !choices.uses("nil wrapper", 50)) return;
  const attributes = { xmlns: name.uri, "xmlns:i": XSI, "i:nil": "true" };
  element.children.push({ ...newElement(name.local, attributes), uri: name.uri });
}

/** Changes the order of the fields' elements, and keeps that of each field's items. */
function reorder(choices: Choices, place: Place, places: Place[]): void {
  const { element } = place;
  const steps = element.children.map((child) => places.find((own) => own.element === child)?.step);
  if (holdsText(place) || steps.length < 2 || !choices.uses("other order", 20)) return;
  const queues = Map.groupBy(element.children, (_, i) => steps[i]);
  element.children = choices.shuffled(steps.toReversed()).map((step) => queues.get(step)!.shift()!);
}

function insertChild(choices: Choices, { children }: Element, child: Child): void {
  let index = choices.below(children.length + 1);
  const next = children[index];
  if (next?.type === "text" && choices.chance(50)) {
    const [first, ...others] = next.text;
    children.splice(index++, 1, { type: "text", text: first ?? "" }, {
      type: "text",
      text: others.join(""),
    });
  }
  children.splice(index, 0, child);
}

function addUnknown(choices: Choices, place: Place, root: Element, nextName: () => string): void {
  const { element, model, field, owner, value } = place;
  const isHooked = (model ?? owner?.model)?.style === "hooked";
  const isEmpty = value === null || model && hasKind(model, "innerXml") ||
    !model && field?.content?.is === "object";
  const takesElements = field && !model
    ? field.carrier
    : !fieldsOf(model ?? owner!.model!).some(takesAnyElement);
  for (const [branch] of choices.some("unknown", model ? 4 : 2, 30)) {
    const kind = branch.pick(["attribute", "comment", "element"]);
    if (!branch.uses(`unknown ${kind}`, 100)) continue;
    const hasPrefix = kind !== "comment" && branch.uses("unknown namespace", 25);
    const name = (hasPrefix ? "k:" : "") + nextName();
    if (hasPrefix) root.attributes["xmlns:k"] ??= "urn:k";
    if (hasPrefix && branch.chance(30)) element.attributes["xmlns:k"] = "urn:other";
    if (kind === "attribute") element.attributes[name] = branch.pick(["1", "<'\"\n"]);
    else if (isEmpty) continue;
    else if (kind === "comment") insertChild(branch, element, { type: "comment", text: name });
    else if (takesElements) {
      const hasText = branch.chance(40) && !isHooked;
      const content: Child[] = hasText ? [{ type: "text", text: "t" }] : [];
      insertChild(branch, element, newElement(name, {}, ...content));
    }
  }
}

/** `xml` is the graph as `serialize` wrote it, without indentation. */
export function randomDocument(choices: Choices, graph: Graph, xml: string): string {
  const root = parse(xml);
  const places = placesOf(graph, root);
  const { models } = graph.models;
  // A hook cannot wait for a shared object that comes later.
  const mayReferInHook = models.some(({ style }) => style === "hooked") &&
    models.some((model) => sharedOf(model) && xml.includes(`${sharedOf(model)!.ref.local}="`));
  // A path counts the siblings that have one local name, or one value for the option `name`.
  const paths = graph.models.source.match(/pathRef.*|sharedByPath/g);
  const mayReorder = ({ element, model }: Place) => {
    // A wildcard keeps what is out of order.
    if (model && fieldsOf(model).some(({ wildcard }) => wildcard?.includes("elements"))) {
      return false;
    }
    const names = new Map(elementsIn(element).map((child) => [keyOf(child), child.local]));
    const isCounted = paths &&
      (paths.join().includes("name:") || new Set(names.values()).size < names.size);
    return !mayReferInHook && !isCounted;
  };
  let count = 0;
  const labels = new Map<string, number>();
  for (const place of places) {
    labels.set(place.step, (labels.get(place.step) ?? 0) + 1);
    const branch = choices.branch(place.step + labels.get(place.step));
    respell(branch.branch("spelling"), place);
    addNeedlessXsi(branch.branch("xsi"), place);
    if (mayReorder(place)) reorder(branch.branch("order"), place, places);
    addNilWrapper(branch.branch("nil"), place);
    addUnknown(branch, place, root, () => `k${++count}`);
  }
  const indented = new Set(
    places.filter((place) => !holdsText(place)).map(({ element }) => element),
  );
  return print(root, randomLayout(choices.branch("layout")), (element) => indented.has(element));
}
