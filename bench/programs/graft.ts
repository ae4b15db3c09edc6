import {
  attribute,
  deserialize,
  element,
  elements,
  id,
  integer,
  model,
  serialize,
  string,
} from "@graft/xml";
import { check, message } from "./message.ts";

const line = model("Line", {
  count: attribute("count", integer()),
  item: element("Item", string()),
});
const order = model("Order", { id: attribute("id", id()), lines: elements(line) });
const value = deserialize(order, message);
check(value, serialize(order, value));
