// Decides which `key` and `keyref` constraints become IDs and references. A model's fields mean the
// same everywhere, so a constraint is taken only if it holds for every occurrence of the elements
// that it selects.

import { quote } from "../../../syntax/display.ts";
import type { QName } from "../../../syntax/namespace.ts";
import type { SchemaNode } from "../../files/node.ts";
import type { KeyComparison, ValueSource } from "../../../codegen/description.ts";
import {
  type AttributeUse,
  type ElementDeclaration,
  isComplex,
} from "../../components/components.ts";
import { keyOf } from "../../components/definitions.ts";
import { type Derivation, derivationOf } from "../../components/derivation.ts";
import { comparisonFor } from "./comparison.ts";
import { matches, occurrences, type Path, pathsIn, select } from "./xpath.ts";
import type { Usage } from "../../components/usage.ts";

export interface Key {
  readonly name: string;
  readonly elements: readonly ElementDeclaration[];
  /** The element that declares it, if a document may have several. */
  readonly scope: ElementDeclaration | undefined;
  /** The types of its fields, and of those that refer to it. */
  readonly types: readonly Derivation[];
  readonly refTypes: Derivation[];
}

/** What a value of an element is: its ID, or a reference to a key. */
export type Role = "id" | Key;

/** The place of an element's own text. */
export const TEXT = ".";

/** Where in its element a value sits. */
export function placeOf(kind: "attribute" | "element", name: QName): string {
  return `${kind} ${keyOf(name)}`;
}

/** Where a constraint's value sits in each element, or else why it cannot be taken. */
type Outcome = Map<ElementDeclaration, string> | string;

export class Keys {
  /** By element, and then by place. */
  readonly roles: Map<ElementDeclaration, Map<string, Role>> = new Map();
  /** Attributes that refer to one key in every element, so that their types can say so. */
  readonly attributeRefs: Map<AttributeUse, Key> = new Map();
  /** The key that gives each element its ID. */
  readonly byElement: Map<ElementDeclaration, Key> = new Map();
  /** The elements within which a key holds. */
  readonly scopes: Set<ElementDeclaration> = new Set();
  readonly #usage: Usage;
  readonly #allowsScopes: boolean;
  /** An `ID` that nothing can refer to gives way to a key. */
  readonly #needsIds: boolean;
  readonly #counts = new Map<ElementDeclaration, Map<ElementDeclaration, number>>();

  constructor(usage: Usage, allowsScopes: boolean) {
    this.#allowsScopes = allowsScopes;
    this.#usage = usage;
    this.#needsIds = usage.hasValue("ref");
    const { definitions } = usage.components;
    const owners = new Map(
      [...usage.elements].flatMap((owner) =>
        owner.node.all("key", "unique", "keyref").filter((node) => node.get("ref") === undefined)
          .map((node) => [node, owner] as const)
      ),
    );
    const referOf = (node: SchemaNode): string =>
      keyOf(definitions.resolve(node, node.get("refer") ?? ""));
    const refs = [...owners.keys()].filter(({ kind }) => kind === "keyref");
    const referred = new Set(refs.map(referOf));
    const isReferred = (node: SchemaNode): boolean => referred.has(keyOf(definitions.nameOf(node)));
    const notice = (node: SchemaNode, reason: string): void => {
      const name = `${node.kind} ${quote(node.get("name") ?? "")}`;
      definitions.notices.set(
        node,
        `Cannot link the ${name}: ${reason}; its values stay as they are`,
      );
    };

    // An object has one ID, so the keys that something refers to choose first.
    const all = [...owners.keys()].filter(({ kind }) => kind !== "keyref");
    const keys = new Map<string, Key>();
    for (
      const node of new Set([
        ...all.filter(isReferred),
        ...all.filter((n) => n.kind === "key"),
      ])
    ) {
      const owner = owners.get(node)!;
      const scope = this.#repeats(owner) ? owner : undefined;
      const outcome = scope && this.#whyNoScope(scope) || this.#keyPlaces(node, owner, scope);
      if (typeof outcome === "string") notice(node, outcome);
      else {
        const types = this.#typesAt(outcome);
        this.#assign(outcome, "id");
        const name = definitions.nameOf(node);
        const key = {
          name: name.localName,
          elements: [...outcome.keys()],
          scope,
          types,
          refTypes: [],
        };
        keys.set(keyOf(name), key);
        for (const element of key.elements) this.byElement.set(element, key);
        if (scope) this.scopes.add(scope);
      }
    }
    for (const node of refs) {
      const key = keys.get(referOf(node));
      const owner = owners.get(node)!;
      const outcome = key === undefined
        ? "its key is not linked"
        : key.scope && key.scope !== owner
        ? `its key holds only within each ${quote(key.scope.name.localName)}`
        : this.#refPlaces(node, owner);
      if (typeof outcome === "string") notice(node, outcome);
      else {
        key!.refTypes.push(...this.#typesAt(outcome));
        this.#assign(outcome, key!);
      }
    }
    if (refs.length > 0) this.#moveRefsToTypes();
  }

  /** How the ID that a key gives an element is compared. */
  comparisonIn(element: ElementDeclaration): KeyComparison | undefined {
    const { types, refTypes } = this.byElement.get(element)!;
    return comparisonFor(types, refTypes);
  }

  #typesAt(places: Map<ElementDeclaration, string>): Derivation[] {
    const { definitions } = this.#usage.components;
    return [...places].map(([element, place]) =>
      derivationOf(definitions, this.#valuesOf(element).get(place)!.node)
    );
  }

  #moveRefsToTypes(): void {
    const usage = this.#usage;
    const usesOf = (element: ElementDeclaration): AttributeUse[] =>
      usage.typesOf(element).flatMap(({ attributes }) => attributes);
    const agreed = new Map<AttributeUse, Role | undefined>();
    for (const element of usage.elements) {
      for (const use of usesOf(element)) {
        const role = this.roles.get(element)?.get(placeOf("attribute", use.name));
        agreed.set(use, !agreed.has(use) || agreed.get(use) === role ? role : undefined);
      }
    }
    for (const [use, role] of agreed) if (role && role !== "id") this.attributeRefs.set(use, role);
    for (const [element, roles] of this.roles) {
      const own = usesOf(element).filter((use) => !this.attributeRefs.has(use));
      const kept = new Set(own.map(({ name }) => placeOf("attribute", name)));
      for (const place of roles.keys()) {
        if (place.startsWith("attribute") && !kept.has(place)) roles.delete(place);
      }
      if (roles.size === 0) this.roles.delete(element);
    }
  }

  #assign(places: Map<ElementDeclaration, string>, role: Role): void {
    for (const [element, place] of places) {
      this.roles.set(element, (this.roles.get(element) ?? new Map()).set(place, role));
    }
  }

  #repeats(owner: ElementDeclaration): boolean {
    return this.#rootsFor(owner).some((root) => this.#countsFrom(root).get(owner) === 2);
  }

  #whyNoScope(owner: ElementDeclaration): string | undefined {
    const start = `it holds within each ${quote(owner.name.localName)}`;
    // A keyref also sees the keys of the scopes below its own, which a reference does not.
    if (this.#countsFrom(owner).get(owner) === 2) return `${start}, and one may hold another`;
    if (this.#allowsScopes) return undefined;
    return `${start}, and a document may have several, which needs scopedKeys or --scoped-keys`;
  }

  #keyPlaces(node: SchemaNode, owner: ElementDeclaration, scope: Key["scope"]): Outcome {
    const outcome = this.#places(node, owner, 0);
    if (typeof outcome === "string") return outcome;
    for (const [element, place] of outcome) {
      if (element === scope) return "it selects only the element that declares it";
      // Its own place counts too where the two IDs would hold within different elements.
      const isApart = scope !== this.byElement.get(element)?.scope;
      const hasOther = [...this.#valuesOf(element)].some(([other, { value }]) =>
        (other !== place || isApart) &&
        (value.type === "id" && this.#needsIds || this.roles.get(element)?.get(other) === "id")
      );
      if (hasOther) return `${quote(element.name.localName)} has another ID`;
      if (!this.#valuesOf(element).get(place)!.isSingle) return "its field may repeat or be nil";
    }
    return outcome;
  }

  #refPlaces(node: SchemaNode, owner: ElementDeclaration): Outcome {
    let outcome = this.#places(node, owner, 0);
    // A reference need not sit on the selected element itself, so the field's steps can move over.
    const steps = node.all("field").flatMap(pathsIn)[0]?.steps.length ?? 0;
    for (let moved = 1; typeof outcome === "string" && moved <= steps; moved++) {
      outcome = this.#places(node, owner, moved);
    }
    if (typeof outcome === "string") return outcome;
    for (const [element, place] of outcome) {
      const { value } = this.#valuesOf(element).get(place)!;
      if (value.type === "id" || this.roles.get(element)?.has(place)) {
        return "its field is already an ID or a reference";
      }
    }
    return outcome;
  }

  /** `moved` of the field's steps count as the selector's. */
  #places(node: SchemaNode, owner: ElementDeclaration, moved: number): Outcome {
    const selector = node.first("selector") ??
      node.fail(`Cannot use this ${node.kind}: it has no selector`);
    const fields = node.all("field").flatMap(pathsIn);
    if (fields.length !== 1) return "it has more than one field";
    const [{ isDeep, steps, attribute }] = fields;
    const left = steps.slice(moved);
    if (isDeep || left.length + Number(attribute !== undefined) > 1) {
      return "its field lies deeper than an attribute or a child";
    }
    const paths = pathsIn(selector)
      .map((path): Path => ({ ...path, steps: [...path.steps, ...steps.slice(0, moved)] }));
    const [kind, test] = attribute ? ["attribute", attribute] : ["element", left[0]];
    const places = new Map<ElementDeclaration, string>();
    for (const [element, always] of select(this.#usage, this.#rootsFor(owner), owner, paths)) {
      const shown = quote(element.name.localName);
      const found = [...this.#valuesOf(element)].filter(([place, { name }]) =>
        test ? place.startsWith(kind) && matches(test, name!) : place === TEXT
      );
      const isElsewhere = test && !attribute &&
        [...this.#usage.childrenOf(element).keys()].some(({ name }) => matches(test, name));
      if (found.length === 0 && !isElsewhere) continue;
      if (found.length !== 1 || found[0][1].value.type === "list") {
        return `its field is not one plain value of ${shown}`;
      }
      if (found[0][1].value.type === "qname") return "its field is a name, whose prefix may vary";
      if (!always) return `${shown} also occurs where it does not apply`;
      places.set(element, found[0][0]);
    }
    return places.size > 0 ? places : "it selects no declared value";
  }

  /** The values that get a field of their own in an element's model, by place. */
  #valuesOf(
    element: ElementDeclaration,
  ): Map<string, { name?: QName; node: SchemaNode; value: ValueSource; isSingle: boolean }> {
    const usage = this.#usage;
    const values = new Map();
    const own = usage.components.typeOf(element);
    const text = isComplex(own) ? own.text : own;
    if (text) values.set(TEXT, { node: element.node, value: text, isSingle: true });
    for (const type of usage.typesOf(element)) {
      for (const { name, node, value } of type.attributes) {
        values.set(placeOf("attribute", name), { name, node, value, isSingle: true });
      }
      for (const { elements, isList } of usage.isOneList(type) ? [] : type.runs) {
        const value = elements.length === 1 && usage.components.typeOf(elements[0]);
        if (!value || isComplex(value) || this.roles.has(elements[0])) continue;
        const [{ name, node }] = elements;
        const isSingle = !isList && !node.isSet("nillable");
        values.set(placeOf("element", name), { name, node, value, isSingle });
      }
    }
    return values;
  }

  /** A root that is also a part of other elements counts only if it holds the constraint. */
  #rootsFor(owner: ElementDeclaration): ElementDeclaration[] {
    const { roots, contained } = this.#usage;
    return roots.filter((root) => !contained.has(root) || this.#countsFrom(root).has(owner));
  }

  #countsFrom(root: ElementDeclaration): Map<ElementDeclaration, number> {
    if (!this.#counts.has(root)) this.#counts.set(root, occurrences(this.#usage, root));
    return this.#counts.get(root)!;
  }
}
