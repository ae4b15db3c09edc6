// What documents with the chosen roots can hold.

import { quote } from "../../syntax/display.ts";
import { messageElementsIn } from "../files/wsdl.ts";
import {
  ancestryOf,
  type ComplexType,
  type Components,
  type ElementDeclaration,
  familyOf,
  isComplex,
} from "./components.ts";
import { keyOf } from "./definitions.ts";
import { examplesFor, nameTest } from "./option_names.ts";
import { namesIn, type Run } from "./runs.ts";

/** The global elements that were asked for, or else a WSDL file's messages or a schema's own. */
export function rootsOf(
  { definitions, globals }: Components,
  wanted: readonly string[],
): ElementDeclaration[] {
  const { main, namespaces } = definitions;
  const concrete = globals.filter(({ node }) => !node.isSet("abstract"));
  const messages = new Set([...namespaces.keys()].flatMap(messageElementsIn).map(keyOf));
  const preferOwn = (elements: ElementDeclaration[]): ElementDeclaration[] => {
    const own = elements.filter(({ name }) =>
      main.isWsdl ? messages.has(keyOf(name)) : name.namespace === namespaces.get(main)
    );
    return own.length > 0 ? own : elements;
  };
  if (concrete.length === 0) {
    main.root.fail(
      "Cannot generate models: the schema has no global element to be a root" +
        (main.isWsdl ? "; the messages of a service in RPC style have none" : ""),
    );
  }
  if (wanted.length === 0) return preferOwn(concrete);
  const roots = wanted.flatMap((asked) => {
    const matches = nameTest(definitions, asked);
    const found = concrete.filter(({ name }) => matches(name));
    if (found.length > 0) return preferOwn(found);
    const names = preferOwn(concrete).map(({ name }) => name.localName);
    throw new RangeError(
      `Cannot use ${quote(asked)} as the root: expected a global element, such as ` +
        examplesFor(asked, names),
    );
  });
  return [...new Set(roots)];
}

/** Whether a restriction's elements come as in its base, which they need not if that is an `all`. */
function keepsOrder(runs: readonly Run[], inherited: readonly Run[]): boolean {
  const places = new Map<string, number>();
  inherited.forEach((run, i) => {
    for (const name of namesIn(run)) if (!places.has(name)) places.set(name, i);
  });
  const order = runs.flatMap(namesIn).flatMap((name) => places.get(name) ?? []);
  return order.every((place, i) => i === 0 || order[i - 1] <= place);
}

export class Usage {
  readonly components: Components;
  readonly roots: readonly ElementDeclaration[];
  readonly elements: Set<ElementDeclaration>;
  readonly types: Set<ComplexType> = new Set();
  /** The elements that another can contain. */
  readonly contained: Set<ElementDeclaration> = new Set();
  /** The elements that share a field with others, or with text. */
  readonly inUnions: Set<ElementDeclaration> = new Set();
  /** The elements that have a field to themselves somewhere. */
  readonly inFields: Set<ElementDeclaration> = new Set();
  /** The elements of each complex type. */
  readonly users: Map<ComplexType, ElementDeclaration[]> = new Map();
  /** Types whose content is one list, because a subtype repeats or reorders its names. */
  readonly #listed = new Set<ComplexType>();
  readonly #children = new Map<ElementDeclaration, Map<ElementDeclaration, boolean>>();

  constructor(components: Components, roots: readonly ElementDeclaration[]) {
    this.components = components;
    this.roots = roots;
    this.elements = new Set(roots);
    for (const element of this.elements) {
      const own = components.typeOf(element);
      if (!isComplex(own)) continue;
      if (this.users.has(own)) {
        this.users.get(own)!.push(element);
        continue;
      }
      this.users.set(own, [element]);
      for (const type of this.typesOf(element)) {
        this.types.add(type);
        for (const child of type.runs.flatMap(({ elements }) => elements)) {
          this.elements.add(child);
          this.contained.add(child);
        }
      }
    }
    for (const type of this.types) this.#findClashes(type);
    for (const type of this.types) {
      for (const { elements } of type.runs) {
        const isAlone = elements.length === 1 && !this.isOneList(type);
        for (const element of elements) (isAlone ? this.inFields : this.inUnions).add(element);
      }
    }
  }

  /** Every type that has a say in what an element holds: its own, its bases and its subtypes. */
  typesOf(element: ElementDeclaration): ComplexType[] {
    const type = this.components.typeOf(element);
    return isComplex(type) ? [...ancestryOf(type).slice(0, -1), ...familyOf(type)] : [];
  }

  runsOf(element: ElementDeclaration): Run[] {
    return this.typesOf(element).flatMap(({ runs }) => runs);
  }

  /** The elements that one can hold, and whether each may repeat. */
  childrenOf(element: ElementDeclaration): ReadonlyMap<ElementDeclaration, boolean> {
    let children = this.#children.get(element);
    if (children === undefined) {
      this.#children.set(element, children = new Map());
      for (const { elements, isList } of this.runsOf(element)) {
        for (const child of elements) children.set(child, isList || children.has(child));
      }
    }
    return children;
  }

  /** Whether any attribute or text is an `ID`, or an `IDREF`. */
  hasValue(type: "id" | "ref"): boolean {
    return [
      ...[...this.types].flatMap(({ attributes }) => attributes.map(({ value }) => value)),
      ...[...this.types].map(({ text }) => text),
      ...[...this.elements].map((element) => this.components.typeOf(element)),
    ].some((value) => (value?.type === "list" ? value.item : value)?.type === type);
  }

  /** Whether all that a type adds to its content goes into one list. */
  isOneList(type: ComplexType): boolean {
    return ancestryOf(type).some((own) => own.isMixed || this.#listed.has(own));
  }

  #findClashes(type: ComplexType): void {
    if (type.base === undefined) return;
    const names = new Set(type.runs.flatMap(namesIn));
    const bases = ancestryOf(type.base);
    const first = bases.find(({ runs }) => runs.flatMap(namesIn).some((name) => names.has(name)));
    if (first === undefined) return;
    if (!type.isRestriction || !keepsOrder(type.runs, bases.flatMap(({ runs }) => runs))) {
      this.#listed.add(first);
    }
  }
}
