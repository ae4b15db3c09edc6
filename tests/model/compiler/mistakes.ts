// Common mistakes, and how the compiler's message about each begins.

import { assertEquals } from "@std/assert";

const HEAD = `import * as x from "@graft/xml";
class Book { year = 0; title?: string; }
const year = x.attribute("year", x.integer());
const title = x.element("title", x.string());
const book = x.model("book", Book, { year });
`;

const notAssignable = (found: string, wanted: string) =>
  `Type '${found}' is not assignable to type '${wanted}'.`;
const wrongArgument = (found: string, wanted: string) =>
  `Argument of type '${found}' is not assignable to parameter of type '${wanted}'.`;

const MISTAKES: Record<string, [code: string, firstLine: string]> = {
  "a field of the wrong type": [
    `x.model("book", Book, { year: x.attribute("year", x.string()) })`,
    notAssignable("ValueField<string>", 'FieldFor<"year", number> | undefined'),
  ],
  "an optional field for a required property, in a model with options": [
    `x.model("book", Book, { year: year.optional() }, { freeze: true })`,
    notAssignable("ValueField<number | undefined>", 'FieldFor<"year", number> | undefined'),
  ],
  "a value where a field belongs": [
    `x.model("book", { title, year: x.integer() })`,
    notAssignable("Value<number>", 'FieldAt<"year">'),
  ],
  "a value where a field belongs, in a class": [
    `x.model("book", Book, { year: x.integer() })`,
    notAssignable("Value<number>", 'FieldFor<"year", number> | undefined'),
  ],
  "a value where a field belongs, beside a getter": [
    `const a = x.model("a", { year: x.integer(), get parts() { return x.elements(a); } }, {})`,
    notAssignable("Value<number>", 'FieldAt<"year">'),
  ],
  "x.string without its call, in an attribute": [
    `x.model("book", { title: x.attribute("title", x.string) })`,
    wrongArgument("() => Value<string>", 'ValueFor<"title", unknown>'),
  ],
  "x.string without its call, in an element": [
    `x.model("book", { title: x.element("title", x.string) })`,
    wrongArgument("() => Value<string>", 'ValueOrModelFor<"title", unknown>'),
  ],
  "a class where its model belongs": [
    `x.model("shelf", { books: x.elements("book", Book, { wrapper: "books" }) })`,
    wrongArgument("typeof Book", 'ValueOrModelFor<"book", unknown>'),
  ],
  "a misspelled key": [
    `({ year, titel: title.optional() }) satisfies x.ExactFields<Book>`,
    "Object literal may only specify known properties, but 'titel' does not exist in type " +
    "'ExactFields<Book>'. Did you mean to write 'title'?",
  ],
  "a required field for an optional property": [
    `({ year, title }) satisfies x.ExactFields<Book>`,
    notAssignable("ElementField<string>", 'ExactFieldFor<"title", string | undefined>'),
  ],
  "a misspelled key in what is written": [
    `x.serialize(book, { year: 1, titel: "Emma" })`,
    "Object literal may only specify known properties, but 'titel' does not exist in type " +
    "'InputOf<Book>'. Did you mean to write 'title'?",
  ],
};

/** A module with one mistake on each line after its head. */
export const SOURCE = HEAD + Object.values(MISTAKES).map(([code]) => `${code};\n`).join("");

/** Each mistake must have one message, on its own line, and no other line may have any. */
export function assertMessages(messages: { line: number; text: string }[]) {
  const names = Object.keys(MISTAKES);
  const firstLine = HEAD.split("\n").length;
  assertEquals(
    messages.map(({ line, text }) => [names[line - firstLine], text]),
    names.map((name) => [name, MISTAKES[name][1]]),
  );
}
