// The option `refs`, which says what some attributes and elements refer to.

import {
  lineageOf,
  type ModelSource,
  type RefSource,
  type TypeSource,
  type UnionSource,
  type ValueSource,
} from "../../../codegen/description.ts";
import { quote } from "../../../syntax/display.ts";
import type { QName } from "../../../syntax/namespace.ts";
import {
  ancestryOf,
  type AttributeUse,
  type ComplexType,
  type ElementDeclaration,
  isComplex,
} from "../../components/components.ts";
import { examplesFor, nameTest } from "../../components/option_names.ts";
import type { Usage } from "../../components/usage.ts";
import type { SchemaNode } from "../../files/node.ts";
import type { Origin, Origins } from "../origins.ts";
import { fillWith, idFieldOf, occurringModels } from "./targets.ts";

type Holder = AttributeUse | ElementDeclaration;
type Choice = ComplexType | ElementDeclaration;

interface Target {
  /** As the option spells it. */
  readonly text: string;
  readonly choices: readonly Choice[];
  readonly ref: { -readonly [K in keyof RefSource]: RefSource[K] };
}

/** Among a reference's targets, this lets text that is no link stay text. */
const ANY_TEXT = /^xsd?:string$/;

export class DeclaredRefs {
  readonly #usage: Usage;
  readonly #targets = new Map<string, Target>();
  readonly #values = new Map<Holder, ValueSource>();

  constructor(usage: Usage, refs: Readonly<Record<string, string>>) {
    this.#usage = usage;
    // A name with an owner is the more exact, so it comes last and wins.
    const rank = (path: string): number => Number(stepsOf(path).length > 1);
    for (const [path, text] of Object.entries(refs).sort(([a], [b]) => rank(a) - rank(b))) {
      if (!this.#targets.has(text)) this.#targets.set(text, this.#target(`${text}`));
      const { ref } = this.#targets.get(text)!;
      for (const [holder, value] of this.#holders(path)) {
        this.#values.set(holder, value.type === "list" ? { type: "list", item: ref } : ref);
      }
    }
  }

  /** The reference, or list of them, that an attribute or an element's text was declared to be. */
  of(holder: Holder): ValueSource | undefined {
    return this.#values.get(holder);
  }

  get isEmpty(): boolean {
    return this.#targets.size === 0;
  }

  /** Whether some reference has this very type as a target. */
  names(type: ComplexType): boolean {
    return [...this.#targets.values()].some(({ choices }) => choices.includes(type));
  }

  /** Finds the targets' models, once all models are known. */
  resolve(root: TypeSource, origins: Origins): void {
    const occurring = occurringModels(root, [...origins.keys()]).filter(idFieldOf);
    for (const { text, choices, ref } of this.#targets.values()) {
      const isChosen = (model: ModelSource): boolean =>
        choices.some((choice) => this.#standsFor(origins.get(model)!, choice));
      const chosen = new Set(occurring.filter(isChosen));
      const models = occurring.filter((model) => lineageOf(model).some((own) => chosen.has(own)));
      if (models.length === 0) {
        throw new RangeError(`Cannot refer to ${quote(text)}: it has no xs:ID and no key`);
      }
      if (models.length === 1) ref.target = models[0];
      else fillWith(ref.target as UnionSource, models);
    }
  }

  #standsFor(origin: Origin, choice: Choice): boolean {
    const { element, type } = origin;
    if ("derived" in choice) return type !== undefined && ancestryOf(type).includes(choice);
    if (element === choice || choice.substitutes.some((one) => this.#standsFor(origin, one))) {
      return true;
    }
    // An element with a field of its own may be read with the model of its type.
    return element === undefined && this.#usage.inFields.has(choice) &&
      ancestryOf(type!).includes(this.#usage.components.typeOf(choice) as ComplexType);
  }

  #target(text: string): Target {
    const { types, elements, components } = this.#usage;
    const all = text.split("|").map((name) => name.trim());
    const names = all.filter((name) => all.length === 1 || !ANY_TEXT.test(name));
    const choices = names.flatMap((name) => {
      const matches = nameTest(components.definitions, name);
      const named = [...types].filter((type) => type.name && matches(type.name));
      const found: Choice[] = named.length > 0
        ? named
        : [...components.globals, ...elements].filter((one) => matches(one.name));
      if (found.length > 0) return found;
      const known = [...types, ...elements].flatMap(({ name }) => name?.localName ?? []);
      throw new RangeError(
        `Cannot refer to ${quote(name)}: expected a complex type or an element, such as ` +
          examplesFor(name, known),
      );
    });
    const label = `${names.map((name) => name.replace(/^.*[:}]/s, "")).join(" or ")} target`;
    const target: UnionSource = { type: "union", label, members: [] };
    const orText = names.length < all.length;
    return { text, choices, ref: { type: "ref", target, orText } };
  }

  /** What a path such as `name`, `@name` or `owner/@name` picks, each with its value type. */
  #holders(path: string): [Holder, ValueSource][] {
    const { types, elements, components } = this.#usage;
    const { definitions } = components;
    const steps = stepsOf(path);
    const last = steps.pop()!;
    const texts = [...elements].flatMap((element): [Holder, ValueSource][] => {
      const type = components.typeOf(element);
      const text = isComplex(type) ? type.text : type;
      return text && !last.startsWith("@") ? [[element, text]] : [];
    });
    const all = [...types].flatMap(({ attributes }) => attributes)
      .map((use): [Holder, ValueSource] => [use, use.value]).concat(texts)
      .filter(([, { type }]) => type !== "id");
    const matches = nameTest(definitions, last.replace(/^@/, ""));
    const isOwned = (node: SchemaNode): boolean =>
      steps.every((step) => this.#ownersOf(node).some(nameTest(definitions, step)));
    const found = all.filter(([{ name, node }]) => matches(name) && isOwned(node));
    if (found.length > 0) return found;
    const known = all.map(([{ name, node }]) =>
      [...steps.length > 0 ? this.#ownersOf(node).slice(0, 1) : [], name]
        .map(({ localName }) => localName).join("/")
    );
    throw new RangeError(
      `Cannot make ${quote(path)} a reference: expected an attribute or an element that holds ` +
        `a value, such as ${examplesFor(path, known)}`,
    );
  }

  /** The elements, types and groups in whose definitions a node stands, the nearest first. */
  #ownersOf({ parent }: SchemaNode): QName[] {
    if (parent === undefined || parent.kind === "schema") return [];
    const { definitions } = this.#usage.components;
    const own = parent.get("name") === undefined ? [] : [definitions.nameOf(parent)];
    return [...own, ...this.#ownersOf(parent)];
  }
}

/** Splits at each slash that is not inside a `{uri}`. */
function stepsOf(path: string): string[] {
  return path.split(/\/(?![^{]*\})/);
}
