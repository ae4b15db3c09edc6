// Compiles only if the declarations are whole: with `any` in them, the expected errors would go.

import * as x from "@graft/xml";
import { validate } from "@graft/xml/schema";
import { select } from "@graft/xml/xpath";

const row = x.model("row", {
  count: x.attribute("count", x.integer()),
  tags: x.elements("tag", x.enumeration(["new", "old"])),
});
const value: { count: number; tags: ("new" | "old")[] } = x.deserialize(row, '<row count="1"/>');
export const stream: ReadableStream<Uint8Array> = x.serializeStream(row, value);
export const found: x.XmlElement[] = select<x.XmlElement>(x.loadTree("<a/>").value, "/a");

// @ts-expect-error: a count is a number
export const count: string = x.deserialize(row, "").count;
// @ts-expect-error: not one of the tags
x.serialize(row, { count: 1, tags: ["other"] });
// @ts-expect-error: a schema is needed
await validate("<row/>");
