// A model in a CommonJS file, with a type of its own and one that is inferred.

import * as x from "@graft/xml";
import { diff } from "@graft/xml/merge";
import { toXsd } from "@graft/xml/schema";
import { select } from "@graft/xml/xpath";

export const row = x.model("row", { count: x.attribute("count", x.integer()) });
export const table: x.Model<{ rows: { count: number }[] }> = x.model("table", {
  rows: x.elements(row),
});
export const file = x.load(table, "<table/>");
export const error = (thrown: unknown) => thrown instanceof x.XmlError ? thrown : undefined;
export const schema = toXsd(table);
export const changes = diff("<table/>", "<table/>", { model: table });
export const found = select<x.XmlElement>(x.parseTree("<a/>"), "/a");

export default table;

// @ts-expect-error: a count is a number
export const count: string = x.deserialize(row, '<row count="1"/>').count;
