// Merges an element's name and attributes.

import { decode } from "../../document/spelling.ts";
import type { Attribute } from "../../document/splice/attribute_list.ts";
import { usesPrefix } from "../../document/splice/declarations.ts";
import { respellAttribute } from "../../document/splice/respell.ts";
import { TagSplice } from "../../document/splice/tag.ts";
import { isTrue } from "../../features/nil/nil.ts";
import { WRAPPER } from "../../plan/slot.ts";
import { declarationName, isSameName, nameKey, XSI_URI } from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import { checkAttributes } from "./doctype.ts";
import type { ElementMerge } from "./element_merge.ts";
import { isList, mergeList, mergeValue, versionsOf } from "./values.ts";

const NIL = `nil ${XSI_URI}`;

/** The expanded name of an attribute that the source has, unless it is a declaration. */
function keyOf({ source }: Attribute): string | undefined {
  if (source?.namespace === undefined) return undefined;
  return nameKey({ namespace: source.namespace, localName: source.localName });
}

/** One start tag of the saved file. */
export class StartTag extends TagSplice {
  /** Whether the source said that the element is nil, and no longer does. */
  wasNil = false;
  readonly #element: ElementMerge;

  constructor(element: ElementMerge) {
    super(element);
    this.#element = element;
    const { now, then, source, job } = element;
    if (job.now >= 0) this.#requireBindings();
    // A hook may read an element under any name.
    const isSame = source && (job.now < 0 || job.then >= 0 && isSameName(now.tag, then.tag));
    this.spellName(isSame ? undefined : now.tag);
    if (job.now >= 0) this.#mergeAttributes();
    this.declare();
  }

  #requireBindings(): void {
    const { now, then, source, merge: { markers } } = this.#element;
    const had = new Map(source ? then.bindings : []);
    // A subtype may bind its base's prefix again, and the later binding holds.
    for (const binding of new Map(now.bindings)) {
      const isForOthers = binding[0] === "" && now.tag.namespace === "";
      if (had.get(binding[0]) !== binding[1] && !isForOthers) this.declarations.require(binding);
      had.delete(binding[0]);
    }
    for (const prefix of had.keys()) {
      if (prefix === "" || usesPrefix(source!, prefix)) continue;
      this.declarations.drop(prefix);
      this.attributes.remove(({ name }) => name === declarationName(prefix));
    }
    for (const value of this.#values()) {
      if (markers.namesIn(value).some(({ namespace }) => namespace === "")) {
        this.declarations.require(["", ""]);
      }
    }
  }

  /** Those of the element's attributes and its text, any of which may hold a name. */
  #values(): string[] {
    const { now, merge: { matching } } = this.#element;
    const values = now.attributes.map(({ value }) => value);
    for (const child of now.hasText ? now.children : []) {
      if (matching.now.isText(child)) values.push(matching.now.text(child));
    }
    return values;
  }

  #mergeAttributes(): void {
    const element = this.#element;
    const { declarations } = this;
    const { now, then, source, merge: { markers } } = element;
    const list = this.attributes;
    const written = new Map(list.all.map((attribute) => [keyOf(attribute), attribute]));
    const before = new Map(then.attributes.map(({ tag, value }) => [nameKey(tag), value]));
    const after = new Map(now.attributes.map(({ tag, value }) => [nameKey(tag), value]));
    for (const [key, value] of element.isHooked ? before : []) {
      if (after.get(key) !== value && !written.has(key)) element.doubt();
    }
    this.#removeAttributes(written.get(NIL), before, after);

    const isFresh = !source || element.isRetyped || element.isRewritten ||
      this.hasOtherDefaults;
    // A new attribute goes after that of the field before it, or else before the first of any field.
    const first = [...after.keys()].find((key) => written.has(key));
    let next: Attribute | number = first === undefined
      ? list.all.length
      : list.all.indexOf(written.get(first)!);
    for (const { tag, value } of now.attributes) {
      const [attribute, earlier] = [written.get(nameKey(tag)), before.get(nameKey(tag))];
      const isChanged = earlier !== value || element.isNewlySet(element.attributeSlot(tag)) ||
        declarations.hasRebound && markers.namesIn(value).length > 0;
      if (attribute !== undefined) {
        if (isChanged) this.#change(attribute, tag, earlier, value);
        next = attribute;
      } else if (isChanged || isFresh) {
        if (typeof next !== "number") next = list.all.indexOf(next) + 1;
        list.add(declarations.name(tag, true), element.resolve(value, declarations), next++);
      }
    }
    // A name in the text needs its declaration on this tag.
    for (const value of this.#values()) element.resolve(value, declarations);
    checkAttributes(element, this.name, list.all, declarations.scope);
  }

  #removeAttributes(
    nil: Attribute | undefined,
    before: ReadonlyMap<string, string>,
    after: ReadonlyMap<string, string>,
  ): void {
    const { now, then, job, plan, isRetyped, isRewritten } = this.#element;
    // An element that reading took for missing may be given content.
    const isFilled = job.then < 0 || now.children.length > 0 && then.children.length === 0 ||
      job.slot?.kind === WRAPPER && !job.isUnchanged;
    this.wasNil = nil !== undefined && !after.has(NIL) && isTrue(nil.raw) &&
      (before.has(NIL) || isFilled);
    this.attributes.remove((attribute) => {
      const key = keyOf(attribute);
      if (key === undefined || after.has(key)) return false;
      const { localName, namespace } = attribute.source!;
      return before.has(key) || key === NIL && this.wasNil || isRewritten ||
        isRetyped && plan?.attributeTable.get(localName, namespace!) !== undefined;
    });
  }

  #change(attribute: Attribute, tag: Tag, earlier: string | undefined, value: string): void {
    const element = this.#element;
    const { file } = element;
    const { raw } = attribute;
    const escape = (text: string): string => this.attributes.escape(attribute, text);
    const field = element.attributeSlot(tag);
    const versions = versionsOf(
      element,
      this.declarations,
      field,
      decode(file, raw, true),
      earlier,
      value,
    );
    const hasItems = earlier !== undefined && isList(field, versions);
    // Decoding turns line ends into spaces, so a list over several lines is merged as it is written.
    attribute.raw = hasItems && !raw.includes("&")
      ? mergeList({ ...versions, source: raw }, escape)
      : respellAttribute(file, raw, (hasItems ? mergeList : mergeValue)(versions), escape);
  }
}
