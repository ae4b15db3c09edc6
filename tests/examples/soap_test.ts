import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { envelope, lookupRequest } from "../../examples/soap.ts";
import { printing, runExample } from "./run_example.ts";

const OUTPUT = `<?xml version="1.0" encoding="UTF-8"?>
<soapenv:Envelope xmlns:soapenv="http://schemas.xmlsoap.org/soap/envelope/" xmlns:t="urn:example:tickets">
  <soapenv:Header/>
  <soapenv:Body>
    <t:Lookup>
      <t:TicketNumber>00731</t:TicketNumber>
      <t:Passenger>
        <t:Name/>
        <t:Phone/>
      </t:Passenger>
      <t:Remark/>
    </t:Lookup>
  </soapenv:Body>
</soapenv:Envelope>
`;

Deno.test("the SOAP example prints a request with every tag present", async () => {
  assertEquals(await runExample("soap"), printing(OUTPUT));
});

Deno.test("a request's empty tags read back as empty, not as missing", () => {
  assertEquals(x.deserialize(envelope, lookupRequest("<1>")), {
    header: {},
    body: { ticket: "<1>", passenger: { name: "", phone: "" }, remark: "" },
  });
});
