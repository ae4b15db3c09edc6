// The reasons for which writing may refuse a graph. One that has none must be written.

import type { Rest } from "@graft/xml";
import {
  baseOf,
  familyOf,
  type Field,
  fieldsOf,
  hasIds,
  isAmong,
  isList,
  lineOf,
  mayBeUnset,
  type Model,
  scopeOf,
  sharedOf,
} from "../models/description.ts";
import { containersOf, type Graph, isInScope, type Node, pageOf } from "./graph.ts";
import { type Data, itemsOf, targetsOf, valueOf } from "./properties.ts";

/** Whether the value leaves no trace in the XML, so that it reads as a missing one. */
export function leavesNoTrace(field: Field, value: unknown): boolean {
  return field.kind === "elements" && !field.wrappers && (value as unknown[])?.length === 0;
}

function* fieldDoubts(object: Data, model: Model, field: Field): Generator<string> {
  const { content } = field;
  const value = valueOf(object, field);
  const hasNone = content?.is === "ref" && content.none !== undefined && !isList(field);
  if (content && value === undefined && !mayBeUnset(field) && !hasNone) {
    yield "a required value is missing";
  }
  const keepsElements = field.kind === "rest" &&
    (value as Rest)?.children.some(({ type }) => type === "element");
  if (keepsElements && fieldsOf(model).some(({ kind, content }) => kind === "mixed" && !content)) {
    yield "a kept element would read as mixed content";
  }
  if (field.fallback && content && leavesNoTrace(field, value)) {
    yield "an empty value would read as the default";
  }
}

function* linkDoubts(
  graph: Graph,
  nodes: Node[],
  from: Node,
  target: unknown,
  members: readonly Model[],
  isByPath: boolean,
): Generator<string, void, void> {
  const node = graph.nodeFor(target, nodes, from);
  if (!node || isByPath && !graph.isKnownAs(node.object, target)) {
    yield "a reference dangles";
    if (!graph.modelOf(target) || isAmong(graph.modelOf(target)!, members)) return;
  }
  const model = node?.model ?? graph.modelOf(target)!;
  if (!isAmong(model, members)) {
    yield [model, ...familyOf(members)].some(({ style }) => style === "plain")
      ? "a reference has the wrong type, among plain objects"
      : "a reference has the wrong type";
    // No ID leads to it either, which is as true a reason.
    if (!isByPath && !hasIds(model)) yield "a reference dangles";
  }
  if (!node) return;
  if (isByPath) return;
  if (!isInScope(node, from)) yield "a reference leaves its scope";
  const id = graph.ownIdOf(node.object);
  const isRival = (other: Node) =>
    other !== node && `${graph.ownIdOf(other.object)}` === `${id}` && isInScope(other, from) &&
    members.some((member) => baseOf(member) === baseOf(other.model));
  if (id !== undefined && nodes.some(isRival)) yield "a reference is ambiguous";
}

/** The doubts about a further place of an object that has been written in full. */
function* repeatDoubts(
  graph: Graph,
  nodes: Node[],
  from: Node,
  item: unknown,
  members: readonly Model[],
): Generator<string, void, void> {
  const model = graph.modelOf(item)!;
  const shared = sharedOf(model);
  if (!shared) return;
  yield* linkDoubts(graph, nodes, from, item, members, !shared.id);
  const isOpen = [from, ...containersOf(from)].some(({ object }) => object === item);
  if (isOpen && from.model.style === "hooked" && lineOf(model).some((own) => own.hasCreate)) {
    yield "a hook would read an object that create has not made yet";
  }
}

/** A property whose value is in the file, though it could not be read. */
export type IsUnread = (object: Data, field: Field) => boolean;

function choiceDoubts(object: Data, model: Model, isUnread?: IsUnread): string[] {
  return lineOf(model).flatMap(({ choice }) => {
    if (!choice) return [];
    const parts = fieldsOf(model).filter(({ key }) => choice.keys.includes(key));
    const { length } = parts.filter((field) => itemsOf(object, field).length > 0);
    if (length > 1) return "a choice has two parts";
    const mayLack = choice.allowsNone || parts.some((field) => isUnread?.(object, field));
    return length === 0 && !mayLack ? "a choice has no part" : [];
  });
}

export function breaksChoice({ object, model }: Pick<Node, "object" | "model">): boolean {
  return choiceDoubts(object, model).length > 0;
}

/** `refusals.ts` has the codes that each of these justifies. */
export function graphDoubts(graph: Graph, isUnread?: IsUnread): string[] {
  const doubts = [...graph.doubts];
  const nodes = graph.nodes();
  for (const [index, node] of nodes.entries()) {
    const { object, model } = node;
    const id = graph.ownIdOf(object);
    if (containersOf(node).some((outer) => outer.object === object)) {
      doubts.push("an object is inside itself");
    }
    doubts.push(...choiceDoubts(object, model, isUnread));
    for (const other of nodes.slice(0, index)) {
      if (other.object === object) {
        if (hasIds(model)) doubts.push("an object with an ID is contained twice");
        const { models } = graph.models;
        const isScope = models.some(({ idScope }) => idScope && isAmong(model, [idScope]));
        if (isScope && models.some(sharedOf)) doubts.push("a scope is contained twice");
      } else if (
        id !== undefined && scopeOf(other.model) === scopeOf(model) &&
        graph.ownIdOf(other.object) === id && pageOf(other) === pageOf(node)
      ) doubts.push("two objects have one ID");
    }
    for (const field of fieldsOf(model)) {
      if (!isUnread?.(object, field)) doubts.push(...fieldDoubts(object, model, field));
      const { content } = field;
      if (content?.is === "ref") {
        for (const target of targetsOf(object, field)) {
          if (typeof target === "string") {
            if (/^#?((id)?\d+$|\/)/.test(target)) doubts.push("text may read as a reference");
          } else if (target) {
            doubts.push(
              ...linkDoubts(graph, nodes, node, target, content.members, !!content.byPath),
            );
          }
        }
      } else if (content?.is === "object") {
        itemsOf(object, field).forEach((item, at) => {
          const place = nodes.find((other) => other.object === item)?.place;
          const isRepeat = graph.modelOf(item) &&
            (place?.container !== node || place.field !== field || place.index !== at);
          if (isRepeat) doubts.push(...repeatDoubts(graph, nodes, node, item, content.members));
        });
      }
    }
  }
  return doubts;
}
