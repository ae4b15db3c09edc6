import { quote } from "../../syntax/display.ts";
import type { Binding, QName } from "../../syntax/namespace.ts";
import { textIn } from "../../syntax/options.ts";
import { Scope } from "../scope.ts";
import type { SourceElement } from "../source_file.ts";
import type { ElementSplice } from "./element.ts";

/** Whether an element's source may depend on a prefix, in a name or in a value. */
export function usesPrefix(
  { file: { text, index }, element }: SourceElement,
  prefix: string,
): boolean {
  const raw = text.slice(index.start(element), index.end(element));
  if (prefix !== "") return raw.replaceAll(`xmlns:${prefix}`, "").includes(`${prefix}:`);
  return /<[^\s:!?/>]+[\s/>]|:type\s*=\s*["'][^:"']*["']/.test(raw);
}

/** The prefixes in scope in one element of the saved file, and those that it must newly declare. */
export class Declarations {
  scope: Scope;
  /** The declarations to add to the start tag, or to change in it. */
  readonly added: Map<string, string> = new Map();
  /** Whether a prefix of the source has been given another meaning. */
  hasRebound = false;
  readonly #element: ElementSplice;
  /** The prefixes that the element declares. */
  readonly #own = new Set<string>();

  constructor(element: ElementSplice) {
    this.#element = element;
    const { source, place: { scope: outer } } = element;
    this.scope = outer;
    if (source === undefined) return;
    const { file, element: at } = source;
    const inner = file.scopeIn(at);
    for (const [prefix] of file.index.declarations.get(at) ?? []) this.#own.add(prefix);
    if (outer === file.scopeIn(file.index.parent(at))) this.scope = inner;
    else this.#carry(source, inner);
  }

  /** Makes a binding hold, whatever the prefix meant. */
  require([prefix, uri]: Binding): void {
    this.#own.add(prefix);
    if (this.scope.get(prefix) === uri) return;
    this.hasRebound ||= this.scope.get(prefix) !== undefined;
    this.#declare(prefix, uri);
  }

  /** The spelling of the element's name. `wanted` is the prefix that it or its neighbour has. */
  elementName({ namespace, localName, prefix }: QName, wanted: string | undefined): string {
    if (namespace === "") this.require(["", ""]);
    // A new element that must declare its namespace as the default is named by that.
    if (!this.#element.source && this.added.get("") === namespace) return localName;
    let found = this.#find(namespace, wanted ?? prefix, false);
    if (found === undefined) {
      found = wanted ?? prefix ?? "";
      // What stays in the element's source depends on the default namespace.
      const isFree = found === "" && !this.#own.has("") && !this.#element.source;
      this.#declare(found = isFree ? "" : this.#unused(found), namespace);
    }
    return found === "" ? localName : `${found}:${localName}`;
  }

  /** The spelling of an attribute's name, or of a name in a value. */
  name({ namespace, localName, prefix: wanted }: QName, isAttribute: boolean): string {
    let prefix = namespace === "" ? "" : this.#find(namespace, wanted, isAttribute);
    if (prefix === undefined) this.#declare(prefix = this.#unused(wanted), namespace);
    return prefix === "" ? localName : `${prefix}:${localName}`;
  }

  /** Takes away the element's own declaration of a prefix. */
  drop(prefix: string): void {
    this.scope = this.scope.with(prefix, this.#element.place.scope.get(prefix));
  }

  /** Undoes the declarations that the DOCTYPE would give an element of this name. */
  overrideDefaults(name: string): void {
    const defaults = this.#element.file.doctype?.attributes.get(name)?.defaults ?? [];
    for (const [{ declares }, given] of defaults) {
      const uri = declares === undefined || this.#own.has(declares)
        ? undefined
        : this.scope.get(declares);
      if (uri !== undefined && uri !== given) this.added.set(declares!, uri);
    }
  }

  /** A namespace as the file is to declare it, which under `namespaceAliases` is its old name. */
  spellUri(uri: string): string {
    const { options, text } = this.#element.file;
    const aliases = Object.entries(options.namespaceAliases ?? {});
    const old = aliases.find(([name, alias]) => alias === uri && name && text.includes(name));
    if (old !== undefined) return old[0];
    const alias = textIn(options, "namespaceAliases", uri) ?? uri;
    if (alias === uri) return uri;
    this.#element.refuse(
      `Cannot declare the namespace ${quote(uri)}: namespaceAliases would read it as ${
        quote(alias)
      }`,
    );
  }

  /** Brings along the declarations that an element relied on where it was. */
  #carry(source: SourceElement, inner: Scope): void {
    const { file, element } = source;
    const own = file.index.declarations.get(element);
    if (own !== undefined) this.scope = new Scope(own, this.scope);
    for (const [prefix, uri] of this.#element.bringsDeclarations ? inner : []) {
      if (this.scope.get(prefix) === uri) continue;
      if (usesPrefix(source, prefix) || prefix === "" && this.#element.holdsNames()) {
        this.#declare(prefix, uri);
      }
    }
  }

  #find(uri: string, wanted: string | undefined, isAttribute: boolean): string | undefined {
    const { scope } = this;
    if (wanted && scope.get(wanted) === uri) return wanted;
    if (!isAttribute && scope.get("") === uri) return "";
    for (const [prefix, bound] of scope) if (bound === uri && prefix !== "") return prefix;
  }

  #unused(wanted: string | undefined): string {
    for (let count = 1; !wanted || this.scope.get(wanted); count++) wanted = `ns${count}`;
    return wanted;
  }

  #declare(prefix: string, uri: string): void {
    this.scope = this.scope.with(prefix, uri);
    this.added.set(prefix, uri);
  }
}
