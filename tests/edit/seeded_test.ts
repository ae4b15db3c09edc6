// Seeded checks of what the random documents of the property do not have: awkward spellings of
// text, and several files.

import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { Choices } from "../law/choices.ts";
import { family, type Member, newMember } from "./family.ts";

const CASES = 300;

const DOCTYPE =
  '<!DOCTYPE r [<!ENTITY none ""><!ENTITY two "a&#38;#93;"><!ENTITY more "&two;\n]">' +
  '<!ENTITY marked "<![CDATA[<]]><!--c-->b">]>';
const IN_VALUES = [
  "a",
  " ",
  "]",
  "\r",
  "\n",
  "\r\n",
  "\t",
  "😀",
  "&#x1F601;",
  "&#13;",
  "&gt;",
  "&none;",
  "&two;",
  "&more;",
];
const IN_TEXT = [
  ...IN_VALUES,
  "&marked;",
  "b>",
  "<![CDATA[]]]>",
  "<![CDATA[\r\n>]]>",
  "<![CDATA[]]>",
  "<!--c-->",
  "<?p?>",
];
const TYPED = ["a", "b", " ", "]", "]]", ">", "<", "&", "'", "\r", "\n", "😀", "😁"];

function some(choices: Choices, parts: readonly string[], most: number): string[] {
  return Array.from({ length: choices.below(most + 1) }, () => choices.pick(parts));
}

function retyped(choices: Choices, text: string): string {
  const characters = [...text];
  characters.splice(
    choices.below(characters.length + 1),
    choices.below(3),
    ...some(choices, TYPED, 2),
  );
  return characters.join("");
}

Deno.test("any edit of text in any spelling reads back", () => {
  const bold = x.model("b", { text: x.text(x.string()) });
  const model = x.model("r", { value: x.attribute("v", x.string()), parts: x.mixed(bold) });
  for (let seed = 0; seed < CASES; seed++) {
    const choices = new Choices({ seed });
    const text = () => some(choices, IN_TEXT, 5).join("");
    const input = `${DOCTYPE}<r v='${some(choices, IN_VALUES, 5).join("")}'>` +
      `${text()}<b>${text()}</b>${text()}<b/>${text()}</r>`;
    const file = x.load(model, input);
    const { value } = file;
    value.value = retyped(choices, value.value);
    value.parts = value.parts.flatMap((part) => {
      if (choices.chance(20)) return [];
      if (typeof part !== "string") {
        return Object.assign(part, { text: retyped(choices, part.text) });
      }
      const [first = "", ...others] = retyped(choices, part);
      return choices.chance(20)
        ? [first, { text: "new" }, others.join("")]
        : [first + others.join("")];
    });
    const expected = x.deserialize(model, x.serialize(model, value));
    assertEquals(
      x.deserialize(model, file.save()),
      expected,
      JSON.stringify([seed, input, file.save()]),
    );
  }
});

const NAMES = ["a.xml", "in/b.xml", "in/c.xml"];
type Files = Record<string, x.LoadedFile<x.Infer<typeof family>>>;

/** Each list of members in the files. */
function listsIn(files: Files): Member[][] {
  const lists = NAMES.map((name) => files[name].value.members);
  for (const list of lists) lists.push(...list.map(({ children }) => children));
  return lists;
}

function outline(files: Files): unknown {
  return listsIn(files).map((list) =>
    list.map(({ name, spouse, friends }) => [name, spouse?.name, friends?.map((one) => one.name)])
  );
}

function edit(choices: Choices, files: Files, name: string): void {
  const lists = listsIn(files);
  const [list, one] = [choices.pick(lists), choices.pick(lists.flat())];
  const kind = one ? choices.below(5) : 0;
  if (kind === 0) list.push(newMember(name, choices.chance(50) ? { id: name } : {}));
  else if (kind === 1) one.spouse = choices.pick(lists.flat());
  else if (kind === 2) (one.friends ??= []).unshift(choices.pick(lists.flat()));
  else if (kind === 3 && one.children.length === 0 && list !== one.children) {
    const from = lists.find((other) => other.includes(one))!;
    list.unshift(...from.splice(from.indexOf(one), 1));
  } else {
    const copies = structuredClone(NAMES.map((name) => files[name].value));
    NAMES.forEach((name, i) => files[name].value = copies[i]);
  }
}

Deno.test("several files read back as they were edited, through many saves and loads", () => {
  for (let seed = 0; seed < CASES / 10; seed++) {
    const choices = new Choices({ seed });
    let files: Files = x.loadAll(
      family,
      Object.fromEntries(NAMES.map((name) => [name, "<family/>\n"])),
    );
    for (let round = 0; round < 8; round++) {
      for (let step = 0; step < 4; step++) edit(choices, files, `m${round}-${step}`);
      const saved = Object.fromEntries(NAMES.map((name) => [name, files[name].save()]));
      const again = x.loadAll(family, saved);
      assertEquals(outline(again), outline(files), JSON.stringify([seed, saved]));
      if (choices.chance(40)) continue;
      // Some files leave out the names of the others.
      const bare = choices.pick(NAMES);
      files = x.loadAll(family, { ...saved, [bare]: saved[bare].replace(/[\w./]+#/g, "") });
    }
  }
});
