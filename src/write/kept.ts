// Writes back what a `rest()` field kept.

import { itemKeys, type Rest, restAnchors } from "../model/rest.ts";
import type { Slot } from "../model/slot.ts";
import { Bindings } from "../syntax/bindings.ts";
import type { Emitter } from "../syntax/emitter.ts";
import { declaredBy } from "../syntax/namespace.ts";
import { prefixesIn } from "../tree/detach.ts";
import { descendants, type XmlNode } from "../tree/nodes.ts";
import { bindDeclared } from "../tree/scope.ts";
import { writeAttributes, writeNode } from "../tree/stringify.ts";
import type { Ledger } from "./ledger.ts";

/** Writes an untyped node, whose attributes may hold IDs that new ones must avoid. */
export function writeUntyped(emitter: Emitter, ledger: Ledger, node: XmlNode): void {
  writeNode(emitter, node);
  if (node.type !== "element") return;
  for (const inner of descendants(node)) {
    if (inner.type !== "element") continue;
    for (const value of Object.values(inner.attributes)) ledger.reserve(value);
  }
}

/** One element's kept content, handed out as the walk passes its places. */
export class Kept {
  readonly #emitter: Emitter;
  readonly #ledger: Ledger;
  readonly #rest: Rest;
  /** The step at which nodes without a place of their own go. */
  readonly #homeStep: number;
  #next = 0;
  #keys: { slot: Slot; keyOf: (item: unknown) => string } | undefined;

  constructor(emitter: Emitter, ledger: Ledger, rest: Rest, homeStep: number) {
    this.#emitter = emitter;
    this.#ledger = ledger;
    this.#rest = rest;
    this.#homeStep = homeStep;
  }

  /** The bindings for the start tag. The model's prefixes stay, unless a kept value needs one. */
  bindings(): [string, string][] {
    const { prefixes: { bindings }, rootNamespaces, depth } = this.#emitter;
    const entries = Object.entries(this.#rest.attributes);
    const needed = new Set(
      entries.flatMap(([name, value]) =>
        declaredBy(name) === undefined ? prefixesIn(`${value}`) : []
      ),
    );
    const isFree = (prefix: string): boolean =>
      bindings.lookup(prefix) === undefined &&
      (depth > 0 || !rootNamespaces.some(([taken]) => taken === prefix));
    return entries.flatMap(([name, uri]) => {
      const prefix = declaredBy(name);
      return prefix !== undefined && (prefix === "" || needed.has(prefix) || isFree(prefix))
        ? [[prefix, uri]]
        : [];
    });
  }

  writeAttributes(): void {
    const { attributes, children } = this.#rest;
    const scope = new Bindings();
    bindDeclared(scope, attributes);
    writeAttributes(this.#emitter, attributes, scope);
    for (const value of Object.values(attributes)) this.#ledger.reserve(value);
    if (
      children.some((node) => node.type === "cdata" || node.type === "text" && !node.instruction)
    ) {
      this.#emitter.keepVerbatim();
    }
  }

  /** Writes the nodes that stood before item `count` of this step. */
  writeUpTo(step: number, count: number): void {
    for (const { children } = this.#rest; this.#next < children.length; this.#next++) {
      const node = children[this.#next];
      const anchor = restAnchors().get(node) ?? { step: this.#homeStep, count: 0 };
      if (anchor.step > step || anchor.step === step && anchor.count > count) return;
      writeUntyped(this.#emitter, this.#ledger, node);
    }
  }

  /** Whether anything was kept on wrappers or value elements. */
  get hasInside(): boolean {
    return this.#rest.inside !== undefined;
  }

  /** What was kept on a wrapper or a value element. A list's items must be asked for in order. */
  inside(slot: Slot, item?: unknown): Kept | undefined {
    const { inside } = this.#rest;
    if (inside === undefined) return undefined;
    if (slot.isList && this.#keys?.slot !== slot) this.#keys = { slot, keyOf: itemKeys(slot.key) };
    const key = slot.isList ? this.#keys!.keyOf(item) : slot.key || `<${slot.tag!.localName}>`;
    return Object.hasOwn(inside, key)
      ? new Kept(this.#emitter, this.#ledger, inside[key], Infinity)
      : undefined;
  }
}
