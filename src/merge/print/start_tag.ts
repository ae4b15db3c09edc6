// Gives the start tag of a merged element the name, declarations and attributes that it is to have.

import { attributesOf, type SourceAttribute } from "../../document/markup.ts";
import { reindentFor } from "../../document/splice/children.ts";
import type { ElementSplice } from "../../document/splice/element.ts";
import { TagSplice } from "../../document/splice/tag.ts";
import { indentIn, styleOf } from "../../document/style.ts";
import { splitName } from "../../syntax/namespace.ts";
import { isAttribute, sourceOf, writtenAttribute } from "../version/locations.ts";
import { type Node, OURS, THEIRS, type Value } from "../version/node.ts";

function isNamed(attribute: SourceAttribute | undefined, { name }: Value): boolean {
  return attribute?.localName === name.localName && attribute.namespace === name.namespace;
}

export class MergedTag extends TagSplice {
  readonly #element: ElementSplice;

  /** Call `declare` once the content has been spelled. */
  constructor(element: ElementSplice, node: Node) {
    super(element);
    this.#element = element;
    const source = node.match.nodes[OURS] ?? node.match.nodes[THEIRS]!;
    this.#takeDeclarations(node);
    this.spellName(node.tag === source.tag ? undefined : node.tag);
    const gone = source.values.filter((value) => !node.value(value.name));
    if (gone.length > 0) {
      this.attributes.remove((one) => gone.some((value) => isNamed(one.source, value)));
    }
    const foreign = node.values.filter((value) =>
      isAttribute(value) && (value.node !== source || value.isRespelled)
    );
    // In the order of their side, so that each finds the one that it follows.
    const placeOf = ({ node, name }: Value): number => node.values.indexOf(node.value(name)!);
    for (const value of foreign.sort((a, b) => placeOf(a) - placeOf(b))) this.#set(value);
  }

  /** Declares the prefixes that a value from another tag uses. Gives its text, if that must differ here. */
  adopt({ datum, text, isRespelled }: Value): string | undefined {
    const { declarations } = this;
    for (const [prefix, uri] of datum?.prefixes ?? []) {
      const isUsed = prefix !== "" && text.includes(`${prefix}:`);
      if (isUsed && !declarations.scope.get(prefix)) declarations.require([prefix, uri]);
    }
    const named = datum?.named;
    const isRebound = named && declarations.scope.get(splitName(text)[0]) !== named.namespace;
    return isRebound ? declarations.name(named, false) : isRespelled ? text : undefined;
  }

  /** A namespace that theirs has newly declared here is declared here, and not at each use. */
  #takeDeclarations({ match: { nodes: [base, ours, theirs] } }: Node): void {
    if (!ours || !theirs) return;
    const [had, has] = [base, theirs].map((node) =>
      node?.version.file.index.declarations.get(node.element!.index) ?? []
    );
    for (const [prefix, uri] of has) {
      const { scope } = this.declarations;
      if (prefix === "" || scope.get(prefix) || had.some((old) => old[0] === prefix)) continue;
      if (![...scope].some((bound) => bound[1] === uri)) this.declarations.require([prefix, uri]);
    }
  }

  #set(value: Value): void {
    const { attributes: list, declarations } = this;
    const { printer, place, file } = this.#element;
    const from = sourceOf(value.node);
    const written = writtenAttribute(value);
    const respelled = this.adopt(value);
    let at = list.all.findIndex(({ source }) => isNamed(source, value));
    const isNew = at < 0;
    if (isNew) {
      const before = attributesOf(from).filter(({ start }) => start < (written?.start ?? Infinity));
      const names = new Set(before.map(({ name }) => name));
      at = list.all.findLastIndex(({ name }) => names.has(name)) + 1;
      const prefix = written ? splitName(written.name)[0] : value.name.prefix;
      list.add(declarations.name({ ...value.name, prefix }, true), value.text, at);
    }
    const attribute = list.all[at];
    if (respelled !== undefined || !written) {
      attribute.raw = list.escape(attribute, respelled ?? value.text);
      return;
    }
    const quote = attribute.equals.at(-1)!;
    const equals = attribute.equals.slice(0, -1) +
      (isNew || written.raw.includes(quote) ? written.quote : quote);
    let { lead } = attribute;
    if (isNew && at > 0) {
      const ownLine = indentIn(written.lead) !== undefined;
      const neighbour = list.all.findLast((one) =>
        one !== attribute && indentIn(one.lead) !== undefined
      );
      const reindent = reindentFor(from, file, place.indent);
      lead = !ownLine
        ? written.lead
        : neighbour
        ? styleOf(file).newline + indentIn(neighbour.lead)
        : reindent?.(written.lead) || " ";
    }
    const raw = printer.imported(from.file, written.raw, written.quote);
    list.all[at] = { ...attribute, lead, equals, raw };
  }
}
