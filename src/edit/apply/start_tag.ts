// Merges an element's name and attributes.

import { isTrue } from "../../features/nil/nil.ts";
import { WRAPPER } from "../../plan/slot.ts";
import {
  declarationName,
  declaredBy,
  isSameName,
  nameKey,
  splitName,
  XSI_URI,
} from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import { decode } from "../../document/spelling.ts";
import { type Attribute, AttributeList } from "../../document/splice/attribute_list.ts";
import { Declarations, usesPrefix } from "../../document/splice/declarations.ts";
import { checkAttributes, hasOtherDefaults } from "./doctype.ts";
import type { ElementMerge } from "./element_merge.ts";
import { isList, mergeList, mergeValue, respellAttribute, versionsOf } from "./values.ts";

const NIL = `nil ${XSI_URI}`;

/** The expanded name of an attribute that the source has, unless it is a declaration. */
function keyOf({ source }: Attribute): string | undefined {
  if (source?.namespace === undefined) return undefined;
  return nameKey({ namespace: source.namespace, localName: source.localName });
}

/** One start tag of the saved file. */
export class StartTag {
  readonly name: string;
  readonly declarations: Declarations;
  /** Whether the source said that the element is nil, and no longer does. */
  wasNil = false;
  readonly #element: ElementMerge;
  readonly #attributes: AttributeList;

  constructor(element: ElementMerge) {
    this.#element = element;
    this.declarations = new Declarations(element);
    this.#attributes = new AttributeList(element);
    if (element.job.now >= 0) this.#requireBindings();
    this.name = this.#spellName();
    if (element.job.now >= 0) this.#mergeAttributes();
    this.#declare();
  }

  /** The whole tag. It has no end tag after it if `isEmpty` is set. */
  print(isEmpty: boolean): string {
    return `<${this.#element.merge.printer.markup(this.name)}${this.#attributes.print(isEmpty)}`;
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
      this.#attributes.remove(({ name }) => name === declarationName(prefix));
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

  #spellName(): string {
    const { now, then, source, job } = this.#element;
    const { file: { index }, element } = source ?? job.near;
    const { raw, prefix, local } = index.name(element);
    const had = { localName: local, namespace: index.uri(element) };
    // A hook may read an element under any name.
    const isSame = source && (job.now < 0 || job.then >= 0 && isSameName(now.tag, then.tag));
    if (isSame && this.declarations.scope.get(prefix) === had.namespace) return raw;
    const name = isSame ? had : now.tag;
    return this.declarations.elementName(
      name,
      name.namespace === had.namespace ? prefix : undefined,
    );
  }

  #mergeAttributes(): void {
    const element = this.#element;
    const { declarations } = this;
    const { now, then, source, merge: { markers } } = element;
    const list = this.#attributes;
    const written = new Map(list.all.map((attribute) => [keyOf(attribute), attribute]));
    const before = new Map(then.attributes.map(({ tag, value }) => [nameKey(tag), value]));
    const after = new Map(now.attributes.map(({ tag, value }) => [nameKey(tag), value]));
    for (const [key, value] of element.isHooked ? before : []) {
      if (after.get(key) !== value && !written.has(key)) element.doubt();
    }
    this.#removeAttributes(written.get(NIL), before, after);

    const isFresh = !source || element.isRetyped || element.isRewritten ||
      hasOtherDefaults(element, this.name);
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
        list.add(declarations.name(tag, true), declarations.resolve(value), next++);
      }
    }
    // A name in the text needs its declaration on this tag.
    for (const value of this.#values()) declarations.resolve(value);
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
    this.#attributes.remove((attribute) => {
      const key = keyOf(attribute);
      if (key === undefined || after.has(key)) return false;
      const { localName, namespace } = attribute.source!;
      return before.has(key) || key === NIL && this.wasNil || isRewritten ||
        isRetyped && plan?.attributeTable.get(localName, namespace!) !== undefined;
    });
  }

  #change(attribute: Attribute, tag: Tag, earlier: string | undefined, value: string): void {
    const element = this.#element;
    const { file } = element.merge;
    const { raw } = attribute;
    const escape = (text: string): string => this.#attributes.escape(attribute, text);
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

  /** Puts in the declarations. Nothing may ask for a new prefix after this. */
  #declare(): void {
    const { declarations } = this;
    const { source } = this.#element;
    const list = this.#attributes;
    for (const attribute of declarations.hasRebound ? list.all : []) {
      const { namespace, localName = "" } = attribute.source ?? {};
      const prefix = splitName(attribute.name)[0];
      if (namespace) attribute.name = declarations.name({ namespace, localName, prefix }, true);
    }
    if (!source || hasOtherDefaults(this.#element, this.name)) {
      declarations.overrideDefaults(this.name);
      // A declaration that only the DOCTYPE made for the source must now be written.
      for (const [prefix, uri] of source?.file.index.declarations.get(source.element) ?? []) {
        const isWritten = list.all.some(({ name }) => declaredBy(name) === prefix);
        if (!isWritten && !declarations.added.has(prefix)) declarations.added.set(prefix, uri);
      }
    }
    if (declarations.added.size === 0) return;
    let at = list.all.findLastIndex(({ name }) => declaredBy(name) !== undefined) + 1;
    for (const [prefix, uri] of declarations.added) {
      const name = declarationName(prefix);
      const old = list.all.find((attribute) => attribute.name === name);
      if (old) old.raw = list.escape(old, declarations.spellUri(uri));
      else list.add(name, declarations.spellUri(uri), at++);
    }
  }
}
