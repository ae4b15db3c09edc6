// The fields that a complex type adds to those of its base.

import { quote } from "../../syntax/display.ts";
import type { QName } from "../../syntax/namespace.ts";
import type { FieldSource, TypeSource, ValueSource } from "../../codegen/description.ts";
import {
  type AttributeUse,
  type ComplexType,
  type ElementDeclaration,
  isComplex,
} from "../components/components.ts";
import { paragraphs } from "../components/annotations.ts";
import { derivationOf } from "../components/derivation.ts";
import { keyOf } from "../components/definitions.ts";
import { Particles } from "../components/particles.ts";
import { merge, namesIn, type Run } from "../components/runs.ts";
import { STRING } from "../components/simple_types.ts";
import type { Usage } from "../components/usage.ts";
import type { SchemaNode } from "../files/node.ts";
import { presencesIn } from "./choices.ts";
import { describeCount, describeFacets } from "./facets.ts";
import { Wildcards } from "./wildcards.ts";

/** Where fields get their content from. */
export interface Contents {
  /** For a field of one element. It has a name unless the content gives one. */
  single(
    element: ElementDeclaration,
    mayBeId: boolean,
  ): { name?: QName; content: ValueSource | TypeSource };
  /** For a field in which the element's name picks the model. */
  several(elements: readonly ElementDeclaration[], label: string, namespace?: string): TypeSource;
  attribute(use: AttributeUse): ValueSource;
  /** A value as it is to be declared. */
  value(value: ValueSource): ValueSource;
}

function isId(field: FieldSource | undefined): boolean {
  return field?.content?.type === "id";
}

function keyFor({ label, elements }: Run): string {
  if (label !== undefined) return label;
  return elements.length > 2 ? "items" : elements.map(({ name }) => name.localName).join(" or ");
}

/** A lean module calls a field only what documents show, as long as that key is free. */
function leanKeysFor(run: Run): Pick<FieldSource, "key" | "otherKeys"> {
  if (run.label !== undefined && !run.isGroup) return { key: run.label };
  const other = run.label ?? `${run.elements[0].name.localName} items`;
  return { key: keyFor({ ...run, label: undefined }), otherKeys: [other] };
}

export class TypeFields {
  readonly #isLean: boolean;
  readonly #usage: Usage;
  readonly #contents: Contents;
  readonly #particles: Particles;
  readonly #wildcards: Wildcards;
  /** The run behind each field of elements. */
  readonly #runs = new Map<FieldSource, Run>();
  /** The fields that hold all the content from their type on, and that subtypes widen. */
  readonly #tails = new Set<FieldSource>();

  constructor(usage: Usage, contents: Contents, isLean: boolean) {
    this.#isLean = isLean;
    this.#usage = usage;
    this.#contents = contents;
    this.#particles = new Particles(usage.components);
    this.#wildcards = new Wildcards(this.#particles);
  }

  of(type: ComplexType, owner: QName, inherited: readonly FieldSource[]): FieldSource[] {
    const fields: FieldSource[] = [];
    const hasId = (): boolean => inherited.some(isId) || fields.some(isId);
    const { notices } = this.#usage.components.definitions;

    for (const use of type.attributes) {
      const { node, name, value, isRequired } = use;
      const overrides = inherited.find((field) =>
        field.kind === "attribute" && keyOf(field.name!) === keyOf(name)
      );
      let content = isId(overrides) ? overrides!.content : this.#contents.attribute(use);
      if (overrides && overrides.content === content && overrides.optional !== isRequired) continue;
      if (value.type === "id" && !isId(overrides) && hasId()) {
        const message = `Cannot use ${
          quote(name.localName)
        } as a second ID: it is kept as a string`;
        notices.set(node, message);
        content = STRING;
      }
      const key = name.localName;
      const doc = paragraphs(use.doc, this.facetsOf(node, value));
      fields.push({ kind: "attribute", key, name, content, optional: !isRequired, doc, overrides });
    }

    const rest = this.#isLean
      ? undefined
      : this.#wildcards.restOf(type, inherited.find(({ kind }) => kind === "rest"));
    if (this.#usage.isOneList(type)) fields.push(...this.#tail(type, owner, inherited));
    else if (type.text) {
      const overrides = inherited.find(({ kind }) => kind === "text");
      const isSecondId = type.text.type === "id" && hasId();
      const content = isSecondId ? STRING : this.#contents.value(type.text);
      if (type.text !== type.base?.text && !isId(overrides)) {
        const doc = this.facetsOf(type.node!, content);
        fields.push({ kind: "text", key: "value", content, doc, overrides });
      }
    } else if (type.isRestriction && inherited.some((field) => this.#runs.has(field))) {
      fields.push(...this.#narrowed(type, owner, inherited));
    } else {
      for (const run of type.runs) {
        if (run.elements.length > 0) fields.push(this.#field(run, owner, !hasId()));
        if (run.isOpen && rest && !fields.includes(rest)) fields.push(rest);
      }
      this.#markChoices(type, fields);
    }
    return rest === undefined || fields.includes(rest) ? fields : [...fields, rest];
  }

  #markChoices(type: ComplexType, fields: readonly FieldSource[]): void {
    const byName = new Map(fields.flatMap((field) => {
      const run = this.#runs.get(field);
      return run ? namesIn(run).map((name) => [name, field]) : [];
    }));
    const presences = presencesIn(this.#particles.of(type), (name) => byName.get(keyOf(name)));
    // Such a wildcard's element may go to the field of a branch that the document did not take.
    if (presences.size === 0 || this.#wildcards.overlapFrom(type)) return;
    for (const [field, presence] of presences) field.presence = presence;
  }

  /** What the facets of a node's type allow, in words. */
  facetsOf(node: SchemaNode, { type }: ValueSource): string | undefined {
    const { definitions } = this.#usage.components;
    return describeFacets(derivationOf(definitions, node), type === "enumeration");
  }

  #describe({ elements, doc, counts }: Run): string | undefined {
    const type = elements.length === 1 && this.#usage.components.typeOf(elements[0]);
    const facets = type && !isComplex(type) ? this.facetsOf(elements[0].node, type) : undefined;
    const count = counts && describeCount(...counts, "item");
    return paragraphs(doc, count, count && facets ? `Each item: ${facets}` : facets);
  }

  #field(run: Run, owner: QName, mayBeId: boolean): FieldSource {
    const { elements, isList, isRequired } = run;
    const nullable = elements.length === 1 && elements[0].node.isSet("nillable");
    const field: FieldSource = {
      kind: isList ? "elements" : "element",
      ...this.#isLean ? leanKeysFor(run) : { key: keyFor(run) },
      doc: this.#describe(run),
      optional: !isList && !isRequired,
      nullable,
      ...elements.length === 1
        ? this.#contents.single(elements[0], mayBeId && !isList && !nullable)
        : { content: this.#union(run, owner) },
    };
    this.#runs.set(field, run);
    return field;
  }

  #union({ elements, label }: Run, { localName, namespace }: QName): TypeSource {
    return this.#contents.several(
      elements,
      label ? `any ${label}` : `${localName} item`,
      namespace,
    );
  }

  #tail(type: ComplexType, owner: QName, inherited: readonly FieldSource[]): FieldSource[] {
    const overrides = inherited.find((field) => this.#tails.has(field) || field.kind === "text");
    const before = overrides && this.#runs.get(overrides);
    // A restriction repeats its base's elements, some of which may have fields of their own.
    const taken = new Set(
      inherited.flatMap((field) => field !== overrides && this.#runs.get(field) || []).flatMap(
        namesIn,
      ),
    );
    const own = type.runs.map((run) => ({
      ...run,
      elements: run.elements.filter(({ name }) => !taken.has(keyOf(name))),
    }));
    const run = merge([...before ? [before] : [], ...own]);
    const isMixed = type.isMixed || overrides !== undefined && overrides.kind !== "elements";
    const isSame = before?.elements.length === run.elements.length && before.isOpen === run.isOpen;
    if (isSame || !isMixed && run.elements.length === 0) return [];
    const field: FieldSource = !isMixed
      ? { ...this.#field(run, owner, false), overrides }
      : run.elements.length > 0
      ? { kind: "mixed", key: "content", content: this.#union(run, owner), overrides }
      : run.isOpen
      ? { kind: "mixed", key: "content", overrides }
      : { kind: "text", key: "value", content: STRING, overrides };
    this.#runs.set(field, run);
    this.#tails.add(field);
    return [field];
  }

  /** A restriction keeps its base's fields, and replaces those of single elements that it narrows. */
  #narrowed(type: ComplexType, owner: QName, inherited: readonly FieldSource[]): FieldSource[] {
    const { components } = this.#usage;
    const fieldsByName = new Map(inherited.flatMap((field) => {
      const run = this.#runs.get(field);
      return run ? namesIn(run).map((name) => [name, field]) : [];
    }));
    return type.runs.flatMap((run) => {
      for (const { name, node } of run.elements) {
        if (fieldsByName.has(keyOf(name))) continue;
        components.definitions.notices.set(
          type.node!,
          `Cannot give ${quote(node.get("name")!)} a field in place of the base type's wildcard: ` +
            "it is kept by rest()",
        );
      }
      const overrides = run.elements.length === 1 ? fieldsByName.get(namesIn(run)[0]) : undefined;
      const before = overrides && this.#runs.get(overrides);
      if (before?.elements.length !== 1) return [];
      const [wide, narrow] = [before, run].map(({ elements }) => components.typeOf(elements[0]));
      const isSame = (wide === narrow || !isComplex(wide) && isId(overrides)) &&
        before.isRequired === run.isRequired && before.isList === run.isList;
      return isSame ? [] : [{ ...this.#field(run, owner, isId(overrides)), overrides }];
    });
  }
}
