/** A 1 KB message, as the programs beside this file read and write it. */
export const message: string = `<Order id="o1">${
  Array.from({ length: 16 }, (_, i) =>
    `<Line count="${i}"><Item>Tea &amp; biscuits no. ${i}</Item></Line>`).join("")
}</Order>`;

export interface Order {
  id: string;
  lines: { count: number; item: string }[];
}

/** Fails unless the round trip gave the message back. */
export function check(order: Order, output: string): void {
  if (order.lines[15].count !== 15 || !output.endsWith(message)) throw new Error(output);
}
