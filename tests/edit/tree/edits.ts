// Random edits, each made through the library on its tree, and by hand on the mirror.

import * as x from "@graft/xml";
import type { Choices } from "../../law/choices.ts";
import { ancestry, nameOf, newNode, type Node, nodesIn } from "./mirror.ts";

const TEXTS = ["new", "", " ", " a  b ", "<&>", "]]>", "'\"", "\r\n\t", "€😀", "&amp;", "]"];

const isBlank = (text: string) => /^[ \t\r\n]*$/.test(text);
const lineEnds = (text: string | undefined) => text?.match(/\r\n?|\n/g)?.length ?? 0;

export function preservesSpace(node: Node): boolean {
  return ancestry(node).flatMap(({ attributes }) => attributes)
    .find((one) => nameOf(one) === "xml:space")?.value === "preserve";
}

/** Whether an element has only white space around its children, as written, and that is layout. */
function isLaidOut({ gaps, spelling }: Node): boolean {
  const text = gaps.join("");
  return isBlank(text + spelling.gaps.join("")) && (text === "" || text.includes("\n"));
}

export class Editor {
  readonly steps: string[] = [];
  /** What was moved, and what has had its children changed. */
  readonly moved = new Set<Node>();
  readonly rearranged = new Set<Node>();
  /** What has had a child moved within it, so that either of two may count as the one that moved. */
  readonly reordered = new Set<Node>();
  /** What has had its attributes or declarations changed. */
  readonly retagged = new Set<Node>();
  /** The elements that were read with white space as data. */
  readonly prose = new Set<Node>();
  /** The text that each element was last given. */
  readonly values = new Map<Node, string>();
  readonly #nodes = new Map<Node, x.XmlNode>();
  readonly #owners = new Map<Node, Node>();
  readonly #homes = new Map<Node, Node | undefined>();

  constructor(readonly document: Node, tree: x.XmlDocument) {
    this.#pair(document, [...tree.prolog ?? [], tree.root, ...tree.epilog ?? []] as x.XmlNode[]);
  }

  #pair(parent: Node, children: readonly x.XmlNode[]): void {
    children.filter((node) => /element|comment/.test(node.type) || "instruction" in node)
      .forEach((node, i) => {
        this.#nodes.set(parent.children[i], node);
        this.#homes.set(parent.children[i], parent);
        if (node.type === "element") this.#pair(parent.children[i], node.children);
      });
    if (!isLaidOut(parent)) this.prose.add(parent);
    else if (parent.kind === "element") this.#noteOwners(parent);
  }

  /** The rule of "Comments" in docs/editing.md. */
  #noteOwners({ children, gaps }: Node): void {
    const isComment = (i: number) => children[i]?.kind === "comment";
    children.forEach((element, at) => {
      if (element.kind !== "element") return;
      let [first, last] = [at, at];
      while (isComment(first - 1) && lineEnds(gaps[first]) === 1 && lineEnds(gaps[first - 1])) {
        first--;
      }
      while (isComment(last + 1) && !lineEnds(gaps[last + 1])) last++;
      if (!lineEnds(gaps[last + 1])) last = at;
      const next = children[last + 1];
      const isHeading = lineEnds(gaps[first]) > 1 && next?.kind === "element" &&
        nameOf(next) === nameOf(element) && lineEnds(gaps[last + 1]) < 2;
      for (const one of children.slice(isHeading ? at : first, last + 1)) {
        this.#owners.set(one, element);
      }
    });
  }

  /** The positions of a node's first comment and last, or its own. */
  #extent(node: Node): [number, number] {
    const { children, gaps } = node.parent!;
    let first = children.indexOf(node), last = first;
    const isOwn = (i: number) => node.kind === "element" && this.#owners.get(children[i]) === node;
    while (isOwn(first - 1) && isBlank(gaps[first])) first--;
    while (isOwn(last + 1) && isBlank(gaps[last + 1])) last++;
    return [first, last];
  }

  #take(node: Node): Node[] {
    const parent = node.parent!;
    const [first, last] = this.#extent(node);
    const count = last - first + 2;
    parent.gaps.splice(first, count, parent.gaps[first] + parent.gaps[last + 1]);
    parent.spelling.gaps.splice(first, count, undefined);
    this.rearranged.add(parent);
    return parent.children.splice(first, count - 1);
  }

  /** Puts nodes or text into the gap at a position, at its start or at its end. */
  #put(parent: Node, at: number, isAtEnd: boolean, content: Node[] | string): void {
    const nodes = typeof content === "string" ? [] : content;
    const gaps = nodes.length > 0 ? ["", ...nodes.map(() => "")] : [content as string];
    if (isAtEnd) gaps[0] = parent.gaps[at] + gaps[0];
    else gaps.push(gaps.pop() + parent.gaps[at]);
    parent.gaps.splice(at, 1, ...gaps);
    parent.spelling.gaps.splice(at, 1, ...gaps.map(() => undefined));
    parent.children.splice(at, 0, ...nodes);
    for (const node of nodes) {
      if (this.#homes.get(node) === parent) this.reordered.add(parent);
      this.moved.add(Object.assign(node, { parent }));
    }
    this.rearranged.add(parent);
  }

  #show(node: Node): string {
    const steps = ancestry(node).slice(0, -1).map((one) =>
      `${nameOf(one) || one.kind}#${one.parent!.children.indexOf(one)}`
    );
    return `/${steps.reverse().join("/")}`;
  }

  #pick(choices: Choices, test: (node: Node) => boolean): Node | undefined {
    return choices.pick(nodesIn(this.document).slice(1).filter(test));
  }

  #element(choices: Choices): [Node, x.XmlElement] {
    const node = this.#pick(choices, ({ kind }) => kind === "element")!;
    return [node, this.#nodes.get(node) as x.XmlElement];
  }

  #new(choices: Choices, kinds: number, depth = 0): Node {
    const kind = kinds - 1 - choices.below(kinds);
    const data = `new ${this.#nodes.size}`;
    if (kind < 2) {
      const node = newNode(kind ? "comment" : "instruction", { data, local: kind ? "" : "do" });
      const instruction = { type: "text", text: "", instruction: { target: "do", data } } as const;
      this.#nodes.set(node, kind ? { type: "comment", text: data } : instruction);
      return node;
    }
    const [uri, prefix] = choices.pick([[], [""], ["urn:new"], ["urn:new", "p"], ["urn:p", "n"]]);
    const [value, text] = [choices.pick(TEXTS), choices.pick(TEXTS)];
    const attributes = [{ uri: "", prefix: "", local: "v", value }];
    const node = newNode("element", { uri, prefix: prefix ?? "", local: "new", attributes });
    const inner = depth < 2 && choices.chance(30) &&
      this.#new(choices.branch("inner"), 4, depth + 1);
    this.#put(node, 0, true, inner ? [inner] : text);
    if (!inner) this.values.set(node, text);
    const name = uri === undefined ? "new" : x.namespace(uri, prefix)("new");
    this.#nodes.set(node, x.el(name, { v: value }, inner ? this.#nodes.get(inner) : text || []));
    return node;
  }

  setText(choices: Choices): void {
    const node = this.#pick(choices, (one) => one.children.length === 0 || choices.chance(30));
    if (node === undefined) return;
    const text = node.kind === "element" ? choices.pick(TEXTS) : "changed";
    this.steps.push(`setText(${this.#show(node)}, ${JSON.stringify(text)})`);
    const isValue = node.children.every(({ kind }) => kind !== "element");
    const old = this.#nodes.get(node)!;
    x.setText(old, text);
    if (node.kind !== "element") {
      [node.data, node.spelling.start] = [text, undefined];
      const { parent } = node, at = parent!.children.indexOf(node);
      parent!.spelling.gaps.fill(undefined, at, at + 2);
      this.rearranged.add(parent!);
      return;
    }
    if (isValue && node.gaps.join("") === text) return;
    if (!isValue) node.children = [];
    // The value goes where the old one was, among the comments.
    const place = (old as x.XmlElement).children.findIndex((one) =>
      "text" in one && one.text === text && !("instruction" in one) && one.type !== "comment"
    );
    node.gaps = [...node.children, 0].map((_, i) => i === Math.max(place, 0) ? text : "");
    node.spelling.gaps = node.gaps.map(() => undefined);
    this.rearranged.add(node);
    this.values.set(node, text);
  }

  setAttribute(choices: Choices): void {
    const [node, element] = this.#element(choices);
    const old = choices.chance(60) ? choices.pick(node.attributes) : undefined;
    const uri = old?.uri ?? choices.pick(["", "urn:p", "urn:q2", "urn:new"]);
    if (old?.prefix === "xml") return;
    const local = old?.local ?? choices.pick(["k", "added"]);
    const value = choices.chance(30) ? undefined : choices.pick(TEXTS);
    const isAsWritten = old?.spelling && choices.chance(50);
    const name = isAsWritten
      ? nameOf(old)
      : x.namespace(uri, uri ? choices.pick([undefined, "p"]) : undefined)(local);
    this.steps.push(`setAttribute(${this.#show(node)}, ${JSON.stringify([name, value])})`);
    x.setAttribute(element, name, value);
    const at = node.attributes.findIndex((one) => one.uri === uri && one.local === local);
    if (node.attributes[at]?.value === value) return;
    const added = value === undefined ? [] : [{ uri, prefix: "", local, value }];
    node.attributes.splice(at, at < 0 ? 0 : 1, ...added);
    this.retagged.add(node);
  }

  /** It must be the first edit, since it goes by the declarations that were read. */
  rebind(choices: Choices): void {
    const top = this.#pick(choices, ({ declared }) => declared.length > 0);
    if (top === undefined) return;
    const prefix = choices.pick(top.declared);
    const name = prefix ? `xmlns:${prefix}` : "xmlns";
    this.steps.push(`setAttribute(${this.#show(top)}, "${name}", "urn:changed")`);
    x.setAttribute(this.#nodes.get(top) as x.XmlElement, name, "urn:changed");
    this.retagged.add(top);
    for (const node of nodesIn(top)) {
      if (ancestry(node).find(({ declared }) => declared.includes(prefix)) !== top) continue;
      for (const one of [node, ...prefix ? node.attributes : []]) {
        if (one.prefix === prefix && one.uri !== undefined) one.uri = "urn:changed";
      }
    }
  }

  detach(choices: Choices): void {
    const node = this.#pick(
      choices,
      (one) => one.parent !== this.document || one.kind !== "element",
    );
    if (node === undefined) return;
    this.steps.push(`detach(${this.#show(node)})`);
    x.detach(this.#nodes.get(node)!);
    this.#take(node);
  }

  /** Appends or inserts a new node, some text, or a node from elsewhere in the document. */
  place(choices: Choices): void {
    const side = choices.pick(["end", "before", "after"] as const);
    const near = side === "end" ? this.#element(choices)[0] : this.#pick(choices, () => true)!;
    const parent = side === "end" ? near : near.parent!;
    const isTop = parent === this.document;
    const old = choices.uses("moves", 40) &&
      this.#pick(
        choices,
        (one) =>
          !ancestry(near).includes(one) && this.#owners.get(near) !== one &&
          !(isTop && one.kind === "element"),
      );
    const text = !old && !isTop && choices.uses("text", 20) && choices.pick(["text", " <&]]> "]);
    const node = old || (text ? undefined : this.#new(choices.branch("new"), isTop ? 2 : 6));
    const content = node ? this.#nodes.get(node)! : text;
    const shown = old ? this.#show(old) : text || JSON.stringify(content);
    this.steps.push(`put ${shown} at ${side} of ${this.#show(near)}`);
    const target = this.#nodes.get(near)!;
    if (side === "end") {
      x.append(target as x.XmlElement, old ? x.detach(content as x.XmlNode) : content);
    } else x.insert(content, side === "after" ? { after: target } : { before: target });

    const nodes = old ? this.#take(old) : node && [node];
    const [first, last] = side === "end" ? [0, parent.children.length - 1] : this.#extent(near);
    const isComment = side === "before" && node?.kind === "comment";
    if (isComment && !isTop && near.kind === "element") this.#owners.set(node, near);
    const at = isComment ? parent.children.indexOf(near) : side === "before" ? first : last + 1;
    this.#put(parent, at, side !== "after", nodes ?? text as string);
  }
}

export function editAtRandom(choices: Choices, editor: Editor, afterEach: () => void): void {
  if (choices.uses("rebinding", 10)) editor.rebind(choices.branch("rebind"));
  for (const [step] of [[choices.branch("first")], ...choices.some("edit", 5, 40)]) {
    const kind = step.pick(["setText", "setAttribute", "detach", "place", "place"] as const);
    if (step.uses(kind, 100)) editor[kind](step);
    if (step.chance(20)) afterEach();
  }
}
