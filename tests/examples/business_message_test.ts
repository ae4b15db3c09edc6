import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { orderMessage, sampleOrder } from "../../examples/business_message.ts";
import { printing, runExample } from "./run_example.ts";

const OUTPUT = `<?xml version="1.0" encoding="UTF-8"?>
<order:Message xmlns:order="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:sh="urn:example:header" xsi:schemaLocation="urn:example:order order.xsd">
  <sh:Header>
    <sh:Sender Authority="GS1">0042</sh:Sender>
    <sh:Receiver Authority="GS1">0077</sh:Receiver>
    <sh:Created>2024-02-29T09:30:00.000Z</sh:Created>
  </sh:Header>
  <line>
    <product>Tea</product>
    <price>4.50</price>
  </line>
</order:Message>
`;

Deno.test("the business message has its header in a second namespace", async () => {
  assertEquals(await runExample("business_message"), printing(OUTPUT));
});

Deno.test("the business message reads the same under other prefixes", () => {
  for (const xml of [OUTPUT, OUTPUT.replace(/\bsh\b/g, "head")]) {
    assertEquals(x.deserialize(orderMessage, xml, { unknown: "error" }), sampleOrder);
  }
});
