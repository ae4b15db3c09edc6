// Names as the emitter writes them, encoded once for each prefix.

import { type QName, XML_URI } from "../namespace.ts";
import { Markup } from "./output.ts";

/** The markup of a name with a given prefix. */
export interface Spelling {
  readonly raw: string;
  /** `<name`, or ` name="` for an attribute. */
  readonly open: Markup;
  /** `</name>`. */
  readonly close: Markup;
}

/** The name of an element or of an attribute, which remembers how it was last written. */
export class Tag implements QName {
  readonly namespace: string;
  readonly localName: string;
  readonly prefix: string | undefined;
  readonly isAttribute: boolean;
  readonly isXmlSpace: boolean;
  /** The state of the writer's prefixes in which `spelling` is right. */
  epoch = -1;
  spelling!: Spelling;
  #spelledPrefix: string | undefined = undefined;

  constructor(
    namespace: string,
    localName: string,
    prefix: string | undefined,
    isAttribute: boolean,
  ) {
    this.namespace = namespace;
    this.localName = localName;
    this.prefix = prefix;
    this.isAttribute = isAttribute;
    this.isXmlSpace = localName === "space" && namespace === XML_URI;
  }

  spell(prefix: string): Spelling {
    if (prefix !== this.#spelledPrefix) {
      this.#spelledPrefix = prefix;
      const raw = prefix ? `${prefix}:${this.localName}` : this.localName;
      const open = new Markup(this.isAttribute ? ` ${raw}="` : `<${raw}`);
      this.spelling = { raw, open, close: this.isAttribute ? open : new Markup(`</${raw}>`) };
    }
    return this.spelling;
  }
}
