// Collects what a `rest()` field keeps.

import { withTargets } from "../../identity/link.ts";
import { LEAF, OWN_TEXT, type Slot, WRAPPER } from "../../plan/slot.ts";
import type { RestReader } from "../../session/feature.ts";
import { GAP, MISSING, type ReadFrame } from "../../session/read_frame.ts";
import type { ReadSession } from "../../session/read_session.ts";
import { declarationName, XML_URI, XSI_URI } from "../../syntax/namespace.ts";
import { START } from "../../syntax/parse/tokenizer.ts";
import { readDetachedElement } from "../../tree/read_detached.ts";
import { declarePrefixesIn } from "../../tree/used_prefixes.ts";
import { emptyRecord, hasText, isBlank, type XmlNode } from "../../tree/nodes.ts";
import { readLeafNode } from "../../tree/parse.ts";
import { fieldKey, insideKeys, itemKey, nodeKey, rememberItems } from "./keys.ts";
import { type Anchor, anchorsOf, type Point, type Run } from "./places.ts";
import type { Layout, Place, Rest } from "./types.ts";

/** Keeps the unknown attributes and children of one element, with their places. */
export class RestCollector implements RestReader {
  readonly #session: ReadSession;
  readonly #frame: ReadFrame;
  /** The collector of the enclosing element, and this one's slot there, unless it is an object's. */
  readonly #outer: RestCollector | undefined;
  readonly #slot: Slot | undefined;
  #attributes: Record<string, string> | undefined = undefined;
  /** What was kept on wrappers and value elements, by item. */
  #inside: Map<Slot, Map<number, Rest>> | undefined = undefined;
  readonly #runs: Run[] = [];
  #run: Run | undefined = undefined;
  /** Whether any node is more than layout. Most elements have none, and are finished sooner. */
  #hasContent = false;
  /** How many items or characters each step has had, and the slot of the last. */
  readonly #counts: number[] = [];
  #last: Slot | undefined = undefined;
  readonly #preservesSpace: boolean;
  /** Set for a `wildcard()`, whose place among the fields is that of its elements. */
  home: Slot | undefined = undefined;

  constructor(session: ReadSession, frame: ReadFrame, outer?: RestCollector, slot?: Slot) {
    this.#session = session;
    this.#frame = frame;
    this.#outer = outer;
    this.#slot = slot;
    this.#preservesSpace = session?.tokens.element.preservesSpace;
    if (outer === undefined && session?.tokens.hasNamespaces) this.#keepDeclarations();
  }

  get hasJustKept(): boolean {
    return this.#run !== undefined;
  }

  keepAttribute(index: number): void {
    const { attributes: { names, uris, values }, bindings } = this.#session.tokens;
    const { raw, prefix, local } = names[index];
    const attributes = this.#attributes ??= emptyRecord();
    const uri = uris[index];
    // An alias can bind a prefix to no namespace.
    attributes[uri === "" ? local : raw] = values[index];
    if (uri !== "" && uri !== XML_URI) attributes[declarationName(prefix)] = uri;
    declarePrefixesIn(values[index], bindings, attributes);
    if (local === "type" && uri === XSI_URI && !values[index].includes(":")) {
      attributes.xmlns = bindings.unprefixed;
    }
  }

  keepNode(): void {
    const { tokens } = this.#session;
    const node = tokens.kind === START ? readDetachedElement(tokens) : readLeafNode(tokens);
    this.#hasContent ||= !isBlank(node);
    if (this.#run === undefined) {
      const previous = this.#last && this.#pointIn(this.#last);
      this.#runs.push(this.#run = { nodes: [node], previous, next: undefined });
      return;
    }
    const { nodes } = this.#run;
    const last = nodes.at(-1);
    if (node.type === "text" && last?.type === "text" && !node.instruction && !last.instruction) {
      nodes[nodes.length - 1] = { type: "text", text: last.text + node.text };
    } else nodes.push(node);
  }

  pass(slot: Slot, size = 1): void {
    if (size === 0) return;
    if (this.#run !== undefined) this.#run.next = this.#pointIn(slot);
    this.#run = undefined;
    this.#counts[slot.step] = (this.#counts[slot.step] ?? 0) + size;
    this.#last = slot;
  }

  inside(slot: Slot): RestReader {
    return new RestCollector(this.#session, this.#frame, this, slot);
  }

  finish(text = ""): Rest | undefined {
    const children: XmlNode[] = [];
    const anchors = this.#takeChildren(children);
    const slot = this.#slot;
    // An empty wrapper is worth keeping too.
    const isEmptyWrapper = slot?.kind === WRAPPER && this.#last === undefined;
    if (!this.#attributes && !this.#inside && anchors.length === 0 && !isEmptyWrapper) return;
    const rest: Rest = { attributes: this.#attributes ?? emptyRecord(), children };
    this.#describe(rest, anchors, text);
    if (slot !== undefined) {
      const outer = this.#outer!;
      const items = (outer.#inside ??= new Map()).get(slot) ?? new Map();
      outer.#inside.set(slot, items.set(outer.#counts[slot.step] - 1, rest));
    }
    return rest;
  }

  #pointIn(slot: Slot): Point {
    return { slot, count: this.#counts[slot.step] ?? 0 };
  }

  /** Keeps declarations that the model will not make, so that kept content need not repeat them. */
  #keepDeclarations(): void {
    const { tokens, root } = this.#session;
    const { bindings = [] } = this.#frame.plan;
    for (const [prefix, uri] of tokens.bindings.since(tokens.element.bindingsHeight)) {
      // The document's default namespace is kept only where the model has none.
      const isKnown = bindings.some((pair) => pair[0] === prefix && pair[1] === uri) ||
        root.namespaces.some((pair) => pair[0] === prefix && (pair[1] === uri || prefix === ""));
      if (uri !== "" && !isKnown) {
        (this.#attributes ??= emptyRecord())[declarationName(prefix)] = uri;
      }
    }
  }

  /** Fills `children`, without the white space that is only layout, and gives their anchors. */
  #takeChildren(children: XmlNode[]): Anchor[] {
    const runs = this.#runs;
    const isVerbatim = this.#preservesSpace ||
      this.#hasContent && runs.some(({ nodes }) => hasText(nodes)) ||
      this.#last === undefined && runs[0]?.nodes.every(({ type }) => type === "text");
    const anchors: Anchor[] = [];
    if (!isVerbatim && !this.#hasContent) return anchors;
    for (const run of runs) {
      if (!isVerbatim && run.nodes.every(isBlank)) continue;
      const total = this.#counts[run.previous?.slot.step ?? 0];
      anchorsOf(run, total, this.home).forEach((anchor, i) => {
        if (!isVerbatim && isBlank(run.nodes[i])) return;
        children.push(run.nodes[i]);
        anchors.push(anchor);
      });
    }
    return anchors;
  }

  /** Adds `inside`, and the notes that let writing find each thing's place after an edit. */
  #describe(rest: Rest, anchors: readonly Anchor[], text: string): void {
    const { plan } = this.#frame;
    const { steps } = this.#slot?.content ?? plan.content;
    const layout: Layout = {};
    const lists = new Set<Slot>();
    const isAtField = ({ slot, item }: Anchor): boolean =>
      slot
        ? item === undefined && (slot === this.home || slot.step === plan.rest!.step - 1)
        : this.#last === undefined;
    if (anchors.length > 0 && (this.#slot !== undefined || !anchors.every(isAtField))) {
      layout.places = anchors.map(({ slot, item, isAfter }, i) => {
        const place: Place = { node: nodeKey(rest.children[i]) };
        if (slot) place.field = fieldKey(slot, steps);
        if (item === undefined) return place;
        if (slot!.kind === OWN_TEXT) (layout.items ??= emptyRecord())[slot!.key] = [text];
        else if (slot!.isList) lists.add(slot!);
        return Object.assign(place, isAfter ? { item, isAfter } : { item });
      });
      rememberItems(layout.places, rest.children.slice());
    }
    for (const [slot, items] of this.#inside ?? []) {
      rest.inside ??= emptyRecord();
      // An element that counts as missing may have come before the one that gave the value.
      const last = items.get(this.#counts[slot.step] - 1);
      if (slot.isList) lists.add(slot);
      else if (last) rest.inside[fieldKey(slot, steps)] = last;
    }
    for (const slot of lists) {
      this.#describeList(rest, slot, (layout.items ??= emptyRecord())[slot.key] = []);
    }
    if (layout.places ?? layout.items) rest.layout = layout;
  }

  #describeList(rest: Rest, slot: Slot, keys: (string | null)[]): void {
    const stored = this.#frame.values[slot.index];
    const read = stored === MISSING ? [] : (stored as unknown[]).slice();
    const inside = this.#inside?.get(slot);
    const fill = (): void => {
      const items = read.map((item) => item === GAP ? undefined : withTargets(item));
      // `create` may have frozen all this. Its items then have no notes, and that is no error.
      items.forEach((item, i) =>
        Reflect.set(keys, i, item === undefined && read[i] ? null : itemKey(slot, item))
      );
      rememberItems(keys, items);
      if (inside === undefined) return;
      const names = insideKeys(slot.key, keys);
      for (const [index, kept] of inside) Reflect.set(rest.inside!, names[index], kept);
    };
    // An object's key may hold its references, which are not set yet.
    if (slot.kind === LEAF && !slot.isLinked) fill();
    else this.#session.linker.afterReferences(fill);
  }
}

let idle: RestCollector | undefined;

/** Also keeps an idle collector, for the reason in `read/idle_instances.ts`. */
export function restCollector(session: ReadSession, frame: ReadFrame): RestReader {
  idle ??= new RestCollector(undefined!, undefined!);
  return new RestCollector(session, frame);
}
