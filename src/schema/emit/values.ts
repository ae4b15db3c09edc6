// The simple type of each value type.

import type { Codec } from "../../model/codec.ts";
import { prepareTarget } from "../../model/prepare.ts";
import { qualify } from "../../syntax/namespace.ts";
import type { XmlElement } from "../../tree/nodes.ts";
import { type Documents, xs } from "./documents.ts";

export const XS_STRING = "xs:string";

const BUILT_IN: Readonly<Record<string, string>> = {
  boolean: "xs:boolean",
  integer: "xs:integer",
  bigint: "xs:integer",
  number: "xs:double",
  decimal: "xs:decimal",
  dateTime: "xs:dateTime",
  isoDateTime: "xs:dateTime",
  isoDate: "xs:date",
  base64: "xs:base64Binary",
  qname: "xs:QName",
};

function enumeration(choices: readonly string[]): XmlElement {
  return xs(
    "restriction",
    { base: XS_STRING },
    choices.map((value) => xs("enumeration", { value })),
  );
}

export class SimpleTypes {
  readonly #documents: Documents;
  /** Whether IDs keep their types. A key and its references must have the same one. */
  readonly #hasTypedIds: boolean;
  /** Names by what they define. */
  readonly #defined = new Map<string, string>();

  constructor(documents: Documents, hasTypedIds: boolean) {
    this.#documents = documents;
    this.#hasTypedIds = hasTypedIds;
  }

  /** The type's name. `wish` is what to call it if it needs defining. */
  of({ parts }: Codec, wish: string): string {
    const { type, inner, choices, link } = parts;
    if (type === "enumeration") return this.#define(wish, enumeration(choices!));
    if (type === "list") {
      return this.#define(wish, xs("list", { itemType: this.of(inner!, `${wish}Item`) }));
    }
    if (type === "id") {
      return this.#hasTypedIds ? BUILT_IN[inner!.parts.type] ?? XS_STRING : XS_STRING;
    }
    if (link === undefined) return BUILT_IN[type] ?? XS_STRING;
    const [id, other] = prepareTarget(link.target).idCodecs;
    return id && !other && !link.prefix && link.none === undefined ? this.of(id, wish) : XS_STRING;
  }

  /** The type, or else no text at all. */
  orEmpty(type: string, wish: string): string {
    if (type === XS_STRING) return type;
    const union = xs("union", { memberTypes: type }, xs("simpleType", {}, enumeration([""])));
    return this.#define(`${wish}OrEmpty`, union);
  }

  #define(wish: string, body: XmlElement): string {
    const documents = this.#documents;
    const key = JSON.stringify(body);
    if (!this.#defined.has(key)) {
      const name = documents.claim("type", qualify(documents.home, wish));
      documents.add(documents.home, xs("simpleType", { name: name.localName }, body));
      this.#defined.set(key, documents.spell(name));
    }
    return this.#defined.get(key)!;
  }
}
