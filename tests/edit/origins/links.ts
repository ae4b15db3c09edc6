// Follows the references of a saved text.

import { type Element, followXPath } from "./elements.ts";
import { idsIn, type Layout } from "./layout.ts";
import type { Item, Ledger, Thing } from "./ledger.ts";
import { idSlotOf, type Link } from "./shape.ts";
import { wordsOf } from "./values.ts";

/** Where each thing is written in full. */
export type Written = ReadonlyMap<Thing, Layout>;

function isSameId(text: string, id: string | undefined, { shape }: Thing): boolean {
  return id !== undefined && (text === id || !!idSlotOf(shape)?.isNumeric && +text === +id);
}

/** The objects directly in an element whose property has this text, in document order. */
function named(written: Written, parent: Element, key: string, name: string): Element[] {
  const objects = new Set([...written.values()].map(({ own }) => own.element));
  const holderOf = ({ parent }: Element): Element | undefined =>
    parent && (objects.has(parent) ? parent : holderOf(parent));
  return [...written.values()].filter(({ own, sites }) =>
    holderOf(own.element) === parent &&
    [...sites].some(([slot, [site]]) =>
      slot.key === key && site && (site.text === name || isSpelledAs(site.text, name))
    )
  ).map(({ own }) => own.element).sort((a, b) => a.index - b.index);
}

/** A name is a value, which a path need not spell as the file does. */
function isSpelledAs(text: string, name: string): boolean {
  return name !== "" && (text.trim() === name || text.trim() !== "" && +text === +name);
}

/** Where a path in EMF's form leads. */
function followPath(written: Written, root: Element, path: string, key?: string) {
  const [start, first, ...steps] = path.split("/");
  if (start !== "") return undefined;
  let at: Element | undefined = root.local === "XMI" ? root.children[+first] : root;
  for (const step of steps) {
    if (!at) break;
    const [, name, index = "0"] = /^(.*?)(?:\.(\d+))?$/s.exec(step)!;
    at = step.startsWith("@")
      ? at.children.filter(({ local }) => local === name.slice(1))[+index]
      : named(written, at, key!, decodeURIComponent(step))[0] ??
        named(written, at, key!, decodeURIComponent(name))[+index];
  }
  return at;
}

export class Links {
  constructor(readonly ledger: Ledger, readonly written: Written) {}

  /** Whether the text of a link leads to the elements of its targets. */
  leads(text: string, item: Item, link: Link): boolean {
    const { prefix = "", suffix = "", none, isList, byPath } = link;
    const words = isList ? wordsOf(text) : [text.trim()];
    const targets = isList ? item.value as unknown[] : [item.value];
    const root = this.written.get(this.ledger.root)!.own.element;
    return words.length === targets.length && words.every((word, i) => {
      const target = targets[i];
      if (typeof target !== "object") return word === (target as string ?? none)?.trim();
      if (!word.startsWith(prefix) || !word.endsWith(suffix)) return false;
      const name = word.slice(prefix.length, word.length - suffix.length);
      return this.ledger.standInsFor(target as Thing, item).some((thing) => {
        const layout = this.written.get(thing)!;
        return byPath
          ? followPath(this.written, root, name, byPath.name) === layout.own.element
          : isSameId(name, idsIn(layout, thing.shape)[0], thing);
      });
    });
  }

  /** Whether a reference to a shared object leads to where that is written in full. */
  refers(element: Element, thing: Thing): boolean {
    const { id, ref, prefix = "" } = thing.shape.shared!;
    const full = this.written.get(thing)?.own.element;
    const text = element.attributes.get(ref)!.trim();
    if (!id) return full !== undefined && followXPath(element, text) === full;
    return text.startsWith(prefix) &&
      isSameId(text.slice(prefix.length), full?.attributes.get(id)?.trim(), thing);
  }
}
