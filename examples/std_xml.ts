// Reads a document that @std/xml parsed, and has @std/xml write the changed one. It needs JSR.

import { parse, stringify } from "@std/xml";
import * as x from "@graft/xml";

export interface Author {
  id: string;
  name: string;
}

export interface Library {
  books: { title: string; author: Author }[];
  authors: Author[];
}

const books = x.namespace("urn:example:books");

const author = x.model(books("author"), {
  id: x.attribute("id", x.id()),
  name: x.text(x.string()),
});

const book = x.model(books("book"), {
  author: x.attribute("by", x.ref(author)),
  title: x.text(x.string()),
});

export const library: x.Model<Library> = x.model(books("library"), {
  books: x.elements(book),
  authors: x.elements(author),
});

export default library;

if (import.meta.main) {
  const document = parse(`<library xmlns="urn:example:books">
    <book by="austen">Emma</book>
    <author id="austen">Jane Austen</author>
  </library>`);

  const shelf = x.deserialize(library, document);
  const [{ title, author }] = shelf.books;
  console.log(`${title} is by ${author.name}`);

  shelf.books.push({ title: "Sense & Sensibility", author });
  console.log(stringify(x.toTree(library, shelf), { indent: "  " }));
}
