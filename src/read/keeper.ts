// Collects what a `rest()` field keeps.

import { type Anchor, itemKeys, type Rest, restAnchors } from "../model/rest.ts";
import type { Slot } from "../model/slot.ts";
import { type Declaration, declarationName, XML_URI, XSI_URI } from "../syntax/namespace.ts";
import { START, type Tokenizer } from "../syntax/tokenizer.ts";
import { emptyRecord, type XmlNode } from "../tree/nodes.ts";
import { readLeafNode } from "../tree/parse.ts";
import { declarePrefixesIn, readDetachedElement } from "../tree/detach.ts";
import { hasText, withoutLayout } from "../tree/stringify.ts";
import { Link } from "./registry.ts";

/** Keeps the unknown attributes and children of one element, with their places. */
export class Keeper {
  #attributes: Record<string, string> | undefined;
  #inside: Record<string, Rest> | undefined;
  readonly #children: XmlNode[] = [];
  readonly #anchors = new Map<XmlNode, Anchor>();
  /** How many children each step has had, and the step of the last one. */
  readonly #counts: number[] = [];
  #step = -1;
  /** What was kept on the items of lists, by their index. */
  #items: Map<Slot, Map<number, Rest>> | undefined;

  keepAttribute(tokens: Tokenizer, index: number): void {
    const { names, uris, values } = tokens.attributes;
    const { raw, prefix, local } = names[index];
    const attributes = this.#attributes ??= emptyRecord();
    attributes[raw] = values[index];
    if (prefix && uris[index] !== XML_URI) attributes[declarationName(prefix)] = uris[index];
    declarePrefixesIn(values[index], tokens.bindings, attributes);
    if (local === "type" && uris[index] === XSI_URI && !values[index].includes(":")) {
      attributes.xmlns = tokens.bindings.unprefixed;
    }
  }

  /** Keeps declarations that the model will not make, so that kept content need not repeat them. */
  keepDeclarations(tokens: Tokenizer, known: readonly Declaration[]): void {
    for (const [prefix, uri] of tokens.bindings.since(tokens.element.bindingsHeight)) {
      // The document's default namespace is kept only where the model has none.
      const isKnown = known.some((pair) =>
        pair[0] === prefix && (pair[1] === uri || prefix === "")
      );
      if (uri !== "" && !isKnown) {
        (this.#attributes ??= emptyRecord())[declarationName(prefix)] = uri;
      }
    }
  }

  /** Keeps the token at hand, or the whole element that it starts. */
  keepNode(tokens: Tokenizer): void {
    let node = tokens.kind === START ? readDetachedElement(tokens) : readLeafNode(tokens);
    const anchor = { step: this.#step, count: this.#counts[this.#step] ?? 0 };
    const last = this.#children.at(-1);
    if (node.type === "text" && last?.type === "text" && !node.instruction && !last.instruction) {
      const { step, count } = this.#anchors.get(last)!;
      if (step === anchor.step && count === anchor.count) {
        this.#anchors.delete(this.#children.pop()!);
        node = { type: "text", text: last.text + node.text };
      }
    }
    this.#children.push(node);
    this.#anchors.set(node, anchor);
  }

  /** Notes that a child went to a field. */
  pass({ step }: Slot): void {
    this.#counts[step] = (this.#counts[step] ?? 0) + 1;
    this.#step = step;
  }

  /** Whether something was kept since the last child that went to a field. */
  get isAfterKept(): boolean {
    const anchor = this.#anchors.get(this.#children.at(-1)!);
    return anchor?.step === this.#step && anchor.count === this.#counts[this.#step];
  }

  /** Keeps what was found on a wrapper, or on the value element that was passed last. */
  keepInside(slot: Slot, rest: Rest): void {
    if (!slot.isList) {
      (this.#inside ??= emptyRecord())[slot.key || `<${slot.tag!.localName}>`] = rest;
    } else {
      const items = (this.#items ??= new Map()).get(slot) ?? new Map();
      this.#items.set(slot, items.set(this.#counts[slot.step] - 1, rest));
    }
  }

  /** Gives what was kept, if anything. `values` are the owner's, by slot. */
  finish(values: readonly unknown[]): Rest | undefined {
    for (const [slot, items] of this.#items ?? []) {
      const keyOf = itemKeys(slot.key);
      (values[slot.index] as unknown[]).forEach((item, index) => {
        const key = keyOf(item instanceof Link ? item.id : item);
        if (items.has(index)) (this.#inside ??= emptyRecord())[key] = items.get(index)!;
      });
    }
    const all = this.#children;
    const isVerbatim = this.#isOnlyText() || hasText(all) ||
      this.#attributes?.["xml:space"] === "preserve";
    const children = isVerbatim ? all : withoutLayout(all);
    for (const node of children) {
      const anchor = this.#anchors.get(node)!;
      if (anchor.count === this.#counts[anchor.step]) anchor.count = Infinity;
      restAnchors().set(node, anchor);
    }
    if (!this.#attributes && !this.#inside && children.length === 0) return undefined;
    const rest: Rest = { attributes: this.#attributes ?? emptyRecord(), children };
    if (this.#inside) rest.inside = this.#inside;
    return rest;
  }

  /** Like `finish`, but an empty wrapper is worth keeping too. */
  finishWrapper(values: readonly unknown[]): Rest | undefined {
    return this.finish(values) ??
      (this.#step < 0 ? { attributes: emptyRecord(), children: [] } : undefined);
  }

  #isOnlyText(): boolean {
    return this.#step < 0 && this.#children.every(({ type }) => type === "text");
  }
}
