// The law for `loadTree`: libxml2 reads a saved file as the edited one, and all that no edit has
// touched is spelled as it was.

import * as x from "@graft/xml";
import type { Choices } from "../../law/choices.ts";
import { Finding, type Property } from "../../law/search.ts";
import { randomDocument } from "./documents.ts";
import { editAtRandom, Editor, preservesSpace } from "./edits.ts";
import { ancestry, decoded, mirrorOf, nameOf, type Node } from "./mirror.ts";

function check(kind: string, node: Node, actual: unknown, expected: unknown): void {
  const [a, b] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (a === b) return;
  throw new Finding(kind, `in ${ancestry(node).map(nameOf).reverse().join("/")}: ${a}, not ${b}`);
}

function attributesOf({ attributes }: Node): string[] {
  return attributes.map(({ uri, local, value }) => `{${uri}}${local}=${value}`).sort();
}

/** Whether the white space in an element is layout that an edit may have changed. */
function mayBeLaidOutAnew(node: Node, editor: Editor): boolean {
  const isDisturbed = editor.rearranged.has(node) ||
    ancestry(node).some((one) => editor.moved.has(one) || editor.reordered.has(one.parent!));
  // White space with a line end is a value only until the element gets a child element.
  const value = editor.values.get(node) ?? "";
  const isValue = value !== "" &&
    (!value.includes("\n") || node.children.every(({ kind }) => kind !== "element"));
  return isDisturbed && !isValue && !editor.prose.has(node) && !preservesSpace(node) &&
    /^[ \t\r\n]*$/.test(node.gaps.join(""));
}

function checkMeaning(saved: Node, node: Node, editor: Editor): void {
  const head = ({ kind, local, data }: Node) => [kind, local, data];
  check("other children", node, saved.children.map(head), node.children.map(head));
  if (node.uri !== undefined) check("another namespace", node, saved.uri, node.uri);
  else check("a default namespace is declared", node, saved.declared.includes(""), false);
  check("other attributes", node, attributesOf(saved), attributesOf(node));
  if (mayBeLaidOutAnew(node, editor)) check("text in layout", node, saved.gaps.join("").trim(), "");
  else check("other text", node, saved.gaps, node.gaps);
  node.children.forEach((child, i) => checkMeaning(saved.children[i], child, editor));
}

function checkSpelling(saved: Node, node: Node, editor: Editor, isMoved = false): void {
  const { start, end, gaps } = node.spelling;
  // A moved element may get a new indentation, and bring declarations. A moved instruction is
  // written anew.
  const isFixed = node.kind === "comment" || !isMoved && !editor.retagged.has(node);
  const open = (tag?: string) => editor.rearranged.has(node) ? tag?.replace(/\s*\/?>$/, "") : tag;
  if (start && isFixed) check("a tag is respelled", node, open(saved.spelling.start), open(start));
  if (end && saved.spelling.end) check("an end tag is respelled", node, saved.spelling.end, end);
  const spellings = node.attributes.flatMap(({ spelling }) => spelling ?? []);
  const kept = saved.attributes.flatMap(({ spelling }) =>
    spellings.includes(spelling!) ? spelling : []
  );
  check("an attribute is respelled", node, kept, spellings);
  const mayMove = isMoved || editor.reordered.has(node);
  gaps.forEach((gap, i) => {
    if (gap === undefined || editor.reordered.has(node)) return;
    if (isMoved && !editor.prose.has(node)) return;
    check("a gap is respelled", node, saved.spelling.gaps[i], gap);
  });
  node.children.forEach((child, i) =>
    checkSpelling(saved.children[i], child, editor, mayMove || editor.moved.has(child))
  );
}

/** Only a DOCTYPE can stand in the way of these edits. */
function isJustified({ message }: x.XmlError, input: string): boolean {
  return /the DOCTYPE/.test(message) && input.includes("<!ATTLIST") ||
    /(an|the) entity/.test(message) && /<!ENTITY[^>]*(<|&#)/.test(input);
}

export function editingTreesOf(documentFor: (choices: Choices) => Uint8Array): Property {
  return (choices, note) => {
    const bytes = documentFor(choices.branch("document"));
    const input = decoded(bytes);
    note("input", input.slice(0, 3000));
    const file = x.loadTree(bytes, { strict: true });
    const { document, isSpelled } = mirrorOf(bytes);
    check("an unedited file differs", document, decoded(file.saveBytes()), input);
    const editor = new Editor(document, file.value);
    note("edits", () => editor.steps.join("\n"));
    let saved: Uint8Array;
    try {
      editAtRandom(choices.branch("edits"), editor, file.save);
      saved = file.saveBytes();
    } catch (error) {
      if (error instanceof x.XmlError && isJustified(error, input)) return "refused";
      throw error;
    }
    note("saved", decoded(saved).slice(0, 3000));
    const after = mirrorOf(saved);
    checkMeaning(after.document, document, editor);
    if (!isSpelled) return "edited and read back, with markup from an entity";
    checkSpelling(after.document, document, editor);
    return decoded(saved) === input ? "unchanged" : "edited and read back";
  };
}

export const editingTrees: Property = editingTreesOf(randomDocument);
