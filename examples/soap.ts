// Calls a SOAP 1.1 or 1.2 service that wants every tag present, even those left empty, and reads its
// result or its fault. With no arguments, it prints the request.
//
//   deno run --allow-net examples/soap.ts URL TICKET [1.2]

import * as x from "@graft/xml";

export interface Lookup {
  ticket: string;
  passenger?: { name?: string; phone?: string };
  remark?: string;
}

export type Version = "1.1" | "1.2";
export type Fault = { ok: false; code: x.QName; reason: string };
export type Answer = { ok: true; passenger: string; seat: string } | Fault;

const soap11 = x.namespace("http://schemas.xmlsoap.org/soap/envelope/", "soapenv");
const soap12 = x.namespace("http://www.w3.org/2003/05/soap-envelope", "soapenv");
const tickets = x.namespace("urn:example:tickets", "t");
const plain = x.namespace("");

const passenger = x.model(tickets("Passenger"), {
  name: x.element("Name", x.string()).optional(),
  phone: x.element("Phone", x.string()).optional(),
});

const lookup: x.Model<Lookup> = x.model(tickets("Lookup"), {
  ticket: x.element("TicketNumber", x.string()),
  passenger: x.element(passenger).optional(),
  remark: x.element("Remark", x.string()).optional(),
});

const booking = x.model(tickets("Booking"), {
  ok: x.constant(true),
  passenger: x.element("Name", x.string()),
  seat: x.element("Seat", x.string()),
});

const fault11: x.Model<Fault> = x.model(soap11("Fault"), {
  ok: x.constant(false),
  code: x.element(plain("faultcode"), x.qname()),
  reason: x.element(plain("faultstring"), x.string()),
});

const fault12: x.Model<Fault> = x.model(soap12("Fault"), {
  ok: x.constant(false),
  code: x.element("Value", x.qname(), { wrapper: "Code" }),
  // There is one text for each language.
  reason: x.elements("Text", x.string(), { wrapper: "Reason" })
    .convert({ read: (texts) => texts.join(" / "), write: (reason) => [reason] }),
});

function requestIn(soap: x.Namespace): x.Model<{ header?: object; body: Lookup }> {
  return x.model(soap("Envelope"), {
    header: x.element(x.model(soap("Header"), {})).optional(),
    body: x.element(lookup, { wrapper: "Body" }),
  });
}

/** The body of a reply holds either the result or a fault. */
function replyIn(version: Version, soap: x.Namespace, fault: x.Model<Fault>) {
  return x.model(soap("Envelope"), {
    version: x.constant(version),
    body: x.element(x.oneOf(booking, fault), { wrapper: "Body" }),
  });
}

export const envelope: x.Model<{ header?: object; body: Lookup }> = requestIn(soap11);

export default envelope;

const ACTION = "urn:example:tickets/Lookup";
const VERSIONS = {
  "1.1": {
    request: envelope,
    headers: { "content-type": "text/xml; charset=utf-8", soapaction: `"${ACTION}"` },
  },
  "1.2": {
    request: requestIn(soap12),
    headers: { "content-type": `application/soap+xml; charset=utf-8; action="${ACTION}"` },
  },
};

// A server that lacks the version that it was asked in says so in its own.
const reply = x.oneOf(replyIn("1.1", soap11, fault11), replyIn("1.2", soap12, fault12));

export function lookupRequest(ticket: string, version: Version = "1.1"): string {
  const { request } = VERSIONS[version];
  const message = x.skeleton(request);
  message.body.ticket = ticket;
  return x.serialize(request, message, { indent: 2 });
}

export async function lookUp(url: string, ticket: string, version: Version): Promise<Answer> {
  const { headers } = VERSIONS[version];
  const response = await fetch(url, {
    method: "POST",
    headers,
    body: lookupRequest(ticket, version),
  });
  // A fault comes with the status 400 or 500, so only the type tells it from a proxy's error page.
  if (!/^(text\/|application\/(soap\+)?)xml/i.test(response.headers.get("content-type") ?? "")) {
    await response.body?.cancel();
    throw new Error(`Cannot call ${url}: it answered ${response.status}, with no SOAP message`);
  }
  return (await x.deserializeAsync(reply, response)).body;
}

if (import.meta.main) {
  const [url, ticket = "00731", version] = Deno.args;
  if (url === undefined) console.log(lookupRequest(ticket));
  else {
    const answer = await lookUp(url, ticket, version === "1.2" ? "1.2" : "1.1");
    if (answer.ok) console.log(`${answer.passenger} has seat ${answer.seat}`);
    else {
      console.error(`${answer.code.localName} fault: ${answer.reason}`);
      Deno.exitCode = 1;
    }
  }
}
