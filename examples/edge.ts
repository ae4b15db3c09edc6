// An edge function: POST a family tree to /?member=ID, and it streams back that member's
// descendants. With `accept: application/json`, it answers with that member's branch as JSON. A bad
// tree gets a 400 with its located issues.
//
//   deno serve examples/edge.ts
//   deno bundle --platform browser -o worker.js examples/edge.ts   # for Cloudflare Workers

import * as x from "@graft/xml";
import { type Member, member } from "./family.ts";

export { member };

const descendant = x.model("Descendant", {
  id: x.attribute("ID", x.string()).optional(),
  name: x.attribute("Name", x.string()),
  generation: x.attribute("Generation", x.integer()),
  parent: x.attribute("Parent", x.string()),
  refersTo: x.attribute("RefersTo", x.string()).optional(),
});

export const descendants = x.model("Descendants", {
  of: x.attribute("Of", x.string()),
  list: x.elements(descendant),
});

/** Everyone below a member, generation by generation. */
function* below(ancestor: Member): Generator<[Member, number]> {
  let members = ancestor.children;
  for (let generation = 1; members.length > 0; generation++) {
    for (const one of members) yield [one, generation];
    members = members.flatMap(({ children }) => children);
  }
}

function find(root: Member, id: string): Member | undefined {
  if (root.id === id) return root;
  for (const [one] of below(root)) if (one.id === id) return one;
}

function* rows(ancestor: Member): Generator<x.Infer<typeof descendant>> {
  for (const [{ id, name, parent, reference }, generation] of below(ancestor)) {
    yield { id, name, generation, parent: parent!.name, refersTo: reference?.name };
  }
}

export default {
  async fetch(request: Request): Promise<Response> {
    const usage = { error: "POST a family tree to /?member=ID" };
    if (request.method !== "POST") {
      return Response.json(usage, { status: 405, headers: { allow: "POST" } });
    }
    const id = new URL(request.url).searchParams.get("member");
    if (id === null) return Response.json(usage, { status: 400 });

    let root: Member;
    try {
      // The size counts unpacked bytes, so a small gzip body cannot fill the memory.
      root = await x.deserializeAsync(member, request, {
        doctype: "reject",
        limits: { size: 4_000_000, issues: 20 },
      });
    } catch (error) {
      if (!(error instanceof x.XmlError)) throw error;
      return Response.json({ error: "The tree is invalid", issues: error.issues }, { status: 400 });
    }

    const ancestor = find(root, id);
    if (!ancestor) return Response.json({ error: `No member has the ID ${id}` }, { status: 404 });
    if (request.headers.get("accept")?.includes("application/json")) {
      // References that leave the branch are left out, so that `fromJson` can link all the others.
      const branch = x.toJson(member, ancestor, { outside: "omit" });
      return Response.json(branch, { headers: { vary: "accept" } });
    }
    const body = x.serializeStream(descendants, { of: ancestor.name, list: rows(ancestor) });
    return new Response(body, {
      headers: { "content-type": "application/xml; charset=utf-8", vary: "accept" },
    });
  },
};
