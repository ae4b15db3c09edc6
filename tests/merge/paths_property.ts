// Both sides insert, remove and link items of a document whose links are paths.

import * as x from "@graft/xml";
import { merge } from "@graft/xml/merge";
import type { Choices } from "../law/choices.ts";
import { Finding, type Property } from "../law/search.ts";

interface Book {
  title: string;
}

interface Library {
  books: Book[];
  loans: { reader: string; book: Book }[];
}

function libraryOf(form: "EMF" | "XStream"): x.Model<Library> {
  const fields = { title: x.attribute("title", x.string()) };
  const book = x.model(
    "books",
    fields,
    form === "EMF" ? {} : { shared: x.sharedByPath("reference") },
  );
  const loan = x.model("loans", {
    reader: x.attribute("reader", x.string()),
    book: form === "EMF" ? x.attribute("book", x.pathRef(book)) : x.element("book", book),
  });
  return x.model("library", { books: x.elements(book), loans: x.elements(loan) }) as x.Model<
    Library
  >;
}

export const MODELS = { EMF: libraryOf("EMF"), XStream: libraryOf("XStream") };

function edit(library: Library, mark: string, choices: Choices): void {
  const { books, loans } = library;
  for (const [one, i] of choices.some("edit", 3, 60)) {
    const kind = one.pick(["insert", "insert", "lend", "remove", "lend another"]);
    const book = one.pick(books);
    if (kind === "insert") books.splice(one.below(books.length + 1), 0, { title: `${mark}${i}` });
    else if (kind === "lend") {
      loans.splice(one.below(loans.length + 1), 0, { reader: `${mark}${i}`, book });
    } else if (kind === "lend another") one.pick(loans).book = book;
    else if (loans.every((loan) => loan.book !== book)) books.splice(books.indexOf(book), 1);
  }
}

function titlesByReader({ loans }: Library): Map<string, string> {
  return new Map(loans.map(({ reader, book }) => [reader, book.title]));
}

export const mergingPaths: Property = (choices, note) => {
  const model = MODELS[choices.pick(["EMF", "XStream"] as const)];
  const books = ["A", "B", "C", "D", "E"].map((title) => ({ title }));
  const first = {
    books,
    loans: ["ann", "bo", "cy"].map((reader) => ({ reader, book: choices.pick(books) })),
  };
  const libraries = [first, structuredClone(first), structuredClone(first)];
  edit(libraries[1], "o", choices.branch("ours"));
  edit(libraries[2], "t", choices.branch("theirs"));
  const [base, ours, theirs] = libraries.map((library, i) => {
    const text = x.serialize(model, library, { indent: 2 });
    note(["base", "ours", "theirs"][i], text);
    return text;
  });
  const [had, a, b] = libraries.map(titlesByReader);
  const expected = new Map(
    [...a, ...b].map((
      [reader, title],
    ) => [reader, title === had.get(reader) ? a.get(reader)! : title]),
  );
  const isAtOdds =
    [...had].some(([reader, title]) => new Set([title, a.get(reader), b.get(reader)]).size === 3) ||
    [...expected.values()].some((title) =>
      /[A-E]/.test(title) &&
      libraries.some(({ books }) => books.every((book) => book.title !== title))
    );
  const hasModel = choices.chance(50);
  const { text, conflicts } = merge(base, ours, theirs, hasModel ? { model } : {});
  note("merged", [text, ...conflicts.map(({ message }) => message)].join("\n"));
  if (conflicts.length > 0) {
    // A book in the place of another may as well be that one with a new title.
    const mayBeEdit = libraries.some(({ books: own }) =>
      books.some(({ title }) => own.every((book) => book.title !== title)) &&
      own.some(({ title }) => /[ot]/.test(title))
    );
    if (hasModel && !isAtOdds && !mayBeEdit) {
      throw new Finding("a conflict in spite of the model", conflicts[0].code);
    }
    if (!text.includes("<<<<<<<")) throw new Finding("a conflict has no markers");
    return isAtOdds ? "real conflict" : "conflict over a path";
  }
  if (isAtOdds) throw new Finding("a real conflict went unseen");
  const found = titlesByReader(x.deserialize(model, text));
  if (
    found.size !== expected.size ||
    [...expected].some(([reader, title]) => found.get(reader) !== title)
  ) {
    throw new Finding("a path leads to another element");
  }
  return hasModel ? "clean with the model" : "clean without the model";
};
