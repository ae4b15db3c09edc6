// Serves the compiled app on loopback, posts each argument to it, and prints the answers.

import process from "node:process";
import { serve } from "@hono/node-server";
import { app } from "./out/app.js";

const server = serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0 }, async ({ port }) => {
  const url = `http://127.0.0.1:${port}`;
  const answers = [(await (await fetch(`${url}/schema`)).json()).required];
  for (const body of process.argv.slice(2)) {
    const headers = { "content-type": "application/json" };
    const response = await fetch(`${url}/teams`, { method: "POST", headers, body });
    const answer = await response.json();
    answers.push([response.status, answer.error?.map(({ code, path }) => [code, path]) ?? answer]);
  }
  console.log(JSON.stringify(answers));
  server.close();
  server.closeAllConnections();
});
