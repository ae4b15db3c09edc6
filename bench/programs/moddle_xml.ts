import { moddleMapper } from "../peers/moddle_xml.ts";
import { check, message, type Order } from "./message.ts";

const { read, write } = moddleMapper({
  root: "o:Order",
  packages: [{
    prefix: "o",
    uri: "urn:o",
    types: [
      {
        name: "Order",
        properties: [{ name: "id", type: "String", isAttr: true, isId: true }, {
          name: "lines",
          type: "Line",
          isMany: true,
        }],
      },
      {
        name: "Line",
        properties: [{ name: "count", type: "Integer", isAttr: true }, {
          name: "Item",
          type: "String",
        }],
      },
    ],
  }],
});
// moddle-xml needs a namespace.
const order = await read(message.replace("<Order", '<Order xmlns="urn:o"')) as Order;
check(order, write(order).replace(' xmlns="urn:o"', ""));
