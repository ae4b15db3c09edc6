import { declarationName, declaredBy, type QName, splitName } from "../../syntax/namespace.ts";
import { AttributeList } from "./attribute_list.ts";
import { Declarations } from "./declarations.ts";
import type { Edit, ElementSplice, Piece } from "./element.ts";

/** The tags of one element. Call `spellName`, change the attributes, and then call `declare`. */
export class TagSplice {
  name = "";
  readonly declarations: Declarations;
  readonly attributes: AttributeList;
  readonly #element: ElementSplice;

  constructor(element: ElementSplice) {
    this.#element = element;
    this.declarations = new Declarations(element);
    this.attributes = new AttributeList(element);
  }

  /** Whether the DOCTYPE gives an element of this name other attributes than it gave the source. */
  get hasOtherDefaults(): boolean {
    const { file, element } = this.#element.source!;
    return file.doctype?.attributes.get(file.index.name(element).raw) !==
      this.#element.file.doctype?.attributes.get(this.name);
  }

  /** Takes a new name, or else that of the source. */
  spellName(renamed: QName | undefined): void {
    const { file, element } = this.#element.source ?? this.#element.place.near;
    const { raw, prefix } = file.index.name(element);
    const had = file.nameOf(element);
    const name = renamed ?? had;
    this.name = !renamed && this.declarations.scope.get(prefix) === had.namespace
      ? raw
      : this.declarations.elementName(name, name.namespace === had.namespace ? prefix : undefined);
  }

  /** Puts in the declarations. Nothing may ask for a new prefix after this. */
  declare(): void {
    const { declarations } = this;
    const { source } = this.#element;
    const list = this.attributes;
    for (const attribute of declarations.hasRebound ? list.all : []) {
      const { namespace, localName = "" } = attribute.source ?? {};
      const prefix = splitName(attribute.name)[0];
      if (namespace) attribute.name = declarations.name({ namespace, localName, prefix }, true);
    }
    if (!source || this.hasOtherDefaults) {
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

  /** The whole element. `hasText` says that its content is data, and not only laid out. */
  around<E extends Edit>(content: Piece<E>[], hasText: boolean): Piece<E>[] {
    const { source, printer } = this.#element;
    const isEmpty = content.length === 0 && this.#closesItself(hasText);
    const start = `<${printer.markup(this.name)}${this.attributes.print(isEmpty)}`;
    if (isEmpty) return [start];
    const { text, index } = source?.file ?? {};
    const space = source && text!.slice(
      index!.contentEnd(source.element) + 2 + index!.name(source.element).raw.length,
      index!.end(source.element) - 1,
    );
    return [start, ...content, `</${this.name}${space ?? ""}>`];
  }

  /** Whether it is written as `<a/>` if it has no content. */
  #closesItself(hasText: boolean): boolean {
    const { source } = this.#element;
    if (source === undefined) return this.#element.style.emptyEnd !== "";
    const { index } = source.file;
    if (index.isEmptyTag(source.element)) return true;
    const hadContent = index.contentStart(source.element) < index.contentEnd(source.element);
    return hadContent && !hasText && this.#element.style.emptyEnd !== "";
  }
}
