// Random edits of a graph, as a program would make them after reading it.

import type { Choices } from "../choices.ts";
import { type Field, fieldsOf, isAmong, isList, mayBeUnset } from "../models/description.ts";
import { Editor, type Property } from "./editor.ts";
import { type Data, type Graph, itemsOf } from "./graph.ts";
import { spoil } from "./spoil.ts";

const isWritten = ({ content, kind }: Field) => content !== undefined || kind === "mixed";
const hasItems = (least: number) => (field: Field, object: Data) =>
  isList(field) && itemsOf(object, field).length >= least;
const listOf = ({ node, field }: Property) => itemsOf(node.object, field);

function change(editor: Editor): string | undefined {
  const { choices, builder } = editor;
  const at = editor.pick((field, object) =>
    isWritten(field) && (!isList(field) || hasItems(1)(field, object))
  );
  if (!at) return;
  const item = builder.item(choices.branch("item"), at.field);
  if (item === undefined && isList(at.field)) return;
  builder.link();
  const index = choices.below(listOf(at).length);
  const text = `${at.path}${isList(at.field) ? `[${index}]` : ""} = ${editor.show(item)}`;
  editor.set(at, isList(at.field) ? listOf(at).with(index, item) : item);
  return text;
}

function insert(editor: Editor): string | undefined {
  const at = editor.pick(isList);
  const item = at && editor.builder.item(editor.choices.branch("item"), at.field);
  if (!at || item === undefined) return;
  editor.builder.link();
  const index = editor.choices.below(listOf(at).length + 1);
  const text = `${at.path}.splice(${index}, 0, ${editor.show(item)})`;
  editor.set(at, listOf(at).toSpliced(index, 0, item));
  return text;
}

function remove(editor: Editor): string | undefined {
  const at = editor.pick(hasItems(1));
  if (!at) return;
  const index = editor.choices.below(listOf(at).length);
  editor.set(at, listOf(at).toSpliced(index, 1));
  return `${at.path}.splice(${index}, 1)`;
}

function unset(editor: Editor): string | undefined {
  const at = editor.pick((field, object) =>
    isWritten(field) && mayBeUnset(field) && object[field.key] !== undefined
  );
  if (at) editor.set(at, undefined);
  return at && `${at.path} = undefined`;
}

function reorder(editor: Editor): string | undefined {
  const at = editor.pick(hasItems(2));
  if (!at) return;
  const items = listOf(at);
  const order = editor.choices.shuffled([...items.keys()].reverse());
  editor.set(at, order.map((index) => items[index]));
  return `${at.path} = [${order}].map((i) => ${at.path}[i])`;
}

/** Puts an object in a list, and takes it from the list that it was in, unless it is to stay. */
function move(editor: Editor, stays = false): string | undefined {
  const { choices, nodes, graph } = editor;
  const node = choices.pick(nodes.filter(({ place }) => place && isList(place.field)));
  if (!node) return;
  const { container, field, index } = node.place!;
  const within = new Set([node.object]);
  for (const object of within) {
    for (const own of fieldsOf(graph.modelOf(object)!)) {
      if (own.content?.is !== "object") continue;
      for (const item of itemsOf(object, own)) if (graph.modelOf(item)) within.add(item as Data);
    }
  }
  const to = editor.pick((own, object) =>
    isList(own) && own.content?.is === "object" && isAmong(node.model, own.content.members) &&
    !within.has(object) && (stays || own !== field || object !== container.object)
  );
  if (!to) return;
  const from = { node: container, field, path: `${container.path}.${field.key}` };
  const target = listOf(to);
  const at = choices.below(target.length + 1);
  editor.set(to, target.toSpliced(at, 0, node.object));
  if (!stays) {
    editor.set(from, itemsOf(editor.current(container.object), field).toSpliced(index, 1));
  }
  return `${to.path}.splice(${at}, 0, ${
    stays ? node.path : `...${from.path}.splice(${index}, 1)`
  })`;
}

function spread(editor: Editor): string {
  const { object, path, model } = editor.choices.pick(editor.nodes);
  editor.replaceByCopy(object);
  return `${path} = ${model.style === "plain" ? `{ ...${path} }` : `a shallow copy of ${path}`}`;
}

function clone({ graph }: Editor): string | undefined {
  if (graph.models.models.some(({ style }) => style !== "plain")) return;
  const originals = new Set([graph.root]);
  for (const object of originals) {
    for (const field of fieldsOf(graph.modelOf(object)!)) {
      for (const item of itemsOf(object, field).flat()) {
        if (graph.modelOf(item)) originals.add(item as Data);
      }
    }
  }
  const copies = structuredClone([...originals]);
  [...originals].forEach((object, i) => graph.adopt(copies[i], graph.modelOf(object)!, object));
  graph.root = copies[0];
  return "value = structuredClone(value)";
}

const EDITS: Record<string, (editor: Editor) => string | undefined> = {
  change,
  insert,
  remove,
  unset,
  reorder,
  move,
  repeat: (editor) => move(editor, true),
  spread,
  structuredClone: clone,
};

/** Makes one edit, if the graph has room for it, and gives it as a statement. */
export function randomEdit(choices: Choices, graph: Graph): string | undefined {
  const name = choices.pick(Object.keys(EDITS));
  const statement = choices.allows(name) ? EDITS[name](new Editor(choices, graph)) : undefined;
  if (statement) choices.features.add(name);
  return statement;
}

/** Makes a few edits, of which the last may leave a graph that cannot be written. */
export function randomEdits(choices: Choices, graph: Graph): string[] {
  const statements = choices.some("edit", 4, 55).map(([branch]) => randomEdit(branch, graph));
  const last = choices.branch("spoil");
  if (last.uses("spoil", 15)) statements.push(spoil(new Editor(last, graph)));
  return statements.filter((statement) => statement !== undefined);
}
