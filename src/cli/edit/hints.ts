// Guesses why an XPath matches nothing. It only suggests, so it may read the expression loosely.

import { textOf, type XmlElement } from "../../../mod.ts";
import { trim } from "../../syntax/characters.ts";
import { entry } from "../../syntax/grouping.ts";
import { declaredBy, splitName } from "../../syntax/namespace.ts";
import { descendants } from "../../tree/nodes.ts";
import { ancestry } from "../../tree/parent.ts";
import { didYouMean } from "../terminal/suggest.ts";
import { shorten } from "../terminal/text.ts";

const LITERAL = /'[^']*'|"[^"]*"/g;
/** A name that begins a step, with what stands before it. Functions, axes and operators are none. */
const STEP =
  /(^|\/\/|[/[(|,=]|::|\b(?:and|or) )\s*(@?(?:[\p{L}_*][\p{L}\d_.-]*:)?[\p{L}_][\p{L}\d_.-]*)(?![\p{L}\d_.:{-]|\s*[($])/gu;
const MOST_VALUES = 100_000;

/** The names in a document, as an XPath has to spell them. */
class Names {
  /** The first element with each name, or with each attribute, whose name begins with `@`. */
  readonly first: Map<string, XmlElement> = new Map();
  /** The names directly inside the elements of each name. `""` is the document. */
  readonly inside: Map<string, Set<string>> = new Map();
  readonly values: Set<string> = new Set();
  readonly #defaultUri: string;

  constructor(root: XmlElement) {
    this.#defaultUri = root.attributes.xmlns ?? "";
    this.#add("", this.spell(root), root);
    for (const node of descendants(root)) {
      if (node.type !== "element") continue;
      const name = this.spell(node);
      for (const [attribute, value] of Object.entries(node.attributes)) {
        if (declaredBy(attribute) === undefined) this.#add(name, `@${attribute}`, node, value);
      }
      for (const child of node.children) {
        if (child.type !== "element") continue;
        this.#add(name, this.spell(child), child, child.children.length === 1 ? textOf(child) : "");
      }
    }
  }

  spell({ name: { raw, prefix, uri = "" } }: XmlElement): string {
    return prefix || uri === this.#defaultUri ? raw : `*:${raw}`;
  }

  pathTo(name: string): string {
    const steps = Array.from(ancestry(this.first.get(name)), (element) => this.spell(element));
    return `/${[...steps.reverse(), ...name.startsWith("@") ? [name] : []].join("/")}`;
  }

  #add(parent: string, name: string, element: XmlElement, value = ""): void {
    entry(this.first, name, () => element);
    entry(this.inside, parent, () => new Set()).add(name);
    if (this.values.size < MOST_VALUES && value.length < 200) this.values.add(value);
  }
}

function localPart(name: string): string {
  return splitName(name.replace("@", ""))[1];
}

/** For a name that the document lacks. One that differs only by its prefix or `@` is nearest. */
function unknownName(name: string, { first }: Names): string {
  const all = [...first.keys()];
  const namesake = all.find((other) => localPart(other) === localPart(name));
  const nearest = didYouMean(name, all) ||
    didYouMean(
      localPart(name),
      all.map(localPart),
      (local) => all.find((one) => localPart(one) === local)!,
    );
  const kind = name.startsWith("@") ? "attribute" : "element";
  return `: there is no ${kind} ${shorten(name, 80)}${
    namesake ? `; did you mean ${namesake}?` : nearest
  }`;
}

/** For a path whose names all occur, but not inside each other. */
function misplacedName(xpath: string, names: Names): string {
  let path = xpath;
  for (let last = ""; last !== path;) path = (last = path).replace(/\[[^[\]]*\]/g, "");
  let parent = "";
  for (const step of path.trim().replace(/^\//, "").split("/")) {
    const inside = names.inside.get(parent) ??
      (names.first.has(parent) ? new Set<string>() : undefined);
    if (inside && names.first.has(step) && !inside.has(step)) {
      return `: ${parent || "the document"} has no ${step} directly in it; did you mean ${
        shorten(names.pathTo(step), 200)
      }?`;
    }
    parent = step || "*";
  }
  return "";
}

/** The end of the message for an XPath that matches nothing, or `""`. */
export function hintFor(xpath: string, root: XmlElement): string {
  const names = new Names(root);
  const bare = xpath.replace(LITERAL, "''").replaceAll("attribute::", "@");
  const isKnown = (name: string): boolean =>
    names.first.has(name) ||
    name.includes("*:") &&
      [...names.first.keys()].some((one) => localPart(one) === localPart(name));
  const unknown = Array.from(bare.matchAll(STEP), ([, , name]) => name).find((name) =>
    !isKnown(name)
  );
  if (unknown !== undefined) return unknownName(unknown, names);
  const value = xpath.match(LITERAL)?.map((literal) => literal.slice(1, -1))
    .find((text) => !names.values.has(text));
  const spaced = [...names.values].find((other) => trim(other) === value);
  return misplacedName(bare, names) ||
    (spaced
      ? `; there is white space around '${shorten(spaced, 80)}', so use normalize-space()`
      : "") ||
    (value ? didYouMean(value, names.values, (other) => `'${shorten(other, 80)}'`) : "");
}
