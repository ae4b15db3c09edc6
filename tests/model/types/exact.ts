// Fields that are checked against a type both ways.

import * as x from "@graft/xml";

class Shelf {
  books: Book[] = [];
}
class Book {
  readonly kind = "book";
  title = "";
  year?: number;
  tags: readonly string[] = [];
  shelf!: Shelf;
  lender?: Shelf;
  rest?: x.Rest;
  describe() {
    return this.title;
  }
}
const shelf: x.Model<Shelf> = x.model(
  "shelf",
  Shelf,
  {
    books: x.elements(() => book),
  } satisfies x.ExactFields<Shelf>,
);
const fields = {
  kind: x.constant("book"),
  title: x.attribute("title", x.string()).default(""),
  year: x.attribute("year", x.integer()).optional(),
  tags: x.elements("tag", x.string()),
  shelf: x.parent(shelf),
  lender: x.parent(shelf),
  rest: x.rest(),
} satisfies x.ExactFields<Book>;
const book: x.Model<Book> = x.model("book", Book, fields);

const { year, ...others } = fields;
others satisfies x.ExactFields<Omit<Book, "year">>;
// @ts-expect-error An optional property needs a field too.
others satisfies x.ExactFields<Book>;
// @ts-expect-error A field needs a property.
({ ...fields, yaer: year }) satisfies x.ExactFields<Book>;
// @ts-expect-error The field could not write a missing year.
({ ...fields, year: x.attribute("year", x.integer()) }) satisfies x.ExactFields<Book>;
// @ts-expect-error The field could not write every title.
({ ...fields, title: x.text(x.enumeration(["a"])) }) satisfies x.ExactFields<Book>;
// @ts-expect-error The property could not hold a missing title.
({ ...fields, title: x.text(x.string()).optional() }) satisfies x.ExactFields<Book>;
// @ts-expect-error The parent is of another class.
({ ...fields, shelf: x.parent(book) }) satisfies x.ExactFields<Book>;

interface Novel extends Book {
  hero: string | null;
}
const hero = x.element("hero", x.string());
({ hero: hero.nullable() }) satisfies x.ExactFields<Novel, Book>;
({ hero: hero.nullable(), year }) satisfies x.ExactFields<Novel, Book>;
// @ts-expect-error The field could not write `null`.
({ hero }) satisfies x.ExactFields<Novel, Book>;
// @ts-expect-error An inherited field that is declared again is checked again.
({ hero: hero.nullable(), year: hero }) satisfies x.ExactFields<Novel, Book>;
