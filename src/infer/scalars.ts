// Picks the narrowest value type that writes every value back as it was.

import * as x from "../../mod.ts";
import type { ScalarType } from "../codegen/description.ts";
import { type Datum, isXsi } from "../discover/sample.ts";

/** Narrowest first. The pattern is a quick refusal, and keeps out codes such as `007`. */
const TYPES: readonly [ScalarType, RegExp, () => x.Value<unknown>][] = [
  ["boolean", /^(true|false)$/, x.boolean],
  ["integer", /^-?\d+$/, x.integer],
  ["bigint", /^-?\d+$/, x.bigint],
  ["number", /^(-?\d+(\.\d+)?(e[+-]\d+)?|-?INF|NaN)$/, x.number],
  ["decimal", /^-?(0|[1-9]\d*)(\.\d+)?$/, x.decimal],
  ["isoDate", /^\d{4}-/, x.isoDate],
  ["isoDateTime", /^\d{4}-/, x.isoDateTime],
];

/** Asks the library itself, so that the answer cannot drift from what a model will do. */
function roundTrips(texts: readonly string[], value: x.Value<unknown>): boolean {
  const all = x.model("all", { values: x.elements("v", value) });
  const xml = `<all>${texts.map((text) => `<v>${text}</v>`).join("")}</all>`;
  try {
    return x.serialize(all, x.deserialize(all, xml), { declaration: false }) === xml;
  } catch (error) {
    if (error instanceof x.XmlError) return false;
    throw error;
  }
}

export function scalarFor(data: readonly Datum[]): ScalarType {
  if (data.length === 0) return "string";
  // As a string, a prefixed name would lose the declaration that gives it its meaning.
  if (data.every(({ named }) => named)) return "qname";
  if (isXsi(data[0].attribute, "type")) return "string";
  const texts = [...new Set(data.map(({ text }) => text))];
  if (!texts.every((text) => /^[\w.:+-]+$/.test(text))) return "string";
  const found = TYPES.find(([, pattern, value]) =>
    texts.every((text) => pattern.test(text)) && roundTrips(texts, value())
  );
  return found?.[0] ?? "string";
}

/**
 * A remark on text that takes only a few values. It stays a string, since an enumeration would
 * refuse the first value that the samples happened to lack.
 */
export function choicesIn(data: readonly Datum[]): string | undefined {
  const texts = [...new Set(data.map(({ text }) => text))].sort();
  const isFew = texts.length > 1 && texts.length <= 6 && data.length >= 5 * texts.length;
  if (!isFew || !texts.every((text) => /^[A-Za-z][\w -]{0,19}$/.test(text))) return undefined;
  return `Seen as ${texts.map((text) => `"${text}"`).join(", ").replace(/, (?=[^,]*$)/, " or ")}.`;
}
