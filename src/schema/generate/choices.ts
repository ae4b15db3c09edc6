// Works out which of a type's fields may have a value together. Where that is too much to say, it
// allows more than the schema does, and never less.

import type { FieldSource, Presence } from "../../codegen/description.ts";
import type { QName } from "../../syntax/namespace.ts";
import { type Particle, particlesIn } from "../components/particles.ts";

/** Fields that may have a value together, each with whether it then must. */
type Alternative = ReadonlyMap<FieldSource, boolean>;

/** A sequence of choices has their product of alternatives. */
const MOST_COMBINATIONS = 32;

function fieldsIn(alternatives: readonly Alternative[]): FieldSource[] {
  return [...new Set(alternatives.flatMap((one) => [...one.keys()]))];
}

/** One alternative that allows all that these do. */
function loosened(alternatives: readonly Alternative[]): Alternative {
  return new Map(
    fieldsIn(alternatives).map((field) => [field, alternatives.every((one) => one.get(field))]),
  );
}

function covers(wide: Alternative, narrow: Alternative): boolean {
  return [...narrow.keys()].every((field) => wide.has(field)) &&
    [...wide].every(([field, isRequired]) => !isRequired || narrow.get(field));
}

function simplified(alternatives: readonly Alternative[]): Alternative[] {
  if (fieldsIn(alternatives).length <= 1) return [loosened(alternatives)];
  return alternatives.filter((one, i) =>
    !alternatives.some((other, j) =>
      j !== i && covers(other, one) && (j < i || !covers(one, other))
    )
  );
}

function combined(first: readonly Alternative[], second: readonly Alternative[]): Alternative[] {
  const isMany = Math.min(first.length, second.length) > 1 &&
    first.length * second.length > MOST_COMBINATIONS;
  const both = (a: Alternative, b: Alternative): Alternative =>
    new Map([...a, ...[...b].filter(([field]) => !a.get(field))]);
  return simplified(
    first.flatMap((a) => (isMany ? [loosened(second)] : second).map((b) => both(a, b))),
  );
}

/** The alternatives of each part of a sequence, with the parts that share a field joined. */
function independent(parts: readonly Alternative[][]): Alternative[][] {
  const groups = new Map<FieldSource, Alternative[]>();
  for (const part of parts) {
    const related = new Set(fieldsIn(part).map((field) => groups.get(field)));
    const joined = [...related].filter((group) => group !== undefined).reduce(combined, part);
    for (const field of fieldsIn(joined)) groups.set(field, joined);
  }
  return [...new Set(groups.values())];
}

/** The place in a choice of each field that has one. */
export function presencesIn(
  content: readonly Particle[],
  fieldOf: (name: QName) => FieldSource | undefined,
): Map<FieldSource, Presence> {
  const known = new Map<Particle, Alternative[]>();
  const alternativesOf = (particle: Particle): Alternative[] => {
    if (known.has(particle)) return known.get(particle)!;
    const { isChoice, isOptional, repeats, names, parts } = particle;
    const field = names.length > 0 ? fieldOf(names[0]) : undefined;
    const once = isChoice && parts.length > 0
      ? parts.flatMap(alternativesOf)
      : parts.map(alternativesOf).reduce(combined, [new Map(field && [[field, true]])]);
    const all = simplified([
      ...repeats ? [loosened(once)] : once,
      ...isOptional ? [new Map()] : [],
    ]);
    known.set(particle, all);
    return all;
  };
  const isPlain = ({ isChoice, isOptional, repeats, parts }: Particle): boolean =>
    parts.length > 0 && !isChoice && !isOptional && !repeats;
  const parts = particlesIn(content, isPlain).filter((particle) => !isPlain(particle));

  const presences = new Map<FieldSource, Presence>();
  for (const choice of independent(parts.map(alternativesOf))) {
    for (const field of fieldsIn(choice)) {
      const isRequired = choice.map((one) => one.get(field));
      if (new Set(isRequired).size > 1) presences.set(field, { choice, isRequired });
    }
  }
  return presences;
}
