// Says in words what a type's facets and an element's occurrence counts allow.

import { type Derivation, facetOf } from "../components/derivation.ts";

/** A longer enumeration is a code list, which is better looked up in the schema. */
const MOST_VALUES = 12;

function amount(count: string | number, unit: string): string {
  return `${count} ${unit}${Number(count) === 1 ? "" : "s"}`;
}

/** Such as "1 to 35 characters.", or `undefined` if any number will do. */
export function describeCount(least: number, most: number, unit: string): string | undefined {
  if (most === Infinity) return least > 0 ? `At least ${amount(least, unit)}.` : undefined;
  if (least === most) return `Exactly ${amount(most, unit)}.`;
  return `${least > 0 ? `${least} to` : "At most"} ${amount(most, unit)}.`;
}

function describeLength(derivation: Derivation): string | undefined {
  const [least, most] = ["minLength", "maxLength"]
    .map((kind) => facetOf(derivation, "length") ?? facetOf(derivation, kind));
  const isBinary = derivation.builtIns[0]?.endsWith("Binary");
  const unit = derivation.isList ? "item" : isBinary ? "byte" : "character";
  return describeCount(Number(least ?? 0), Number(most ?? Infinity), unit);
}

/** `kinds` are the facets for one end of the range, each with its words. */
function bound({ restrictions }: Derivation, kinds: Record<string, string>): string[] {
  const facet = restrictions.flatMap((one) => one.all(...Object.keys(kinds))).at(0);
  return facet ? [`${kinds[facet.kind]} ${facet.get("value")}`] : [];
}

function describeRange(derivation: Derivation): string | undefined {
  const text = [
    ...bound(derivation, { minInclusive: "at least", minExclusive: "above" }),
    ...bound(derivation, { maxInclusive: "at most", maxExclusive: "below" }),
  ].join(" and ");
  return text && `${text[0].toUpperCase()}${text.slice(1)}.`;
}

function describeDigits(derivation: Derivation): string {
  const [total, fraction] = ["totalDigits", "fractionDigits"]
    .map((kind) => facetOf(derivation, kind));
  const text = [
    total && amount(total, "digit"),
    fraction && `${total ? fraction : amount(fraction, "digit")} after the point`,
  ].filter(Boolean).join(", and at most ");
  return text && `At most ${text}.`;
}

/** `hasChoices` says that the value's own type lists the enumeration. */
export function describeFacets(derivation: Derivation, hasChoices: boolean): string | undefined {
  const valuesOf = (kind: string): string[][] =>
    derivation.restrictions.map((one) =>
      one.all(kind).map(({ element }) => `\`${element.attributes.value}\``)
    ).filter(({ length }) => length > 0);
  const [choices] = hasChoices ? [] : valuesOf("enumeration");
  return [
    describeLength(derivation),
    describeRange(derivation),
    describeDigits(derivation),
    choices?.length <= MOST_VALUES && `One of ${choices.join(", ")}.`,
    ...valuesOf("pattern").map((patterns) => `Pattern: ${patterns.join(" or ")}.`),
  ].filter(Boolean).join(" ") || undefined;
}
