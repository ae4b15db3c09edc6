// The files of an emitted schema. XML Schema needs one for each namespace.

import { type QName, qualify, XML_URI } from "../../syntax/namespace.ts";
import { el, type XmlAttributes, type XmlChild } from "../../tree/build.ts";
import type { XmlElement } from "../../tree/nodes.ts";
import { stringifyTree } from "../../tree/stringify.ts";
import { XS_URI } from "../files/node.ts";
import { Scope } from "../../codegen/identifiers.ts";

/** One file of a schema. */
export interface SchemaDocument {
  /** The file's name, by which the others import it from the same folder. */
  readonly location: string;
  /** The file's content. */
  readonly text: string;
}

export function xs(
  name: string,
  attributes: XmlAttributes = {},
  ...content: XmlChild[]
): XmlElement {
  return el(`xs:${name}`, attributes, content);
}

/** Definitions of one kind and namespace must have different names. */
type Space = "type" | "group" | "attributeGroup" | "constraint";

export class Documents {
  /** The main file's target namespace. */
  readonly home: string;
  readonly #definitions = new Map<string, XmlElement[]>();
  readonly #prefixes = new Map([[XS_URI, "xs"], [XML_URI, "xml"]]);
  readonly #freePrefixes = new Scope(["xs", "xml", "xmlns"]);
  readonly #scopes = new Map<string, Scope>();

  constructor(home: string) {
    this.home = home;
    this.#definitions.set(home, []);
  }

  add(namespace: string, definition: XmlElement): void {
    const known = this.#definitions.get(namespace);
    if (known) known.push(definition);
    else this.#definitions.set(namespace, [definition]);
  }

  /** A name for a definition, as near to the preferred one as is free. */
  claim(space: Space, { namespace, localName, prefix }: QName): QName {
    const key = `${space} ${namespace}`;
    if (!this.#scopes.has(key)) this.#scopes.set(key, new Scope([]));
    return qualify(namespace, this.#scopes.get(key)!.claim(localName), prefix);
  }

  /** How every file spells a name. */
  spell({ namespace, localName, prefix }: QName): string {
    if (namespace === "") return localName;
    if (!this.#prefixes.has(namespace)) {
      const preferred = prefix || (namespace === this.home ? "tns" : "ns");
      this.#prefixes.set(namespace, this.#freePrefixes.claim(preferred));
    }
    return `${this.#prefixes.get(namespace)}:${localName}`;
  }

  /** The main file first. The others' names are made from its own. */
  finish(main: string): SchemaDocument[] {
    const locations = new Map([...this.#definitions.keys()].map((uri) => {
      const part = uri === "" ? "no-namespace" : this.spell(qualify(uri, "")).slice(0, -1);
      return [uri, uri === this.home ? main : `${main.replace(/\.xsd$/i, "")}.${part}.xsd`];
    }));
    const declarations = Object.fromEntries(
      [...this.#prefixes].filter(([uri]) => uri !== XML_URI)
        .map(([uri, prefix]) => [`xmlns:${prefix}`, uri]),
    );
    return [...this.#definitions].map(([uri, definitions]) => {
      const imports = [...locations].filter(([other]) => other !== uri).map(([other, location]) =>
        xs("import", {
          namespace: other || undefined,
          schemaLocation: encodeURIComponent(location),
        })
      );
      const target = uri === "" ? {} : { targetNamespace: uri, elementFormDefault: "qualified" };
      const rank = ({ name }: XmlElement): number => ["element", "annotation"].indexOf(name.local);
      const sorted = definitions.toSorted((a, b) => rank(b) - rank(a));
      const schema = xs("schema", { ...declarations, ...target }, imports, sorted);
      const text = stringifyTree(schema, { indent: 2, declaration: true });
      return { location: locations.get(uri)!, text: `${text.trimEnd()}\n` };
    });
  }
}
