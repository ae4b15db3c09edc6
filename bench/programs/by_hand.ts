import type { Dom } from "../workload.ts";
import { check, message } from "./message.ts";

export function roundTrip<Node>(dom: Dom<Node>): void {
  const parsed = dom.parse(message);
  const order = {
    id: dom.attribute(parsed, "id")!,
    lines: dom.map(
      parsed,
      "Line",
      (node) => ({
        count: Number(dom.attribute(node, "count")),
        item: dom.text(dom.child(node, "Item")!),
      }),
    ),
  };
  const root = dom.create("Order", { id: order.id });
  for (const { count, item } of order.lines) {
    const line = dom.create("Line", { count: `${count}` });
    dom.append(line, "Item", dom.create("Item", {}, item));
    dom.append(root, "Line", line);
  }
  check(order, dom.stringify("Order", root));
}
