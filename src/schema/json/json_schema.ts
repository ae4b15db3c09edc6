import type { JsonValue } from "../../json/form.ts";
import type { ModelRef } from "../../model/types.ts";
import { prepare } from "../../plan/prepare.ts";
import { Definitions } from "./definitions.ts";
import { ObjectSchemas } from "./objects.ts";

/** Where a JSON Schema's definitions will stand. */
export interface JsonSchemaOptions {
  /**
   * What each `$ref` has before the name of a definition. Default `"#/$defs/"`. For OpenAPI, give
   * `"#/components/schemas/"`, and move the entries of `$defs` there.
   */
  readonly refPrefix?: string;
}

/**
 * The JSON Schema (2020-12) of the data that `toJson` gives. It has the types, the required keys and
 * the `choices`. It cannot say that a reference finds its target, or what `check` and `custom` ask.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 * import { jsonSchema } from "@graft/xml/schema";
 *
 * const book = x.model("book", { year: x.attribute("year", x.integer()) });
 * assertEquals(jsonSchema(book).required, ["year"]);
 * ```
 */
export function jsonSchema(
  model: ModelRef<unknown>,
  { refPrefix = "#/$defs/" }: JsonSchemaOptions = {},
): { [keyword: string]: JsonValue; $defs: Record<string, Record<string, JsonValue>> } {
  const definitions = new Definitions(refPrefix);
  const root = new ObjectSchemas(definitions).root(prepare(model));
  const $schema = "https://json-schema.org/draft/2020-12/schema";
  // The parts have constants in common, and a caller may change what it is given.
  return JSON.parse(JSON.stringify({ $schema, ...root, $defs: definitions.finish() }));
}
