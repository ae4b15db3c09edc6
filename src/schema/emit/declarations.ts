// Declares the types, elements and attributes of a model.

import type { Plan } from "../../model/plan.ts";
import { LEAF, type Slot, WRAPPER } from "../../model/slot.ts";
import { type QName, qualify, showName, XML_URI, XSI_URI } from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/tag.ts";
import type { XmlAttributes, XmlChild } from "../../tree/build.ts";
import type { XmlElement } from "../../tree/nodes.ts";
import { XS_URI } from "../files/node.ts";
import { type Documents, xs } from "./documents.ts";
import {
  declaredPlan,
  isExtension,
  isOpen,
  isSimple,
  type Outline,
  type Place,
} from "./outline.ts";
import { SimpleTypes, XS_STRING } from "./values.ts";
import type { Window } from "./visibility.ts";

const ANY_ATTRIBUTE = { processContents: "skip" };

function isRequired(slot: Slot): boolean {
  if (slot.kind === WRAPPER) return slot.content!.steps.some(isRequired);
  return !slot.isList && !slot.isOptional && slot.fallback === undefined;
}

export class Declarations {
  readonly #documents: Documents;
  readonly #outline: Outline;
  readonly #values: SimpleTypes;
  readonly #windows: readonly Window[];
  readonly #names = new Map<Plan, QName>();
  /** The types that have been referred to, and so need defining. */
  readonly #needed = new Set<Plan>();
  /** Types whose element may stand without its attributes: as nil, or as a reference. */
  readonly #bare = new Set<Plan>();

  constructor(documents: Documents, outline: Outline, windows: readonly Window[]) {
    this.#documents = documents;
    this.#outline = outline;
    this.#windows = windows;
    this.#values = new SimpleTypes(documents, windows.length === 0);
    for (const { plans, usual, isNullable } of outline.places) {
      for (let plan = isNullable ? usual : undefined; plan; plan = plan.base) this.#bare.add(plan);
      // The types that xsi:type names must have their models' names, so they choose first.
      for (const plan of plans) if (plan !== usual) this.#nameOf(plan);
    }
  }

  addRoot(place: Place, constraints: XmlChild): void {
    const attributes = { name: place.tag.localName, type: this.#typeAt(place) };
    this.#documents.add(place.tag.namespace, xs("element", attributes, constraints));
  }

  finish(): void {
    for (const plan of this.#needed) this.#define(plan);
    for (const { tag, attributes, hasText } of this.#windows) {
      const uses = [
        attributes.map((name) => this.#attribute(name, tag.namespace, XS_STRING, false)),
        xs("anyAttribute", ANY_ATTRIBUTE),
      ];
      const type = hasText
        ? xs("complexType", {}, xs("simpleContent", {}, xs("extension", { base: XS_STRING }, uses)))
        : xs("complexType", { mixed: true }, this.#wildcard(true), uses);
      this.#documents.add(
        tag.namespace,
        xs("element", { name: tag.localName, nillable: true }, type),
      );
    }
  }

  #nameOf(plan: Plan): QName {
    const { tag } = plan;
    if (!this.#names.has(plan)) {
      const wish = tag.namespace === XS_URI ? qualify(this.#documents.home, tag.localName) : tag;
      this.#names.set(plan, this.#documents.claim("type", wish));
    }
    return this.#names.get(plan)!;
  }

  #refer(plan: Plan): string {
    this.#needed.add(plan);
    return this.#documents.spell(this.#nameOf(plan));
  }

  #typeAt(place: Place): string {
    const declared = declaredPlan(place);
    const type = declared ? this.#refer(declared) : "xs:anyType";
    for (const plan of place.plans) {
      if (plan === place.usual) continue;
      this.#refer(plan);
      if (this.#nameOf(plan).localName === plan.name) continue;
      throw new TypeError(
        `Cannot make a schema: two models that xsi:type picks are both ${showName(plan.tag)}`,
      );
    }
    return type;
  }

  #wildcard(mayHoldIds: boolean): XmlElement {
    const processContents = mayHoldIds && this.#windows.length > 0 ? "lax" : "skip";
    return xs("sequence", {}, xs("any", { processContents, minOccurs: 0, maxOccurs: "unbounded" }));
  }

  #define(plan: Plan): void {
    const { namespace: home, localName: name } = this.#nameOf(plan);
    const base = isExtension(plan) ? plan.base : undefined;
    const inherited = new Set(base?.slots.map(({ parts }) => parts));
    const isOwn = ({ parts, content }: Slot): boolean =>
      !inherited.has(content ? content.steps[0].parts : parts);
    const isBare = plan.shared !== undefined || this.#bare.has(plan);
    const hasXmlAttribute = plan.attributes.some(({ tag }) => tag!.namespace === XML_URI);
    const attributes = [
      plan.attributes.filter(isOwn).map((slot) =>
        this.#attribute(slot.tag!, home, this.#valueOf(slot), isRequired(slot) && !isBare)
      ),
      Object.values(base ? {} : plan.shared ?? {})
        .map((tag) => this.#attribute(tag as Tag, home, this.#idTypeOf(plan), false)),
      plan.rest || plan.isHooked
        ? xs("anyAttribute", ANY_ATTRIBUTE)
        : hasXmlAttribute && xs("anyAttribute", { namespace: XML_URI, ...ANY_ATTRIBUTE }),
    ];
    const head = { name, abstract: plan.isAbstract && !isBare || undefined };

    if (isSimple(plan)) {
      const text = plan.text!;
      const type = base ? this.#refer(base) : this.#valueOf(text);
      const mayBeEmpty = !base && (text.isOptional || plan.shared !== undefined);
      const from = mayBeEmpty ? this.#values.orEmpty(type, `${name}Text`) : type;
      const content = xs("simpleContent", {}, xs("extension", { base: from }, attributes));
      return this.#documents.add(home, xs("complexType", head, content));
    }
    const body = [
      isOpen(plan)
        ? !base && this.#wildcard(!plan.isHooked)
        : this.#sequence(plan.content.steps.filter(isOwn), plan, home, plan.shared !== undefined),
      attributes,
    ];
    const mixed = isOpen(plan) || plan.text !== undefined || undefined;
    const content = base
      ? xs("complexContent", {}, xs("extension", { base: this.#refer(base) }, body))
      : body;
    this.#documents.add(home, xs("complexType", { ...head, mixed }, content));
  }

  #idTypeOf({ id }: Plan): string {
    return id ? this.#valueOf(id) : XS_STRING;
  }

  #valueOf(slot: Slot): string {
    return this.#values.of(slot.codec!, `${(slot.carrier ?? slot.tag)?.localName ?? "text"}Value`);
  }

  /** `home` is the target namespace of the file that it goes into. */
  #sequence(steps: readonly Slot[], plan: Plan, home: string, mayBeEmpty = false): XmlChild {
    const particles = steps.flatMap((slot) => {
      const places = this.#outline.placesOf(slot, plan);
      const occurs = {
        minOccurs: isRequired(slot) ? undefined : 0,
        maxOccurs: slot.isList ? "unbounded" : undefined,
      };
      const each = (occurs: XmlAttributes): XmlElement[] =>
        places.map((place) => this.#element(place, slot, plan, home, occurs));
      return places.length > 1 ? xs("choice", occurs, each({})) : each(occurs);
    });
    return particles.length > 0 &&
      xs("sequence", { minOccurs: mayBeEmpty ? 0 : undefined }, particles);
  }

  #element(place: Place, slot: Slot, plan: Plan, home: string, occurs: XmlAttributes): XmlElement {
    const { tag } = place;
    if (tag.namespace !== home && tag.namespace !== "") {
      // A group, unlike a global element, is no root, and lets one name have several types.
      const name = this.#documents.claim("group", tag);
      const sequence = xs("sequence", {}, this.#element(place, slot, plan, tag.namespace, {}));
      this.#documents.add(tag.namespace, xs("group", { name: name.localName }, sequence));
      return xs("group", { ref: this.#documents.spell(name), ...occurs });
    }
    const { kind, carrier, isNullable } = slot;
    const inner = kind === WRAPPER
      ? this.#sequence(slot.content!.steps, plan, home)
      : carrier && this.#attribute(carrier, home, this.#valueOf(slot), !isNullable);
    const isInline = kind === WRAPPER || carrier !== undefined;
    const xmlCarrier = carrier?.namespace === XML_URI && xs("anyAttribute", ANY_ATTRIBUTE);
    return xs("element", {
      name: tag.localName,
      type: isInline ? undefined : kind === LEAF ? this.#valueOf(slot) : this.#typeAt(place),
      form: tag.namespace === home ? undefined : "unqualified",
      nillable: isNullable || undefined,
      ...occurs,
    }, isInline && xs("complexType", {}, inner, xmlCarrier));
  }

  #attribute(tag: Tag, home: string, type: string, isRequired: boolean): XmlChild {
    const { namespace, localName: name } = tag;
    if (namespace === XSI_URI || namespace === XML_URI) return undefined;
    const form = namespace === "" ? undefined : "qualified";
    const attribute = xs("attribute", {
      name,
      type,
      form,
      use: isRequired ? "required" : undefined,
    });
    if (namespace === "" || namespace === home) return attribute;
    const group = this.#documents.claim("attributeGroup", tag);
    this.#documents.add(namespace, xs("attributeGroup", { name: group.localName }, attribute));
    return xs("attributeGroup", { ref: this.#documents.spell(group) });
  }
}
