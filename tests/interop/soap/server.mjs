// Serves tickets.wsdl with npm's `soap`, at /1.1 and /1.2. Prints its port, and then a line of JSON
// for each request. It ends when its input does.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import process from "node:process";

// The package lies in the folder that this is run from.
const soap = createRequire(`${process.cwd()}/`)("soap");
const wsdl = readFileSync(new URL("tickets.wsdl", import.meta.url), "utf8");

const FAULTS = {
  "1.1": {
    unknown: { faultcode: "soap:Client", faultstring: "No such ticket", statusCode: 500 },
    down: { faultcode: "soap:Server", faultstring: "Try <again> & wait", statusCode: 500 },
  },
  "1.2": {
    unknown: {
      Code: { Value: "soap:Sender", Subcode: { Value: "soap:Unknown" } },
      Reason: { Text: ["No such ticket", "Billet inconnu"] },
      statusCode: 400,
    },
    down: {
      Code: { Value: "soap:Receiver" },
      Reason: { Text: "Try <again> & wait" },
      statusCode: 500,
    },
  },
};

const server = createServer((_, response) => response.writeHead(404).end("Not here"));
await once(server.listen(0, "127.0.0.1"), "listening");

for (const [version, faults] of Object.entries(FAULTS)) {
  const port = {
    Lookup(request, _callback, _headers, { headers }) {
      console.log(JSON.stringify([request, headers["content-type"], headers.soapaction]));
      const Fault = faults[request.TicketNumber];
      if (Fault) throw { Fault: { ...Fault } };
      return { Name: "Zoë & Co", Seat: "12A" };
    },
  };
  await new Promise((resolve, reject) =>
    soap.listen(server, {
      path: `/${version}`,
      xml: wsdl,
      services: { Tickets: { Port11: port, Port12: port } },
      forceSoap12Headers: version === "1.2",
      callback: (error) => error ? reject(error) : resolve(),
    })
  );
}
console.log(server.address().port);
process.stdin.on("end", () => process.exit()).resume();
