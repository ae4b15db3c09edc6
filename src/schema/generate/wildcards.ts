// Decides what a type's `rest` field must keep beyond the names that no field has.

import type { FieldSource } from "../../codegen/description.ts";
import { ancestryOf, type ComplexType, familyOf } from "../components/components.ts";
import { type Particles, particlesIn } from "../components/particles.ts";

export const REST: FieldSource = { kind: "rest", key: "rest" };

export class Wildcards {
  readonly #particles: Particles;
  readonly #overlaps = new Map<ComplexType, boolean>();

  constructor(particles: Particles) {
    this.#particles = particles;
  }

  /** Whether, in the type or in one derived from it, a field's name also matches a wildcard. */
  overlapFrom(type: ComplexType): boolean {
    return familyOf(type).some((one) => this.#overlapIn(one));
  }

  /** Whether every element of the type has a child that only a wildcard matches. */
  isRequiredIn(type: ComplexType): boolean {
    const tops = ancestryOf(type).flatMap((own) => this.#particles.of(own));
    return particlesIn(tops, ({ isOptional, isChoice }) => !isOptional && !isChoice)
      .some(({ admits, isOptional }) => admits && !isOptional);
  }

  /** The type's own field, unless the inherited one will do. */
  restOf(type: ComplexType, inherited: FieldSource | undefined): FieldSource | undefined {
    const elements = this.#overlapIn(type);
    const types = type.isAbstract || type.derived.length > 0 || inherited?.wildcard?.types === true;
    const own = elements || types ? { ...REST, wildcard: { elements, types } } : REST;
    if (inherited === undefined) return own;
    return elements && !inherited.wildcard?.elements ? { ...own, overrides: inherited } : undefined;
  }

  #overlapIn(type: ComplexType): boolean {
    if (!this.#overlaps.has(type)) {
      const all = particlesIn(ancestryOf(type).flatMap((own) => this.#particles.of(own)));
      const uris = [...new Set(all.flatMap(({ names }) => names.map((name) => name.namespace)))];
      this.#overlaps.set(type, all.some(({ admits }) => admits && uris.some(admits)));
    }
    return this.#overlaps.get(type)!;
  }
}
