// Gives the start tag of a merged element the declarations and attributes that it is to have.

import { nameEnd } from "../../document/markup.ts";
import type { Scope } from "../../document/scope.ts";
import type { Attribute } from "../../document/splice/attribute_list.ts";
import { reindentFor } from "../../document/splice/children.ts";
import type { ElementSplice } from "../../document/splice/element.ts";
import { TagSplice } from "../../document/splice/tag.ts";
import { indentIn, styleOf } from "../../document/style.ts";
import type { Tag } from "../../discover/sample.ts";
import { splitName } from "../../syntax/namespace.ts";
import { isAttribute, sourceOf, writtenAttribute } from "../version/locations.ts";
import type { Node, Value } from "../version/node.ts";

function prefixedIn(scope: Scope): Set<string> {
  return new Set([...scope].filter(([prefix]) => prefix !== "").map(([, uri]) => uri));
}

/** Whether an element's new place knows all the namespaces of its old one, some by other prefixes. */
function hasOtherPrefixes({ source, place: { scope } }: ElementSplice): boolean {
  const { file, element } = source!;
  const had = file.scopeIn(file.index.parent(element));
  const missing = had === scope
    ? []
    : [...had].filter(([prefix, uri]) => scope.get(prefix) !== uri);
  const known = missing.length > 0 && prefixedIn(scope);
  return known && missing.every(([, uri]) => known.has(uri));
}

export class MergedTag extends TagSplice {
  readonly #element: ElementSplice;
  /** The attributes in the list, by name. */
  readonly #byName = new Map<Tag, Attribute>();

  /** Call `declare` once the content has been spelled. */
  constructor(element: ElementSplice, node: Node) {
    const isRespelled = hasOtherPrefixes(element);
    element.bringsDeclarations = !isRespelled;
    super(element);
    this.#element = element;
    if (!element.isImported) this.#takeDeclarations(node);
    this.spellName(undefined);
    this.declarations.hasRebound ||= isRespelled;

    const source = node.version.elements[node.element!.index];
    const listed = new Map(this.attributes.all.map((one) => [one.name, one]));
    const gone = new Set<Attribute>();
    for (const value of source.values) {
      const attribute = listed.get(writtenAttribute(value)?.name!);
      if (attribute && node.value(value.name)) this.#byName.set(value.name, attribute);
      else if (attribute) gone.add(attribute);
    }
    this.attributes.remove((one) => gone.has(one));
    // In the order of their side, so that a new one can go after the one that it follows there.
    for (const side of new Set(node.values.map((value) => value.node))) {
      let previous: Attribute | undefined;
      for (const { name } of side.values.filter(isAttribute)) {
        const value = node.value(name);
        const isForeign = side !== source || value?.isRespelled ||
          isRespelled && value?.datum?.prefixes;
        if (value?.node === side && isForeign) this.#set(value, previous);
        previous = this.#byName.get(name) ?? previous;
      }
    }
  }

  /** Declares the prefixes that a value from another tag uses. Gives its text, if that must differ here. */
  adopt({ datum, text, isRespelled }: Value): string | undefined {
    const { declarations } = this;
    const named = datum?.named;
    if (named) {
      const [prefix] = splitName(text);
      const isBound = declarations.scope.get(prefix) === named.namespace;
      return isBound ? undefined : declarations.name({ ...named, prefix }, false);
    }
    for (const [prefix, uri] of datum?.prefixes ?? []) {
      const isUsed = prefix !== "" && text.includes(`${prefix}:`);
      if (isUsed && !declarations.scope.get(prefix)) declarations.require([prefix, uri]);
    }
    return isRespelled ? text : undefined;
  }

  /** A namespace that theirs has newly declared here is declared here, and not at each use. */
  #takeDeclarations({ match: { nodes: [base, , theirs] } }: Node): void {
    const [had, has] = [base, theirs].map((node) =>
      new Map(node?.version.file.index.declarations.get(node.element!.index))
    );
    if (has.size === 0) return;
    const known = prefixedIn(this.declarations.scope);
    for (const [prefix, uri] of has) {
      const isTaken = prefix === "" || had.has(prefix) || this.declarations.scope.get(prefix);
      if (!isTaken && !known.has(uri)) this.declarations.require([prefix, uri]);
    }
  }

  #set(value: Value, previous: Attribute | undefined): void {
    const respelled = this.adopt(value);
    const written = writtenAttribute(value);
    const isNew = !this.#byName.has(value.name);
    const attribute = this.#byName.get(value.name) ?? this.#add(value, previous);
    if (respelled !== undefined || !written) {
      attribute.raw = this.attributes.escape(attribute, respelled ?? value.text);
      return;
    }
    attribute.raw = this.#element.printer.imported(
      value.node.version.file,
      written.raw,
      written.quote,
    );
    if (isNew || written.raw.includes(attribute.equals.at(-1)!)) {
      attribute.equals = attribute.equals.slice(0, -1) + written.quote;
    }
  }

  #add(value: Value, previous: Attribute | undefined): Attribute {
    const { attributes: list, declarations } = this;
    const { place, file } = this.#element;
    const written = writtenAttribute(value);
    const prefix = written ? splitName(written.name)[0] : value.name.prefix;
    // One that follows no other attribute may still follow declarations.
    const isFirst = written &&
      written.start - written.lead.length === nameEnd(sourceOf(value.node));
    const first = isFirst ? 0 : list.all.findIndex(({ source }) => source?.namespace !== undefined);
    const at = previous ? list.all.indexOf(previous) + 1 : first < 0 ? list.all.length : first;
    list.add(declarations.name({ ...value.name, prefix }, true), value.text, at);
    const attribute = list.all[at];
    this.#byName.set(value.name, attribute);
    if (!written || at === 0) return attribute;
    if (indentIn(written.lead) === undefined) {
      return Object.assign(attribute, { lead: written.lead });
    }
    const neighbour = list.all.findLast((one) =>
      one !== attribute && indentIn(one.lead) !== undefined
    );
    attribute.lead = neighbour
      ? styleOf(file).newline + indentIn(neighbour.lead)
      : reindentFor(sourceOf(value.node), file, place.indent)?.(written.lead) || " ";
    return attribute;
  }
}
