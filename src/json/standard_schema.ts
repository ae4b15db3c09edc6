// A model as a Standard Schema (version 1), the interface that web frameworks take validators by.

import type { ModelRef } from "../model/types.ts";
import { XmlError, type XmlIssue, type XmlIssueCode } from "../syntax/error.ts";
import { type Data, own } from "./form.ts";
import { type FromJsonOptions, readJson } from "./from_json.ts";

/** Those of `fromJson`, but for going on past an issue. */
export type StandardSchemaOptions = Omit<FromJsonOptions, "onIssue" | "recover">;

/** What is wrong with one value in JSON data. */
export interface JsonIssue {
  /** The kind of fault. */
  readonly code: XmlIssueCode;
  /** What failed, and what was expected. */
  readonly message: string;
  /** The keys and indexes that lead to the value. */
  readonly path: readonly (string | number)[];
}

/** A Standard Schema that turns JSON data into a `T`. */
export interface JsonValidator<T> {
  /** The standard's properties. */
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (data: unknown) =>
      | { readonly value: T; readonly issues?: undefined }
      | { readonly issues: readonly JsonIssue[] };
    readonly types?: { readonly input: unknown; readonly output: T } | undefined;
  };
}

/** Only the data shows which steps of a pointer are indexes, and where a hooked object's XML begins. */
function keysOf({ path }: XmlIssue, data: unknown): (string | number)[] {
  const keys: (string | number)[] = [];
  for (const step of path === "/" ? [] : path.split("/").slice(1)) {
    if (typeof data !== "object" || data === null) break;
    const key = step.replaceAll("~1", "/").replaceAll("~0", "~");
    keys.push(Array.isArray(data) ? Number(key) : key);
    data = own(data as Data, key);
  }
  return keys;
}

/**
 * Gives a validator for Hono, tRPC and whatever else takes a Standard Schema. It does what `fromJson`
 * does, and also refuses data that breaks a model's `choices`. Its value is the linked graph.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const book = x.model("book", { year: x.attribute("year", x.integer()) });
 * const { validate } = x.standardSchema(book)["~standard"];
 * assertEquals(validate({ year: 1815 }), { value: { year: 1815 } });
 * assertEquals(validate({ year: "old" }).issues?.[0].path, ["year"]);
 * ```
 */
export function standardSchema<T>(
  model: ModelRef<T>,
  options: StandardSchemaOptions = {},
): JsonValidator<T> {
  const { limits, resolve, unknown } = options;
  return {
    "~standard": {
      version: 1,
      vendor: "graft",
      validate(data) {
        try {
          return { value: readJson(model, data, { limits, resolve, unknown }, true) as T };
        } catch (error) {
          if (!(error instanceof XmlError)) throw error;
          const issues = error.issues.map((issue) => ({
            code: issue.code,
            message: issue.message,
            path: keysOf(issue, data),
          }));
          return { issues };
        }
      },
    },
  };
}
