// Declares the types, elements and attributes of a model.

import type { Plan } from "../../plan/plan.ts";
import { LEAF, type Slot, WRAPPER } from "../../plan/slot.ts";
import { type QName, qualify, showName, XML_URI } from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import type { XmlAttributes, XmlChild } from "../../tree/build.ts";
import type { XmlElement } from "../../tree/nodes.ts";
import { XS_URI } from "../files/node.ts";
import { ANY_ATTRIBUTE, Attributes, distinct } from "./attributes.ts";
import type { Constraints } from "./constraints.ts";
import { type Documents, xs } from "./documents.ts";
import {
  declaredNamesakes,
  declaredPlan,
  type ElementGraph,
  isExtension,
  isOpen,
  isRequired,
  isSameName,
  isSimple,
  isUntyped,
  mixesIdTypes,
  type Place,
} from "./element_graph.ts";
import { placesUnder } from "./selectors.ts";
import { SimpleTypes, XS_STRING } from "./values.ts";
import type { LaxElement } from "./open_content.ts";

/** The declaration of a field, or of the first that a wrapper encloses. */
function partsOf({ parts, content }: Slot): Slot["parts"] {
  return content ? partsOf(content.steps[0]) : parts;
}

export class Declarations {
  readonly #documents: Documents;
  readonly #graph: ElementGraph;
  readonly #values: SimpleTypes;
  readonly #attributes: Attributes;
  readonly #laxElements: readonly LaxElement[];
  readonly #constraints: ReadonlyMap<Place, Constraints>;
  /** The places inside untyped elements, where only `xsi:type` and global declarations apply. */
  readonly #guessed: readonly Place[];
  readonly #names = new Map<Plan, QName>();
  /** The one type of each group of namesakes. */
  readonly #joined = new Map<readonly Plan[], QName>();
  /** The attributes that hold the keys of a model's objects in records. */
  readonly #keys = new Map<Plan, Tag[]>();
  /** The types that have been referred to, and so need defining. */
  readonly #needed = new Set<Plan>();
  /** Types whose element may stand without its attributes: as nil, or as a reference. */
  readonly #mayLackAttributes = new Set<Plan>();

  constructor(
    documents: Documents,
    graph: ElementGraph,
    laxElements: readonly LaxElement[],
    constraints: ReadonlyMap<Place, Constraints>,
  ) {
    this.#constraints = constraints;
    this.#documents = documents;
    this.#graph = graph;
    this.#guessed = [...placesUnder(graph.places.filter(isUntyped).flatMap((one) => one.children))];
    this.#laxElements = laxElements;
    this.#values = new SimpleTypes(documents, laxElements.length === 0 && !mixesIdTypes(graph));
    this.#attributes = new Attributes(documents, this.#values);
    for (const { namesakes, namesType } of graph.places) {
      for (const group of namesType ? namesakes : []) this.#nameOfAll(group);
    }
    for (const { plans, usual, isNullable, namesakes, key } of graph.places) {
      for (const plan of key ? plans : []) this.#keys.set(plan, [...this.#keysOf(plan), key!]);
      for (let plan = isNullable ? usual : undefined; plan; plan = plan.base) {
        this.#mayLackAttributes.add(plan);
      }
      // The types that xsi:type names must have their models' names, so they choose first.
      for (const plan of plans) {
        if (plan !== usual && !namesakes.flat().includes(plan)) this.#nameOf(plan);
      }
    }
  }

  addRoot(place: Place): void {
    const constraints = this.#constraints.get(place)!.declare(this.#documents, place.tag.namespace);
    // Inside an untyped element, this declaration applies to every element of its name.
    const isReused = this.#guessed.some(({ tag }) => isSameName(tag, place.tag));
    const type = this.#typeAt(place);
    const attributes = {
      name: place.tag.localName,
      ...isReused ? { type: "xs:anyType", nillable: true } : { type },
    };
    this.#documents.add(place.tag.namespace, xs("element", attributes, constraints));
  }

  finish(): void {
    for (const place of this.#guessed) if (place.plans.length > 0) this.#typeAt(place);
    for (const plan of this.#needed) this.#define(plan);
    for (const [group, name] of this.#joined) this.#defineAll(group, name);
    for (const { tag, attributes, hasText } of this.#laxElements) {
      const uses = [
        attributes.map((name) => this.#attributes.declare(name, tag.namespace, XS_STRING, false)),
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
      const preferred = tag.namespace === XS_URI
        ? qualify(this.#documents.home, tag.localName)
        : tag;
      this.#names.set(plan, this.#documents.claim("type", preferred));
    }
    return this.#names.get(plan)!;
  }

  #nameOfAll(group: readonly Plan[]): QName {
    for (const [other, name] of this.#joined) {
      if (other.length === group.length && other.every((plan) => group.includes(plan))) return name;
    }
    this.#joined.set(group, this.#documents.claim("type", group[0].tag));
    return this.#joined.get(group)!;
  }

  #keysOf(plan: Plan): Tag[] {
    return distinct(this.#keys.get(plan) ?? []);
  }

  #refer(plan: Plan): string {
    this.#needed.add(plan);
    return this.#documents.spell(this.#nameOf(plan));
  }

  #typeAt(place: Place): string {
    const namesakes = declaredNamesakes(place);
    if (namesakes) return this.#documents.spell(this.#nameOfAll(namesakes));
    const declared = declaredPlan(place);
    const type = declared ? this.#refer(declared) : "xs:anyType";
    for (const plan of place.plans) {
      const group = place.namesakes.find((group) => group.includes(plan));
      if (group ? !place.namesType : plan === place.usual) continue;
      if (!group) this.#refer(plan);
      if ((group ? this.#nameOfAll(group) : this.#nameOf(plan)).localName === plan.name) continue;
      throw new TypeError(
        `Cannot make a schema: two models that xsi:type picks are both ${showName(plan.tag)}`,
      );
    }
    return type;
  }

  #wildcard(mayHoldIds: boolean): XmlElement {
    const processContents = mayHoldIds && this.#laxElements.length > 0 ? "lax" : "skip";
    return xs("sequence", {}, xs("any", { processContents, minOccurs: 0, maxOccurs: "unbounded" }));
  }

  #define(plan: Plan): void {
    const { namespace: home, localName: name } = this.#nameOf(plan);
    const base = isExtension(plan) ? plan.base : undefined;
    const inherited = new Set(base?.slots.map(({ parts }) => parts));
    const isOwn = (slot: Slot): boolean => !inherited.has(partsOf(slot));
    const mayLackAttributes = plan.shared !== undefined || this.#mayLackAttributes.has(plan);
    const hasXmlAttribute = [...plan.attributes.map(({ tag }) => tag!), ...this.#keysOf(plan)].some(
      (tag) => tag.namespace === XML_URI,
    );
    const attributes = [
      plan.attributes.filter((slot) => isOwn(slot) && !isSameName(slot.tag, base?.shared?.id)).map((
        slot,
      ) =>
        this.#attributes.declare(
          slot.tag!,
          home,
          this.#valueOf(slot),
          isRequired(slot) && !mayLackAttributes,
        )
      ),
      !base && this.#sharedAttributes(plan, home),
      this.#keysOf(plan).filter((key) => !this.#inheritsKey(plan, key))
        .map((key) => this.#attributes.declare(key, home, XS_STRING, false)),
      plan.rest || plan.isHooked
        ? xs("anyAttribute", ANY_ATTRIBUTE)
        : hasXmlAttribute && xs("anyAttribute", { namespace: XML_URI, ...ANY_ATTRIBUTE }),
    ];
    const head = { name, abstract: plan.isAbstract && !mayLackAttributes || undefined };

    if (isSimple(plan)) {
      const text = plan.text!;
      const type = base ? this.#refer(base) : this.#valueOf(text);
      const mayBeEmpty = !base && (!isRequired(text) || plan.shared !== undefined);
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

  #inheritsKey(plan: Plan, key: Tag): boolean {
    return isExtension(plan) && (
      this.#keysOf(plan.base!).some((own) => isSameName(own, key)) ||
      this.#inheritsKey(plan.base!, key)
    );
  }

  /** A type that has the attributes of all these models, and takes any content. */
  #defineAll(group: readonly Plan[], { namespace: home, localName: name }: QName): void {
    const mayBeNil = this.#graph.places
      .some(({ isNullable, plans }) => isNullable && plans.includes(group[0]));
    const attributes = this.#attributes.ofAll(group, home, mayBeNil);
    const body = [this.#wildcard(true), attributes, xs("anyAttribute", ANY_ATTRIBUTE)];
    this.#documents.add(home, xs("complexType", { name, mixed: true }, body));
  }

  #sharedAttributes({ id, shared, sharing, hasIdAsShared }: Plan, home: string): XmlChild {
    if (shared === undefined) return undefined;
    const type = hasIdAsShared ? this.#valueOf(id!) : XS_STRING;
    const { byPath, prefix } = sharing!;
    return [
      !byPath && !hasIdAsShared && this.#attributes.declare(shared.id, home, type, false),
      this.#attributes.declare(shared.ref, home, byPath || prefix ? XS_STRING : type, false),
    ];
  }

  #valueOf(slot: Slot): string {
    return this.#values.of(slot.codec!, `${(slot.carrier ?? slot.tag)?.localName ?? "text"}Value`);
  }

  /** `home` is the target namespace of the file that it goes into. */
  #sequence(steps: readonly Slot[], plan: Plan, home: string, mayBeEmpty = false): XmlChild {
    const particles = steps.flatMap((slot) => {
      const places = this.#graph.placesOf(slot, plan);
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
    const { kind, isNullable } = slot;
    const isInline = kind === WRAPPER || kind === LEAF && (slot.carrier ?? place.key) !== undefined;
    const content = [
      isInline && xs("complexType", {}, this.#inlineContent(place, slot, plan, home)),
      this.#constraints.get(place)?.declare(this.#documents, home),
    ];
    return xs("element", {
      name: tag.localName,
      type: isInline ? undefined : kind === LEAF ? this.#valueOf(slot) : this.#typeAt(place),
      form: tag.namespace === home ? undefined : "unqualified",
      nillable: isNullable || undefined,
      ...occurs,
    }, content);
  }

  /** What is in the type of a wrapper, or of a value's element that has attributes. */
  #inlineContent({ isOpen, key }: Place, slot: Slot, plan: Plan, home: string): XmlChild {
    const { content, carrier, isNullable } = slot;
    if (content) return isOpen ? this.#wildcard(true) : this.#sequence(content.steps, plan, home);
    const attributes = [
      key && this.#attributes.declare(key, home, XS_STRING, true),
      carrier && this.#attributes.declare(carrier, home, this.#valueOf(slot), !isNullable),
      [key, carrier].some((tag) => tag?.namespace === XML_URI) && xs("anyAttribute", ANY_ATTRIBUTE),
    ];
    if (carrier) return attributes;
    return xs("simpleContent", {}, xs("extension", { base: this.#valueOf(slot) }, attributes));
  }
}
