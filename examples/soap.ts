// Writes a SOAP request for a service that wants every tag present, even those left empty.

import * as x from "@graft/xml";

export interface Lookup {
  ticket: string;
  passenger?: { name?: string; phone?: string };
  remark?: string;
}

const soap = x.namespace("http://schemas.xmlsoap.org/soap/envelope/", "soapenv");
const tickets = x.namespace("urn:example:tickets", "t");

const passenger = x.model(tickets("Passenger"), {
  name: x.element("Name", x.string()).optional(),
  phone: x.element("Phone", x.string()).optional(),
});

const lookup: x.Model<Lookup> = x.model(tickets("Lookup"), {
  ticket: x.element("TicketNumber", x.string()),
  passenger: x.element(passenger).optional(),
  remark: x.element("Remark", x.string()).optional(),
});

export const envelope: x.Model<{ header?: object; body: Lookup }> = x.model(soap("Envelope"), {
  header: x.element(x.model(soap("Header"), {})).optional(),
  body: x.element(lookup, { wrapper: "Body" }),
});

export default envelope;

export function lookupRequest(ticket: string): string {
  const request = x.skeleton(envelope);
  request.body.ticket = ticket;
  return x.serialize(envelope, request, { indent: 2 });
}

if (import.meta.main) console.log(lookupRequest("00731"));
