// Long text in several scripts, with an emoji or an ampersand now and then.

import * as x from "@graft/xml";
import { randomSource, type Workload } from "../workload.ts";

const URI = "urn:example:prose";
const prose = x.namespace(URI);
const chapter = x.model(prose("Chapter"), {
  title: x.attribute("title", x.string()),
  text: x.text(x.string()),
});
const book = x.model(prose("Book"), { chapters: x.elements(chapter) });

const WORDS = [
  "příliš",
  "žluťoučký",
  "дерево",
  "семья",
  "οικογένεια",
  "家族の木",
  "族谱",
  "가계도",
  "شجرة",
  "and",
];

/** Each chapter has 800 words. */
export function proseOf(size: number): string {
  const random = randomSource(size);
  const word = (): string =>
    random(200) === 0 ? ["&", "🌳"][random(2)] : WORDS[random(WORDS.length)];
  const chapters = Array.from(
    { length: size },
    (_, i) => ({ title: `Глава ${i}`, text: Array.from({ length: 800 }, word).join(" ") }),
  );
  return x.serialize(book, { chapters });
}

export const workload: Workload<x.Infer<typeof book>> = {
  model: book,
  digest: ({ chapters }) => chapters.map(({ title, text }) => [title, text]),
  json: { read: JSON.parse, write: JSON.stringify },
  byHand: (dom) => ({
    read: (text) => ({
      chapters: dom.map(
        dom.parse(text),
        "Chapter",
        (node) => ({ title: dom.attribute(node, "title")!, text: dom.text(node) }),
      ),
    }),
    write({ chapters }) {
      const root = dom.create("Book", { xmlns: URI });
      for (const { title, text } of chapters) {
        dom.append(root, "Chapter", dom.create("Chapter", { title }, text));
      }
      return dom.stringify("Book", root);
    },
  }),
  moddle: {
    root: "p:Book",
    packages: [{
      prefix: "p",
      uri: URI,
      types: [{ name: "Book", properties: [{ name: "chapters", type: "Chapter", isMany: true }] }, {
        name: "Chapter",
        properties: [{ name: "title", type: "String", isAttr: true }, {
          name: "text",
          type: "String",
          isBody: true,
        }],
      }],
    }],
  },
};
