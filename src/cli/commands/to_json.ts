import type { Links } from "../../discover/link.ts";
import { listsIn } from "../../infer/children.ts";
import { entry, groupBy } from "../../syntax/grouping.ts";
import { trim } from "../../syntax/characters.ts";
import {
  type Datum,
  type Element,
  isNil,
  type Samples,
  spell,
  type Tag,
} from "../../discover/sample.ts";
import { type Command, OUTPUT } from "../command.ts";
import { openDocuments, READING } from "../document/open.ts";
import { summaryOf } from "../document/summary.ts";
import { writeOutput } from "../files/output.ts";
import { note, printable } from "../terminal/text.ts";

/** JSON in the making. A function stands for a part that is worked out when its turn comes. */
type Json = string | null | Json[] | Map<string, Json> | (() => Json);

/** Deeper levels are not indented further, so that output stays linear in the input. */
const DEEPEST_INDENT = 100;

/** As `JSON.stringify` with two spaces, but in pieces, and with no recursion. */
function* stringify(root: Json): Generator<string> {
  const quoted = (text: string | null): string => printable(JSON.stringify(text));
  const stack: { items: Iterator<[string | number, Json]>; close: string; comma: string }[] = [];
  const newLine = (): string => `\n${"  ".repeat(Math.min(stack.length, DEEPEST_INDENT))}`;
  const begin = (part: Json): string => {
    if (typeof part === "function") return begin(part());
    if (typeof part === "string" || part === null) return quoted(part);
    const [open, close] = Array.isArray(part) ? "[]" : "{}";
    stack.push({ items: part.entries(), close, comma: "" });
    return open;
  };
  yield begin(root);
  for (let top; (top = stack.at(-1));) {
    const { done, value } = top.items.next();
    if (done) {
      stack.pop();
      yield top.comma ? newLine() + top.close : top.close;
    } else {
      const key = typeof value[0] === "string" ? `${quoted(value[0])}: ` : "";
      yield top.comma + newLine() + key + begin(value[1]);
      top.comma = ",";
    }
  }
  yield "\n";
}

/** What all elements of one name have, so that they all get the same keys and the same form. */
class Form {
  readonly childKeys = new Map<Tag, string>();
  readonly attributeKeys = new Map<Tag, string>();
  /** The names of the children that are objects rather than strings. */
  readonly objects = new Set<Tag>();
  readonly lists: ReadonlySet<Tag>;
  readonly #taken = new Set<string>();

  constructor(elements: readonly Element[]) {
    this.lists = listsIn(elements);
    for (const child of elements.flatMap(({ children }) => children)) {
      entry(this.childKeys, child.tag, () => this.#claim("", child.tag));
      if (child.children.length > 0 || child.attributes.length > 0 && !isNil(child)) {
        this.objects.add(child.tag);
      }
    }
    for (const { attribute } of elements.flatMap(({ attributes }) => attributes)) {
      const mark = (): string => this.#taken.has(spell(attribute!)) ? "@" : "";
      entry(this.attributeKeys, attribute!, () => this.#claim(mark(), attribute!));
    }
  }

  #claim(mark: string, tag: Tag): string {
    const usual = mark + spell(tag);
    const key = this.#taken.has(usual) ? `${mark}{${tag.namespace}}${tag.localName}` : usual;
    this.#taken.add(key);
    return key;
  }
}

function convert(root: Element, samples: Samples, links: Links): Json {
  const forms = new Map<Tag, Form>();
  for (const [tag, alike] of groupBy(samples.elements(), ({ tag }) => tag)) {
    forms.set(tag, new Form(alike));
  }

  function valueOf(datum: Datum): Json {
    const link = links.linkOf.get(datum);
    // A path is no ID, `url(#a)` may stand among other text, and `@string/a` says more than `a`.
    if (link?.form !== "id" || link.prefix.length > 1) return datum.text;
    const ids = links.references.get(datum)!.map(({ id }) => id);
    const words = link.isList ? trim(datum.text).split(/[ \t\r\n]+/).filter(Boolean) : [datum.text];
    // What is no reference, such as a URL among fragments, stays as it is.
    if (link.isList) return ids.length === words.length ? ids : words;
    return ids[0] ?? datum.text;
  }

  function objectOf(element: Element): Json {
    const { tag, attributes, children, value, texts } = element;
    const { attributeKeys, childKeys, objects, lists } = forms.get(tag)!;
    const childOf = (child: Element): Json =>
      isNil(child) ? null : objects.has(child.tag) ? () => objectOf(child) : valueOf(child.value!);
    const object = new Map<string, Json>();
    for (const datum of attributes) {
      object.set(attributeKeys.get(datum.attribute!)!, valueOf(datum));
    }
    if (texts) {
      const content = texts.flatMap((text, i): Json[] => [
        ...text ? [text] : [],
        ...children[i] ? [new Map([[childKeys.get(children[i].tag)!, childOf(children[i])]])] : [],
      ]);
      return object.set("#content", content);
    }
    if (value && (childKeys.size > 0 ? trim(value.text) : value.text)) {
      object.set("#text", valueOf(value));
    }
    for (const [name, alike] of groupBy(children, ({ tag }) => tag)) {
      object.set(childKeys.get(name)!, lists.has(name) ? alike.map(childOf) : childOf(alike[0]));
    }
    for (const name of lists) entry(object, childKeys.get(name)!, () => []);
    return object;
  }

  return new Map([[spell(root.tag), objectOf(root)]]);
}

export const toJson: Command = {
  name: "to-json",
  summary: "Convert to JSON, with references as IDs and lists always as arrays",
  operands: "FILE",
  details: "Values stay strings. An element that repeats anywhere is an array everywhere.",
  options: { output: OUTPUT, ...READING },
  examples: ["graft to-json family.xml -o family.json", "graft to-json shop.xml.gz | jq .shop"],
  async run(args) {
    const { root, samples, links } = await openDocuments(args);
    await writeOutput(args.text("output"), stringify(convert(root, samples, links)));
    note(summaryOf(links));
  },
};
