// The reasons for which writing may refuse a graph. One that has none must be written.

import type { Rest } from "@graft/xml";
import {
  baseOf,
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
  if (!node || isByPath && node.object !== target) return yield "a reference dangles";
  if (!isAmong(node.model, members)) yield "a reference has the wrong type";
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

export function breaksChoice({ object, model }: Pick<Node, "object" | "model">): boolean {
  return lineOf(model).some(({ choice }) => {
    if (!choice) return false;
    const { length } = fieldsOf(model)
      .filter((field) => choice.keys.includes(field.key) && itemsOf(object, field).length > 0);
    return length > 1 || length === 0 && !choice.allowsNone;
  });
}

export function graphDoubts(graph: Graph): string[] {
  const doubts = [...graph.doubts];
  const nodes = graph.nodes();
  for (const [index, node] of nodes.entries()) {
    const { object, model } = node;
    const id = graph.ownIdOf(object);
    if (containersOf(node).some((outer) => outer.object === object)) {
      doubts.push("an object is inside itself");
    }
    if (breaksChoice(node)) doubts.push("a choice is broken");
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
      doubts.push(...fieldDoubts(object, model, field));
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
