// Declares attributes.

import type { Plan } from "../../plan/plan.ts";
import { XML_URI, XSI_URI } from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import type { XmlChild } from "../../tree/build.ts";
import { type Documents, xs } from "./documents.ts";
import { isRequired, isSameName } from "./element_graph.ts";
import { type SimpleTypes, XS_STRING } from "./values.ts";

export const ANY_ATTRIBUTE = { processContents: "skip" };

export function distinct(tags: readonly Tag[]): Tag[] {
  return tags.filter((tag, i) => tags.findIndex((other) => isSameName(other, tag)) === i);
}

export class Attributes {
  readonly #documents: Documents;
  readonly #values: SimpleTypes;

  constructor(documents: Documents, values: SimpleTypes) {
    this.#documents = documents;
    this.#values = values;
  }

  /** `home` is the target namespace of the file that it goes into. */
  declare(tag: Tag, home: string, type: string, isNeeded: boolean): XmlChild {
    const { namespace, localName: name } = tag;
    if (namespace === XSI_URI || namespace === XML_URI) return undefined;
    const form = namespace === "" ? undefined : "qualified";
    const attribute = xs("attribute", {
      name,
      type,
      form,
      use: isNeeded ? "required" : undefined,
    });
    if (namespace === "" || namespace === home) return attribute;
    const group = this.#documents.claim("attributeGroup", tag);
    this.#documents.add(namespace, xs("attributeGroup", { name: group.localName }, attribute));
    return xs("attributeGroup", { ref: this.#documents.spell(group) });
  }

  /** The attributes of one type for several models. */
  ofAll(group: readonly Plan[], home: string, mayBeNil: boolean): XmlChild {
    const slots = group.flatMap(({ attributes }) => attributes);
    return distinct(slots.map(({ tag }) => tag!)).map((tag) => {
      const alike = slots.filter((slot) => isSameName(slot.tag, tag));
      const isInAll = (plan: Plan): boolean => alike.some((slot) => plan.attributes.includes(slot));
      // Where one of the models lacks the attribute, its `rest` field may keep any value.
      const type = group.every((plan) => isInAll(plan) || !plan.rest)
        ? this.#values.ofAny(alike.map(({ codec }) => codec!), `${tag.localName}Value`)
        : XS_STRING;
      const isNeeded = !mayBeNil && group.every(isInAll) && alike.every(isRequired);
      return this.declare(tag, home, type, isNeeded);
    });
  }
}
