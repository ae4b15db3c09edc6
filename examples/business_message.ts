// Writes an order whose root has a prefix, whose header is in a second namespace, and whose other
// children are in none.

import * as x from "@graft/xml";

export interface OrderMessage {
  schemaLocation: string;
  header: { sender: Party; receiver: Party; created: Date };
  lines: { product: string; price: string }[];
}

export interface Party {
  authority: string;
  code: string;
}

const order = x.namespace("urn:example:order", "order");
const sh = x.namespace("urn:example:header", "sh");
const xsi = x.namespace("http://www.w3.org/2001/XMLSchema-instance");

const party = x.model(sh("Party"), {
  authority: x.attribute("Authority", x.string()),
  code: x.text(x.string()),
});

const header = x.model(sh("Header"), {
  sender: x.element("Sender", party),
  receiver: x.element("Receiver", party),
  created: x.element("Created", x.dateTime()),
});

const line = x.model("line", {
  product: x.element("product", x.string()),
  price: x.element("price", x.decimal()),
});

export const orderMessage: x.Model<OrderMessage> = x.model(order("Message"), {
  schemaLocation: x.attribute(xsi("schemaLocation"), x.string()),
  header: x.element(header),
  lines: x.elements(line),
});

export default orderMessage;

export const sampleOrder: OrderMessage = {
  schemaLocation: "urn:example:order order.xsd",
  header: {
    sender: { authority: "GS1", code: "0042" },
    receiver: { authority: "GS1", code: "0077" },
    created: new Date("2024-02-29T09:30:00Z"),
  },
  lines: [{ product: "Tea", price: "4.50" }],
};

if (import.meta.main) console.log(x.serialize(orderMessage, sampleOrder, { indent: 2 }));
