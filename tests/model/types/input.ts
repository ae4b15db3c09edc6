// What writing takes.

import * as x from "@graft/xml";

interface Order {
  number: number;
  at?: Date;
  lines: Line[];
  notes?: string[];
  extras: Record<string, string>;
  rest?: x.Rest;
}
interface Line {
  sku: string;
  size?: number;
  parts: Line[];
}
const line: x.Model<Line> = x.model("line", {
  sku: x.attribute("sku", x.string()),
  size: x.attribute("size", x.integer()).optional(),
  parts: x.elements(() => line),
});
export const order: x.Model<Order> = x.model("order", {
  number: x.attribute("number", x.integer()),
  at: x.attribute("at", x.dateTime()).optional(),
  lines: x.elements(line),
  notes: x.elements("note", x.string()).optional(),
  extras: x.record(x.string(), { wrapper: "extras" }),
  rest: x.rest(),
});

export const draft: x.Input<typeof order> = {
  number: 1,
  at: null,
  notes: null,
  lines: [{ sku: "a", size: null, parts: [{ sku: "b" }] }],
};

export function accepted(whole: Order, lines: AsyncIterable<x.Input<typeof line>>) {
  x.serialize(order, { ...whole, at: null });
  x.serialize(order, { number: 1, lines: [{ sku: "a" }] } as const);
  x.serializeStream(order, { number: 1, lines });
  x.serializeStream(order, { ...whole, lines: new Set(whole.lines) });
}

export function generic<T>(model: x.Model<T>, value: x.Input<typeof model>) {
  return [
    x.serialize(model, value),
    x.serializeBytes(model, value),
    x.serializeStream(model, value),
  ];
}

const other = x.model("other", {
  pair: x.text(x.custom<[number, number]>({ read: () => [1, 2], write: String })),
  tags: x.elements("tag", x.string()).convert({ read: (a) => new Set(a), write: (s) => [...s] }),
});
const answer = x.oneOf(
  x.model("yes", { ok: x.constant(true), lines: x.elements(line) }),
  x.model("no", { ok: x.constant(false), reason: x.text(x.string()) }),
);

export function refused() {
  // @ts-expect-error A required value cannot be left out.
  x.serialize(order, { lines: [] });
  // @ts-expect-error Nor can it be deeper down.
  x.serializeBytes(order, { number: 1, lines: [{ size: 1 }] });
  // @ts-expect-error Nor can it be `undefined`.
  x.serialize(order, { number: undefined });
  // @ts-expect-error Only what is optional may be `null`.
  x.toTree(order, { number: null });
  // @ts-expect-error A list is not optional.
  x.serialize(order, { number: 1, lines: null });
  // @ts-expect-error A key is misspelled.
  x.serialize(order, { number: 1, lines: [{ sku: "a", prats: [] }] });
  // @ts-expect-error A date is taken as it is.
  x.serialize(order, { number: 1, at: {} });
  // @ts-expect-error So is untyped XML.
  x.serialize(order, { number: 1, rest: { attributes: {} } });
  // @ts-expect-error A stream checks its items.
  x.serializeStream(order, { number: 1, lines: new Set([{ size: 1 }]) });
  // @ts-expect-error A tuple is not a list.
  x.serialize(other, { tags: new Set() });
  // @ts-expect-error Nor is a set.
  x.serialize(other, { pair: [1, 2] });
  x.serialize(answer, { ok: true });
  // @ts-expect-error Each member of a union has its own needs.
  x.serialize(answer, { ok: false });
}
