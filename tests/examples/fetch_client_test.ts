import { assertEquals, assertRejects } from "@std/assert";
import * as x from "@graft/xml";
import { askStock, serveStock } from "../../examples/fetch_client.ts";
import { printing, runExample } from "./run_example.ts";

Deno.test("the fetch example prints a result and an error", async () => {
  assertEquals(
    await runExample("fetch_client", ["--allow-net=127.0.0.1"]),
    printing("12 of tea\n404: We do not sell fish & chips\n"),
  );
});

Deno.test("one call gives either the result or the error document", async () => {
  await using server = serveStock();
  const origin = `http://127.0.0.1:${server.addr.port}`;
  assertEquals(await askStock(origin, "tea"), { ok: true, product: "tea", count: 12 });
  assertEquals(await askStock(origin, "<jam>"), {
    ok: false,
    code: 404,
    reason: "We do not sell <jam>",
  });
});

Deno.test("an answer that is neither is refused", async () => {
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response("<Busy/>"),
  );
  const error: x.XmlError = await assertRejects(
    () => askStock(`http://127.0.0.1:${server.addr.port}`, "tea"),
    x.XmlError,
  );
  assertEquals([error.code, error.path], ["unexpected-element", "/Busy"]);
});
