// Decides how the values of a key are compared, which its type says.

import type { KeyComparison } from "../../../codegen/description.ts";
import { type Derivation, facetOf } from "../../components/derivation.ts";

const BY_VALUE: Readonly<Record<string, KeyComparison>> = {
  decimal: "decimal",
  float: "float",
  double: "float",
  hexBinary: "hex",
};

function keepsSpaces(derivation: Derivation): boolean {
  const { builtIns } = derivation;
  return builtIns.includes("string") && !builtIns.includes("token") &&
    facetOf(derivation, "whiteSpace") !== "collapse";
}

function comparisonOf(derivation: Derivation): KeyComparison | undefined {
  const { builtIns } = derivation;
  if (keepsSpaces(derivation)) return "exact";
  // The types below these cannot have a space inside.
  if (["string", "normalizedString", "token"].includes(builtIns[0])) return "token";
  return BY_VALUE[builtIns.find((name) => Object.hasOwn(BY_VALUE, name))!];
}

/**
 * From the types of a key's fields and of those that refer to it. `undefined` is for text without
 * the white space around it.
 */
export function comparisonFor(
  keys: readonly Derivation[],
  refs: readonly Derivation[],
): KeyComparison | undefined {
  const [comparison, ...others] = new Set(keys.map(comparisonOf));
  if (others.length > 0) return undefined;
  // A reference that may have spaces around it must still find its key.
  return comparison === "exact" && !refs.every(keepsSpaces) ? undefined : comparison;
}
