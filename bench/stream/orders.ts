// The records that are streamed: each has IDs, links inside it, and a link to another record.

import * as x from "@graft/xml";

export interface Line {
  id: string;
  count: number;
  product: string;
  replaces?: Line;
  order?: Order;
}

export interface Order {
  id: string;
  follows?: Order;
  customer: string;
  note: string;
  largest?: Line;
  lines: Line[];
}

const line: x.Model<Line> = x.model("line", {
  id: x.attribute("id", x.id()),
  count: x.attribute("count", x.integer()),
  replaces: x.attribute("replaces", x.ref(() => line)).optional(),
  product: x.element("product", x.string()),
  order: x.parent(() => order),
});

export const order: x.Model<Order> = x.model("order", {
  id: x.attribute("id", x.id()),
  follows: x.attribute("follows", x.ref(() => order)).optional(),
  largest: x.attribute("largest", x.ref(line)).optional(),
  customer: x.element("customer", x.string()),
  note: x.element("note", x.string()),
  lines: x.elements(line),
});

export const orders: x.Model<{ all: Order[] }> = x.model("orders", { all: x.elements(order) });

/** Orders until `isDone`. Every second one follows the one before it. */
export function* makeOrders(isDone: (count: number) => boolean): Generator<Order> {
  let previous: Order | undefined;
  for (let n = 0; !isDone(n); n++) {
    const lines: Line[] = [1, 2, 3].map((count) => ({
      id: `l${n}-${count}`,
      count,
      product: `Loose-leaf tea, blend ${n % 997}, in a tin of ${count * 125} g`,
    }));
    lines[1].replaces = lines[0];
    yield previous = {
      id: `o${n}`,
      follows: n % 2 ? previous : undefined,
      customer: `Café number ${n % 9973}`,
      note: "Deliver before noon to the side door, and take back the empty tins & boxes.",
      largest: lines[2],
      lines,
    };
  }
}

/** Throws unless the order's links are as they were made. */
export function checkLinks(found: Order, n: number, previous: Order | undefined): void {
  const { id, follows, largest, lines } = found;
  const isRight = id === `o${n}` && follows === (n % 2 ? previous : undefined) &&
    largest === lines[2] && lines[1].replaces === lines[0] && lines[0].order === found;
  if (!isRight) throw new Error(`Order ${n} was misread`);
}

/** Reads and checks each order, holding only the last. Gives their number. */
export async function readEach(source: x.XmlSource): Promise<number> {
  let count = 0;
  let previous: Order | undefined;
  const resolve = (id: string): Order | undefined => id === previous?.id ? previous : undefined;
  for await (const found of x.deserializeEach(order, source, { resolve })) {
    checkLinks(found, count++, previous);
    previous = found;
  }
  return count;
}
