// A type's content model as a tree, for the questions that its flattened runs cannot answer.

import { splitSpaces } from "../../model/codec.ts";
import type { QName } from "../../syntax/namespace.ts";
import type { SchemaNode } from "../files/node.ts";
import type { ComplexType, Components } from "./components.ts";

/** A particle that is reached along several paths is one object, since paths can double. */
export interface Particle {
  readonly isChoice: boolean;
  readonly isOptional: boolean;
  readonly repeats: boolean;
  readonly parts: readonly Particle[];
  /** For an element, the names that may stand for it. */
  readonly names: readonly QName[];
  /** For a wildcard, whether it takes the elements of a namespace. */
  readonly admits?: (namespace: string) => boolean;
}

const ONCE = { isChoice: false, isOptional: false, repeats: false, parts: [], names: [] };

function namespaceTest(node: SchemaNode, target: string): (namespace: string) => boolean {
  const words = splitSpaces(node.get("namespace") ?? "##any");
  if (words[0] === "##any") return () => true;
  if (words[0] === "##other") return (namespace) => namespace !== target && namespace !== "";
  const uris = words.map((word) =>
    word === "##targetNamespace" ? target : word === "##local" ? "" : word
  );
  return (namespace) => uris.includes(namespace);
}

/** Some particles and all inside them, as far as `enters` allows. */
export function particlesIn(
  tops: readonly Particle[],
  enters: (particle: Particle) => boolean = () => true,
): Particle[] {
  const all = new Set(tops);
  for (const one of all) for (const part of enters(one) ? one.parts : []) all.add(part);
  return [...all];
}

export class Particles {
  readonly #components: Components;
  readonly #byNode = new Map<SchemaNode, Particle>();

  constructor(components: Components) {
    this.#components = components;
  }

  /** The parts of a sequence that is all the content that the type itself declares. */
  of({ content }: ComplexType): Particle[] {
    return content.map((node) => node ? this.#particle(node) : { ...ONCE, admits: () => true });
  }

  #particle(node: SchemaNode): Particle {
    return this.#components.definitions.once(this.#byNode, node, () => {
      const most = Number(node.get("maxOccurs") ?? 1);
      if (most === 0) return ONCE;
      const isOptional = Number(node.get("minOccurs") ?? 1) === 0;
      return { ...ONCE, isOptional, repeats: most !== 1, ...this.#term(node) };
    });
  }

  #term(node: SchemaNode): Partial<Particle> {
    const { definitions } = this.#components;
    if (node.kind === "any") {
      return { admits: namespaceTest(node, definitions.namespaces.get(node.file)!) };
    }
    if (node.kind === "element") {
      const [{ elements }] = this.#components.runsOfOne(node);
      return { names: elements.map(({ name }) => name) };
    }
    const ref = node.kind === "group" ? node.get("ref") : undefined;
    const holder = ref === undefined ? node : definitions.find("group", node, ref);
    const parts = holder?.all("element", "group", "sequence", "choice", "all", "any") ?? [];
    return { isChoice: node.kind === "choice", parts: parts.map((part) => this.#particle(part)) };
  }
}
