import type { LinkOptions } from "../identity/options.ts";
import type { ModelRef } from "../model/types.ts";
import { prepare } from "../plan/prepare.ts";
import { deserialize } from "../read/deserialize.ts";
import type { XmlIssue } from "../syntax/error.ts";
import type { Limits } from "../syntax/options.ts";
import { ORIGIN_ATTRIBUTE } from "./form.ts";
import { JsonReader } from "./reader.ts";

/** How JSON data becomes objects. */
export interface FromJsonOptions extends LinkOptions {
  /** What to do with a key that no field takes. Default `"ignore"`. */
  readonly unknown?: "ignore" | "error";
  /** Takes the issues that reading can go on from, as it does for `deserialize`. */
  readonly onIssue?: (issue: XmlIssue) => void;
  /** Gives `onIssue` the invalid and missing values and the unknown types too. */
  readonly recover?: boolean;
  /** Bounds on what the data may cost. */
  readonly limits?: Limits;
}

export function readJson(
  model: ModelRef<unknown>,
  data: unknown,
  options: FromJsonOptions,
  checksChoices: boolean,
): unknown {
  const root = prepare(model);
  const isPlainXml = typeof data === "string" && !data.includes(` ${ORIGIN_ATTRIBUTE}="`);
  if (isPlainXml && root.family.some(({ isHooked }) => isHooked)) {
    return deserialize(model, data, { ...options, doctype: "reject" });
  }
  return new JsonReader(root, options, checksChoices).read(data);
}

/**
 * Checks data in the form that `toJson` gives, makes its objects, and sets every link. It takes what
 * `JSON.parse` gave, and does not change it. Throws an `XmlError` that holds all the issues found,
 * each with a JSON Pointer as its path.
 *
 * @example
 * ```ts
 * import { assertStrictEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const user = x.model("user", { id: x.attribute("id", x.id()) });
 * const team = x.model("team", { lead: x.attribute("lead", x.ref(user)), users: x.elements(user) });
 *
 * const read = x.fromJson(team, JSON.parse('{"lead":"ines","users":[{"id":"ines"}]}'));
 * assertStrictEquals(read.lead, read.users[0]);
 * ```
 */
export function fromJson<T>(model: ModelRef<T>, data: unknown, options: FromJsonOptions = {}): T {
  return readJson(model, data, options, false) as T;
}
