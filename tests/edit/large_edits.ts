// Run by growth_test.ts, at sizes where work that grows with the square of the input would exhaust
// the heap or take many minutes.

import { assert, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

const options = { track: Deno.args[1] === "track" };

function mixed(): string {
  const paragraph = x.model("p", { content: x.mixed() });
  const pieces = Array.from({ length: 30_000 }, (_, i) => `word ${i} <b>${i}</b>`);
  const input = `<p>${pieces.join("")}</p>`;
  const file = x.load(paragraph, input, options);
  file.value.content[30_000] = "changed ";
  assert(file.save() === input.replace("word 15000 ", "changed "));
  return "saved";
}

type Level = { name?: string; up?: Level; down?: Level };
const level: x.Model<Level> = x.model("n", {
  name: x.attribute("name", x.string()).optional(),
  up: x.element("up", () => level).optional(),
  down: x.element("n", () => level).optional(),
}, { shared: x.sharedByPath("reference") });
const DEEP = `<n>${'<n><up reference="../.."/>'.repeat(9000)}${"</n>".repeat(9000)}</n>`;

function deepSave(): string {
  const file = x.load(level, DEEP, options);
  file.value.name = "top";
  assert(file.save() === DEEP.replace("<n>", '<n name="top">'));
  return "saved";
}

function deepJson(): string {
  const { value } = x.load(level, DEEP, options);
  return assertThrows(() => x.toJson(level, value), x.XmlError).code;
}

console.log({ mixed, deepSave, deepJson }[Deno.args[0]]!());
