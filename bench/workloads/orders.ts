// A business message in three namespaces, each declared again on every order that uses it.
// The peers without namespace support match the prefixes as written, which is less work.

import * as x from "@graft/xml";
import { randomSource, type Workload } from "../workload.ts";

const URIS = {
  o: "urn:example:trade:schema:xsd:Order-2",
  b: "urn:example:trade:schema:xsd:BasicComponents-2",
  t: "urn:example:trade:schema:xsd:Taxation-2",
};
const [o, b, t] = Object.entries(URIS).map(([prefix, uri]) => x.namespace(uri, prefix));
const DECLARATIONS = Object.fromEntries(
  Object.entries(URIS).map(([prefix, uri]) => [`xmlns:${prefix}`, uri]),
);

const line = x.model(o("Line"), {
  rate: x.attribute(t("rate"), x.number()),
  unit: x.attribute(b("unit"), x.string()),
  item: x.element(b("Item"), x.string()),
  count: x.element(b("Count"), x.integer()),
});
const order = x.model(o("Order"), {
  buyer: x.element(b("Buyer"), x.string()),
  lines: x.elements(line),
});
const batch = x.model(o("Batch"), { orders: x.elements(order) });
type Batch = x.Infer<typeof batch>;

export function ordersOf(size: number): string {
  const random = randomSource(size);
  const orders = Array.from({ length: size }, (_, i) => ({
    buyer: `Buyer ${i}`,
    lines: Array.from(
      { length: 1 + random(5) },
      () => ({ rate: random(50) / 2, unit: "EA", item: `SKU-${random(1e6)}`, count: random(100) }),
    ),
  }));
  return x.serialize(batch, { orders }).replaceAll(
    "<o:Order>",
    `<o:Order xmlns:b="${URIS.b}" xmlns:t="${URIS.t}">`,
  );
}

export const workload: Workload<Batch> = {
  model: batch,
  digest: ({ orders }) =>
    orders.map((
      { buyer, lines },
    ) => [buyer, lines.map((one) => [one.rate, one.unit, one.item, one.count])]),
  json: { read: JSON.parse, write: JSON.stringify },
  byHand: (dom) => ({
    read: (text) => ({
      orders: dom.map(dom.parse(text), "o:Order", (order) => ({
        buyer: dom.text(dom.child(order, "b:Buyer")),
        lines: dom.map(order, "o:Line", (line) => ({
          rate: Number(dom.attribute(line, "t:rate")),
          unit: dom.attribute(line, "b:unit")!,
          item: dom.text(dom.child(line, "b:Item")),
          count: Number(dom.text(dom.child(line, "b:Count"))),
        })),
      })),
    }),
    write({ orders }) {
      const root = dom.create("o:Batch", DECLARATIONS);
      for (const { buyer, lines } of orders) {
        const order = dom.create("o:Order", {});
        dom.append(order, "b:Buyer", dom.create("b:Buyer", {}, buyer));
        for (const { rate, unit, item, count } of lines) {
          const line = dom.create("o:Line", { "t:rate": `${rate}`, "b:unit": unit });
          dom.append(line, "b:Item", dom.create("b:Item", {}, item));
          dom.append(line, "b:Count", dom.create("b:Count", {}, `${count}`));
          dom.append(order, "o:Line", line);
        }
        dom.append(root, "o:Order", order);
      }
      return dom.stringify("o:Batch", root);
    },
  }),
  moddle: {
    root: "o:Batch",
    packages: [{
      prefix: "o",
      uri: URIS.o,
      types: [
        { name: "Batch", properties: [{ name: "orders", type: "Order", isMany: true }] },
        { name: "Order", properties: [{ name: "lines", type: "Line", isMany: true }] },
        { name: "Line", properties: [] },
      ],
    }, {
      prefix: "b",
      uri: URIS.b,
      types: [{
        name: "OrderParts",
        extends: ["o:Order"],
        properties: [{ name: "Buyer", type: "String" }],
      }, {
        name: "LineParts",
        extends: ["o:Line"],
        properties: [{ name: "unit", type: "String", isAttr: true }, {
          name: "Item",
          type: "String",
        }, { name: "Count", type: "Integer" }],
      }],
    }, {
      prefix: "t",
      uri: URIS.t,
      types: [{
        name: "Taxed",
        extends: ["o:Line"],
        properties: [{ name: "rate", type: "Real", isAttr: true }],
      }],
    }],
    reshape: (
      root: {
        orders: {
          Buyer: string;
          lines: { rate: number; unit: string; Item: string; Count: number }[];
        }[];
      },
    ) => ({
      orders: root.orders.map(({ Buyer, lines }) => ({
        buyer: Buyer,
        lines: lines.map(({ rate, unit, Item, Count }) => ({
          rate,
          unit,
          item: Item,
          count: Count,
        })),
      })),
    }),
  },
};
