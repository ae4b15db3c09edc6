// Edits after which a graph may be impossible to write. It must then be refused, and not changed.

import * as x from "@graft/xml";
import { fieldsOf, holdsList, isList, mayBeUnset } from "../models/description.ts";
import { evaluate } from "../models/values.ts";
import type { Editor, Property } from "./editor.ts";
import { itemsOf } from "./graph.ts";

type Spoiled = [at: Property, value: unknown] | undefined;

function withItem(at: Property, item: unknown): Spoiled {
  return [at, isList(at.field) ? [...itemsOf(at.node.object, at.field), item] : item];
}

function doubtfulValue(editor: Editor): Spoiled {
  const at = editor.pick(({ content }, _, { model }) =>
    content?.is === "value" && model.style !== "hooked"
  );
  const content = at?.field.content;
  if (content?.is !== "value") return;
  return withItem(at!, evaluate(editor.choices.pick(content.type.doubtful)));
}

function doubtfulId(editor: Editor): Spoiled {
  const at = editor.pick(({ content }) => content?.is === "id");
  const content = at?.field.content;
  if (content?.is !== "id") return;
  return [
    at!,
    editor.choices.pick<unknown>(content.isNumeric ? [1.5, -1, 0] : [" a", "a b", "-", "#a"]),
  ];
}

function missingItem(editor: Editor): Spoiled {
  const at = editor.pick((field, _, { model }) =>
    field.content && model.style !== "hooked" && field.kind !== "record" &&
    (isList(field) || !mayBeUnset(field) && !(field.content.is === "ref" && field.content.none)) &&
    !field.isTelling && !(holdsList(field) && !isList(field)) &&
    !(field.content.is === "value" && field.content.type.feature === "custom")
  );
  return at && withItem(at, editor.choices.pick([undefined, null]));
}

function anyTarget(editor: Editor): Spoiled {
  const at = editor.pick(({ content }) => content?.is === "ref");
  const content = at?.field.content;
  if (content?.is !== "ref") return;
  const { object } = editor.choices.pick(editor.nodes);
  return withItem(at!, content.isList ? [object] : object);
}

/** Kept content with a name that a field has. */
function knownRest(editor: Editor): Spoiled {
  const at = editor.pick(({ kind }) => kind === "rest");
  const field = at && editor.choices.pick(fieldsOf(at.node.model).filter(({ name }) => name));
  if (!at || !field) return;
  const { uri, local } = field.wrappers?.[0] ?? field.name!;
  const rest = (at.node.object.rest ?? { attributes: {}, children: [] }) as x.Rest;
  if (field.kind !== "attribute") {
    return [at, { ...rest, children: [...rest.children, x.el(x.namespace(uri)(local), "1")] }];
  }
  return uri ? undefined : [at, { ...rest, attributes: { ...rest.attributes, [local]: "1" } }];
}

/** Makes one such edit, if the graph has room for it, and gives it as a statement. */
export function spoil(editor: Editor): string | undefined {
  const way = editor.choices.pick([doubtfulValue, doubtfulId, missingItem, anyTarget, knownRest]);
  const spoiled = way(editor);
  if (!spoiled) return;
  const statement = `${spoiled[0].path} = ${editor.show(spoiled[1])}`;
  editor.set(...spoiled);
  editor.graph.doubts.push(way.name);
  return statement;
}
