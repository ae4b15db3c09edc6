// A schema's elements and complex types, with their references resolved.

import { splitSpaces } from "../../model/codec.ts";
import { quote } from "../../syntax/display.ts";
import { faultInLocalName, type QName, qualify } from "../../syntax/namespace.ts";
import { type SchemaNode, XS_URI } from "../files/node.ts";
import type { ValueSource } from "../../codegen/description.ts";
import { describeDeclaration } from "./annotations.ts";
import { type Definitions, keyOf } from "./definitions.ts";
import { choice, closeChoice, occurring, type Run, sequence, WILDCARD } from "./runs.ts";
import { type SimpleTypes, STRING } from "./simple_types.ts";

export interface ElementDeclaration {
  readonly node: SchemaNode;
  readonly name: QName;
  readonly isGlobal: boolean;
  /** The elements that name it as their substitution group. */
  readonly substitutes: ElementDeclaration[];
}

export interface AttributeUse {
  readonly node: SchemaNode;
  readonly name: QName;
  readonly value: ValueSource;
  readonly isRequired: boolean;
  readonly doc: string | undefined;
}

export interface ComplexType {
  readonly type: "complex";
  readonly node: SchemaNode | undefined;
  /** An anonymous type has none. */
  readonly name: QName | undefined;
  readonly base?: ComplexType;
  readonly isRestriction?: boolean;
  readonly isAbstract?: boolean;
  readonly isMixed: boolean;
  /** These three hold only what it declares itself. */
  readonly attributes: readonly AttributeUse[];
  readonly runs: readonly Run[];
  /** The particles that the runs come from. `undefined` stands for that of `anyType`. */
  readonly content: readonly (SchemaNode | undefined)[];
  /** Set for simple content. */
  readonly text?: ValueSource;
  /** The named types that derive from it directly. */
  readonly derived: ComplexType[];
}

const UNCOVERED: Readonly<Record<string, string>> = {
  assert: "it is not checked",
  alternative: "the declared type is used, and other content is kept by rest()",
  openContent: "its elements are kept by rest()",
  defaultOpenContent: "its elements are kept by rest()",
};

/** Narrows a string to its fixed value, if it has one. */
function withFixed(value: ValueSource, ...nodes: SchemaNode[]): ValueSource {
  const fixed = nodes.map(({ element }) => element.attributes.fixed).find(Boolean);
  const isPlain = fixed !== undefined && /^\S+$/.test(fixed);
  return isPlain && value === STRING ? { type: "enumeration", choices: [fixed] } : value;
}

export function isComplex(type: ComplexType | ValueSource): type is ComplexType {
  return type.type === "complex";
}

/** A type and all that may stand in for it, each after its base. */
export function familyOf(type: ComplexType): ComplexType[] {
  const family = [type];
  for (const { derived } of family) family.push(...derived);
  return family;
}

/** A type's bases, the topmost first, and then the type. */
export function ancestryOf(type: ComplexType): ComplexType[] {
  return type.base ? [...ancestryOf(type.base), type] : [type];
}

export class Components {
  readonly definitions: Definitions;
  readonly simple: SimpleTypes;
  readonly globals: readonly ElementDeclaration[];
  readonly #anyType: ComplexType = {
    type: "complex",
    node: undefined,
    name: qualify(XS_URI, "anyType"),
    isMixed: true,
    attributes: [],
    runs: [WILDCARD],
    content: [undefined],
    derived: [],
  };
  readonly #elements = new Map<SchemaNode, ElementDeclaration>();
  readonly #elementTypes = new Map<SchemaNode, ComplexType | ValueSource>();
  readonly #types = new Map<SchemaNode, ComplexType>();
  readonly #groups = new Map<SchemaNode, readonly Run[]>();
  readonly #attributeGroups = new Map<SchemaNode, readonly AttributeUse[]>();

  readonly #choice: typeof choice;

  constructor(definitions: Definitions, simple: SimpleTypes, isLean: boolean) {
    this.#choice = isLean ? closeChoice : choice;
    this.definitions = definitions;
    this.simple = simple;
    this.globals = definitions.all("element").map((node) => this.#element(node));
    for (const element of this.globals) {
      for (const head of this.#headsOf(element.node)) this.#element(head).substitutes.push(element);
    }
    for (const node of definitions.all("complexType")) this.#complexType(node);
    const { root } = definitions.main;
    this.#noticeUncovered(root);
    if (root.get("defaultAttributes") !== undefined) {
      definitions.notices.set(root, "Cannot model defaultAttributes: they are kept by rest()");
    }
  }

  typeOf({ node }: ElementDeclaration): ComplexType | ValueSource {
    return this.definitions.once(this.#elementTypes, node, () => {
      this.#noticeUncovered(node);
      const name = node.get("type");
      const inner = node.first("complexType", "simpleType");
      const [head] = this.#headsOf(node);
      const type = name !== undefined
        ? this.#named(node, name)
        : inner
        ? this.#definedBy(inner)
        : head && this.typeOf(this.#element(head));
      return type ?? this.#anyType;
    });
  }

  #headsOf(node: SchemaNode): SchemaNode[] {
    return splitSpaces(node.get("substitutionGroup") ?? "")
      .flatMap((name) => this.definitions.find("element", node, name) ?? []);
  }

  #nameOf(node: SchemaNode): QName {
    const name = this.definitions.nameOf(node);
    if (
      faultInLocalName(name.localName) || node.kind === "attribute" && name.localName === "xmlns"
    ) {
      node.fail(`Cannot use ${quote(name.localName)} as a name`);
    }
    return name;
  }

  #element(node: SchemaNode): ElementDeclaration {
    return this.definitions.once(this.#elements, node, () => ({
      node,
      name: this.#nameOf(node),
      isGlobal: this.definitions.isTopLevel(node),
      substitutes: [],
    }));
  }

  /** Gives `undefined` for `anyType`, and for a type that has no file. */
  #named(from: SchemaNode, text: string): ComplexType | ValueSource | undefined {
    if (keyOf(this.definitions.resolve(from, text)) === keyOf(this.#anyType.name!)) return;
    const builtIn = this.simple.builtIn(from, text);
    const node = builtIn ? undefined : this.definitions.find("type", from, text);
    return node ? this.#definedBy(node) : builtIn;
  }

  #definedBy(node: SchemaNode): ComplexType | ValueSource {
    return node.kind === "simpleType" ? this.simple.definedBy(node) : this.#complexType(node);
  }

  #complexType(node: SchemaNode): ComplexType {
    return this.definitions.once(this.#types, node, () => {
      const content = node.first("simpleContent", "complexContent");
      const body = content === undefined ? node : content.first("extension", "restriction") ??
        content.fail(`Cannot use this ${content.kind}: it has no extension or restriction`);
      const named = content &&
        this.#named(
          body,
          body.get("base") ?? body.fail(`Cannot use this ${body.kind}: it has no base`),
        );
      const base = named && isComplex(named) ? named : undefined;
      let text = named && (isComplex(named) ? named.text : named);
      if (content?.kind === "simpleContent") {
        const inner = body.first("simpleType");
        if (inner) text = this.simple.definedBy(inner);
        text = this.simple.chosenFor(node) ?? this.simple.restrict(text ?? STRING, body, node);
      }
      this.#noticeUncovered(body);
      const name = node.get("name") === undefined ? undefined : this.#nameOf(node);
      const extendsAny = !named && content?.kind === "complexContent" && body.kind === "extension";
      const particle = body.first("sequence", "choice", "all", "group");
      const type: ComplexType = {
        type: "complex",
        node,
        name,
        base,
        isRestriction: body.kind === "restriction",
        isAbstract: node.isSet("abstract"),
        isMixed: (content?.get("mixed") === undefined ? node : content).isSet("mixed"),
        attributes: this.#attributesIn(body),
        runs: [...extendsAny ? [WILDCARD] : [], ...particle ? this.#runsOf(particle) : []],
        content: [...extendsAny ? [undefined] : [], ...particle ? [particle] : []],
        text,
        derived: [],
      };
      if (!name || !base) return type;
      if (base.name && keyOf(base.name) === keyOf(name)) return this.#redefined(base, type);
      base.derived.push(type);
      return type;
    });
  }

  /** A redefinition takes the place of its original, which nothing else can name. */
  #redefined(original: ComplexType, change: ComplexType): ComplexType {
    const own = new Set(change.attributes.map(({ name }) => keyOf(name)));
    const type = {
      ...change,
      base: original.base,
      isRestriction: original.isRestriction,
      isMixed: original.isMixed || change.isMixed,
      attributes: [
        ...original.attributes.filter(({ name }) => !own.has(keyOf(name))),
        ...change.attributes,
      ],
      runs: change.isRestriction ? original.runs : sequence([original.runs, change.runs]),
      content: [...original.content, ...change.isRestriction ? [] : change.content],
    };
    original.base?.derived.splice(original.base.derived.indexOf(original), 1, type);
    return type;
  }

  #attributesIn(parent: SchemaNode): readonly AttributeUse[] {
    const { definitions } = this;
    const uses = parent.all("attribute", "attributeGroup").flatMap((node) => {
      const ref = node.get("ref");
      const space = node.kind === "attribute" ? "attribute" : "attributeGroup";
      const target = ref === undefined ? node : definitions.find(space, node, ref);
      if (target === undefined || node.get("use") === "prohibited") return [];
      if (space === "attributeGroup") {
        return definitions.once(this.#attributeGroups, target, () => this.#attributesIn(target));
      }
      return {
        node,
        name: this.#nameOf(target),
        value: withFixed(this.simple.usedBy(target, "type"), node, target),
        isRequired: node.get("use") === "required",
        doc: describeDeclaration(node, target),
      };
    });
    return [...new Map(uses.map((use) => [keyOf(use.name), use])).values()];
  }

  #runsOf(node: SchemaNode): readonly Run[] {
    const [least, most] = ["minOccurs", "maxOccurs"].map((name) => {
      const text = node.get(name) ?? "1";
      if (text === "unbounded" && name === "maxOccurs") return Infinity;
      return /^\+?\d+$/.test(text) ? +text : node.fail(`Cannot read ${quote(text)} as ${name}`);
    });
    const group = node.kind === "group" ? node.resolve(node.get("ref") ?? "").localName : undefined;
    return most === 0 ? [] : occurring(this.runsOfOne(node), least, most, group);
  }

  /** The runs of a particle, were it to occur once. */
  runsOfOne(node: SchemaNode): readonly Run[] {
    const { definitions } = this;
    if (node.kind === "any") return [WILDCARD];
    if (node.kind !== "element" && node.kind !== "group") {
      const parts = node.all("element", "group", "sequence", "choice", "all", "any")
        .map((child) => this.#runsOf(child));
      return node.kind === "choice" ? this.#choice(parts) : sequence(parts);
    }
    const ref = node.get("ref");
    const target = ref === undefined ? node : definitions.find(node.kind, node, ref);
    if (target === undefined) return [WILDCARD];
    if (node.kind === "group") {
      const body = target.first("sequence", "choice", "all");
      return definitions.once(this.#groups, target, () => body ? this.#runsOf(body) : []);
    }
    const head = this.#element(target);
    const group = new Set([head]);
    for (const { substitutes } of group) for (const other of substitutes) group.add(other);
    const elements = [...group].filter((element) => !element.node.isSet("abstract"));
    if (elements.length === 0) return [WILDCARD];
    const doc = describeDeclaration(node, target);
    return [{ elements, isRequired: true, isList: false, label: head.name.localName, doc }];
  }

  #noticeUncovered({ children }: SchemaNode): void {
    for (const node of children) {
      if (!Object.hasOwn(UNCOVERED, node.kind)) continue;
      this.definitions.notices.set(node, `Cannot model this ${node.kind}: ${UNCOVERED[node.kind]}`);
    }
  }
}
