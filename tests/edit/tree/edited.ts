import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";

/** Finds an element that must be there. */
export type At = (path: string) => x.XmlElement;

/** What is saved after an edit. Without the edit it must be the input, and twice it must be alike. */
export function editedTree(input: string, edit: (at: At, file: x.LoadedTree) => unknown): string {
  const file = x.loadTree(input);
  assertEquals(file.save(), input);
  edit((path) => x.find(file.value, path)!, file);
  const saved = file.save();
  assertEquals(file.save(), saved);
  return saved;
}

export function comment(text: string): x.XmlText<"comment"> {
  return { type: "comment", text };
}
