// An ES module that uses the models of a CommonJS file.

import * as x from "@graft/xml";
import { diff } from "@graft/xml/merge";
import { toXsd } from "@graft/xml/schema";
import { select } from "@graft/xml/xpath";
import { error, row, table } from "./model.cjs";

const list: x.Model<{ rows: { count: number }[] }> = x.model("list", { rows: x.elements(row) });
export const same: [x.Model<{ rows: { count: number }[] }>, x.XmlError?] = [table, error(0)];
export const schema = toXsd(table);
export const changes = diff("<table/>", "<table/>", { model: table });
export const found = select<x.XmlElement>(x.parseTree("<a/>"), "/a");

console.log(x.serialize(list, { rows: [{ count: 1 }] }, { declaration: false }));

// @ts-expect-error: a count is a number
export const count: string = x.deserialize(row, '<row count="1"/>').count;
