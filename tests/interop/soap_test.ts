// The SOAP example against a server from npm's `soap`, on loopback. Needs Node and npm.

import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { lookUp } from "../../examples/soap.ts";
import { printing, runExample } from "../examples/run_example.ts";
import { emptyFolder, run } from "./runtime/programs.ts";

const ACTION = '"urn:example:tickets/Lookup"';
const VERSIONS = {
  "1.1": {
    headers: ["text/xml; charset=utf-8", ACTION],
    unknown: "Client fault: No such ticket\n",
    down: "Server fault: Try <again> & wait\n",
  },
  "1.2": {
    headers: [`application/soap+xml; charset=utf-8; action=${ACTION}`, null],
    unknown: "Sender fault: No such ticket / Billet inconnu\n",
    down: "Receiver fault: Try <again> & wait\n",
  },
};

Deno.test("the SOAP example calls a real server, and shows the reason of a fault", async (t) => {
  await using folder = await emptyFolder();
  const install = ["npm", "install", "--no-audit", "--no-fund", "--ignore-scripts"];
  await run([...install, "--prefix", folder.path, "soap@1.14.0"], folder.path);
  const server = new Deno.Command("node", {
    args: [`${import.meta.dirname}/soap/server.mjs`],
    cwd: folder.path,
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const lines = createInterface(Readable.from(server.stdout))[Symbol.asyncIterator]();
  const nextLine = async (): Promise<string> => (await lines.next()).value ?? "";
  try {
    const port = await nextLine();
    assertMatch(port, /^\d+$/);
    const origin = `http://127.0.0.1:${port}`;
    for (const [version, { headers, unknown, down }] of Object.entries(VERSIONS)) {
      const call = (ticket: string) =>
        runExample("soap", ["--allow-net=127.0.0.1"], [`${origin}/${version}`, ticket, version]);
      await t.step(`a result in SOAP ${version}`, async () => {
        assertEquals(await call("00731"), printing("Zoë & Co has seat 12A\n"));
        const request = { TicketNumber: "00731", Passenger: { Name: "", Phone: "" }, Remark: "" };
        assertEquals(JSON.parse(await nextLine()), [request, ...headers]);
      });
      for (const [ticket, stderr] of Object.entries({ unknown, down })) {
        await t.step(stderr.trim(), async () => {
          assertEquals(await call(ticket), { code: 1, stdout: "", stderr });
          assertEquals(JSON.parse(await nextLine())[0].TicketNumber, ticket);
        });
      }
    }
    await t.step("a fault in another version than the request's", async () => {
      const answer = await lookUp(`${origin}/1.1`, "unknown", "1.2");
      assertEquals(!answer.ok && answer.reason, "No such ticket");
    });
    await t.step("an error page", async () => {
      const message = "it answered 404, with no SOAP message";
      await assertRejects(() => lookUp(`${origin}/none`, "00731", "1.1"), Error, message);
    });
  } finally {
    await server.stdin.close();
    while (!(await lines.next()).done);
    await server.status;
  }
});
