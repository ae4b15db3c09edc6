// Calls a service that answers 200 with either a result or an error document.
//
//   deno run --allow-net=127.0.0.1 examples/fetch_client.ts

import * as x from "@graft/xml";

export type Answer =
  | { ok: true; product: string; count: number }
  | { ok: false; code: number; reason: string };

export const answer: x.Model<Answer> = x.oneOf(
  x.model("Stock", {
    ok: x.constant(true),
    product: x.attribute("product", x.string()),
    count: x.element("Count", x.integer()),
  }),
  x.model("Error", {
    ok: x.constant(false),
    code: x.attribute("code", x.integer()),
    reason: x.text(x.string()),
  }),
);

export default answer;

export async function askStock(origin: string, product: string): Promise<Answer> {
  const response = await fetch(`${origin}/stock?${new URLSearchParams({ product })}`);
  return await x.deserializeAsync(answer, response);
}

/** Stands in for the service, on a free loopback port. */
export function serveStock(): Deno.HttpServer<Deno.NetAddr> {
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const product = new URL(request.url).searchParams.get("product");
    const value: Answer = product === "tea"
      ? { ok: true, product, count: 12 }
      : { ok: false, code: 404, reason: `We do not sell ${product}` };
    return new Response(x.serialize(answer, value), {
      headers: { "content-type": "application/xml" },
    });
  });
}

if (import.meta.main) {
  await using server = serveStock();
  for (const product of ["tea", "fish & chips"]) {
    const stock = await askStock(`http://127.0.0.1:${server.addr.port}`, product);
    console.log(stock.ok ? `${stock.count} of ${stock.product}` : `${stock.code}: ${stock.reason}`);
  }
}
