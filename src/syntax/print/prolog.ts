// The text of the XML declaration and of the DOCTYPE.

import { NOT_IN_PUBLIC_ID } from "../characters.ts";
import { describe } from "../display.ts";
import type { ExternalId, FormatOptions } from "../options.ts";

export function declarationOf(given: FormatOptions["declaration"], encoding = "UTF-8"): string {
  const { standalone } = Object(given);
  if (standalone !== undefined && typeof standalone !== "boolean") {
    throw new TypeError(`Cannot set standalone to ${describe(standalone)}: use true or false`);
  }
  return `<?xml version="1.0" encoding="${encoding}"${
    standalone === undefined ? "" : ` standalone="${standalone ? "yes" : "no"}"`
  }?>`;
}

/** [75] ExternalID. */
export function externalIdOf({ system, public: name }: ExternalId): string {
  const mark = /"/.test(system) ? "'" : '"';
  if (typeof system !== "string" || system.includes(mark)) {
    throw new TypeError(
      `Cannot set doctype.system to ${describe(system)}: give text with at most one kind of quote`,
    );
  }
  if (name !== undefined && (typeof name !== "string" || NOT_IN_PUBLIC_ID.test(name))) {
    const allowed = "give ASCII letters, digits, spaces and -'()+,./:=?;!*#@$_%";
    throw new TypeError(`Cannot set doctype.public to ${describe(name)}: ${allowed}`);
  }
  return `${name === undefined ? "SYSTEM" : `PUBLIC "${name}"`} ${mark}${system}${mark}`;
}
