// The simple type of each value type.

import type { Codec, CodecParts } from "../../model/codec.ts";
import { prepareTarget } from "../../plan/prepare.ts";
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

/** A schema takes some different spellings of these for the same key, which a model does not. */
const SPELLED = ["decimal", "isoDateTime"];

/** Why a reference's text may be something other than its target's ID, if it may. */
export function whyNoBareId(link: NonNullable<CodecParts["link"]>): string | undefined {
  if (link.byPath) return "is a path";
  if (link.prefix || link.none !== undefined) return "has the option prefix or none";
  if (link.suffix || link.orText) return "has the option suffix or orText";
}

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

  /** The type's name. `preferred` is what to call it if it needs defining. */
  of({ parts }: Codec, preferred: string): string {
    const { type, inner, choices, link } = parts;
    if (type === "enumeration") return this.#define(preferred, enumeration(choices!));
    if (type === "list") {
      return this.#define(preferred, xs("list", { itemType: this.of(inner!, `${preferred}Item`) }));
    }
    if (type === "id") {
      const isTyped = this.#hasTypedIds && !SPELLED.includes(inner!.parts.type);
      return isTyped && BUILT_IN[inner!.parts.type] || XS_STRING;
    }
    if (link === undefined) return BUILT_IN[type] ?? XS_STRING;
    const [id, other] = prepareTarget(link.target).idCodecs;
    return id && !other && !whyNoBareId(link) ? this.of(id, preferred) : XS_STRING;
  }

  /** A type for the values of all these. */
  ofAny(codecs: readonly Codec[], preferred: string): string {
    if (codecs.every(({ parts }) => parts.type === "enumeration")) {
      const choices = new Set(codecs.flatMap(({ parts }) => parts.choices!));
      return this.#define(preferred, enumeration([...choices]));
    }
    const [type, other] = new Set(codecs.map((codec) => this.of(codec, preferred)));
    return other === undefined ? type : XS_STRING;
  }

  /** The type, or else no text at all. */
  orEmpty(type: string, preferred: string): string {
    if (type === XS_STRING) return type;
    const union = xs("union", { memberTypes: type }, xs("simpleType", {}, enumeration([""])));
    return this.#define(`${preferred}OrEmpty`, union);
  }

  #define(preferred: string, body: XmlElement): string {
    const documents = this.#documents;
    const key = JSON.stringify(body);
    if (!this.#defined.has(key)) {
      const name = documents.claim("type", qualify(documents.home, preferred));
      documents.add(documents.home, xs("simpleType", { name: name.localName }, body));
      this.#defined.set(key, documents.spell(name));
    }
    return this.#defined.get(key)!;
  }
}
