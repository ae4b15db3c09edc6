// An edge function: POST a family tree to /?member=ID, and it streams back that member's
// descendants. With `accept: application/json`, it answers with that member's branch as JSON. A bad
// tree gets a 400 with its located issues.
//
// It also edits a file, and keeps nothing between the two requests. The saved file has its comments
// and unknown content, and differs only where the JSON was edited.
//
//   curl -F file=@family.xml localhost:8000/open > family.json
//   curl -F file=@family.xml -F json=@family.json localhost:8000/save > saved.xml
//
//   deno serve examples/edge.ts
//   deno bundle --platform browser -o worker.js examples/edge.ts   # for Cloudflare Workers

import * as x from "@graft/xml";
import { type Member, member } from "./family.ts";

export { member };

const LIMITS = { size: 4_000_000, issues: 20 };
const MOST_GROWTH = 100_000_000;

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

/** Answers with the issues of an `XmlError`, and throws any other error again. */
function refusal(cause: unknown, error: string, status: number): Response {
  if (!(cause instanceof x.XmlError)) throw cause;
  return Response.json({ error, issues: cause.issues.slice(0, LIMITS.issues) }, { status });
}

/** The body, unless it is too large. `request.formData()` would read one of any size. */
async function boundedBody(request: Request): Promise<Blob | undefined> {
  const chunks = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    if ((size += chunk.length) > LIMITS.size) return undefined;
    chunks.push(chunk);
  }
  return new Blob(chunks);
}

/** Each copy of a member is saved with its whole source, so a small request could fill the memory. */
function repeatsOrigin(root: Member): boolean {
  const members: (Member & { $origin?: string })[] = [
    root,
    ...[...below(root)].map(([one]) => one),
  ];
  const origins = members.flatMap(({ $origin }) => $origin ?? []);
  return new Set(origins).size < origins.length;
}

/**
 * A new or moved member is indented as the file is, and brings its namespace declarations. So a
 * small file with huge ones could fill the memory too. This is the most that they can add.
 */
function mostGrowth(text: string, root: Member): number {
  let [members, generations, lines, widest, declared] = [1, 1, 0, 2, 0];
  for (const [, generation] of below(root)) [members, generations] = [members + 1, generation + 1];
  for (const [, indent] of text.matchAll(/[\r\n]([ \t]*)/g)) {
    [lines, widest] = [lines + 1, Math.max(widest, indent.length)];
  }
  for (const [declaration] of text.matchAll(/\sxmlns[^\s=]*\s*=\s*(?:"[^"]*"|'[^']*')/g)) {
    declared += declaration.length;
  }
  return (lines + 4 * members) * widest * 2 * generations + members * declared;
}

async function edit(request: Request, route: "/open" | "/save"): Promise<Response> {
  const { headers } = request;
  const body = await boundedBody(request);
  if (!body) {
    return Response.json({ error: `The form has more than ${LIMITS.size} bytes` }, { status: 413 });
  }
  const form = await new Response(body, { headers }).formData().catch(() => new FormData());
  const [xml, json] = [form.get("file"), form.get("json")];
  if (!(xml instanceof Blob) || route === "/save" && json === null) {
    const error = 'POST a form with the upload "file" to /open, or with "file" and "json" to /save';
    return Response.json({ error }, { status: 400 });
  }

  let file: x.LoadedFile<Member>;
  try {
    // Equal bytes give equal origins, so the JSON of one request fits the load of another.
    const bytes = new Uint8Array(await xml.arrayBuffer());
    file = x.load(member, bytes, { track: true, doctype: "reject", limits: LIMITS });
  } catch (error) {
    return refusal(error, "The tree is invalid", 400);
  }
  if (route === "/open") return Response.json(x.toJson(member, file.value));

  const data = await new Response(json).json().catch(() => undefined);
  if (data === undefined) return Response.json({ error: "The JSON is malformed" }, { status: 400 });
  const text = file.save();
  try {
    file.value = x.fromJson(member, data, { limits: LIMITS });
  } catch (error) {
    return refusal(error, "The JSON is invalid", 400);
  }
  if (repeatsOrigin(file.value)) {
    const error = "Two members have one $origin; delete that of the copy";
    return Response.json({ error }, { status: 400 });
  }
  if (mostGrowth(text, file.value) > MOST_GROWTH) {
    return Response.json({ error: "The saved file could be too large" }, { status: 413 });
  }
  try {
    return new Response(file.saveBytes(), { headers: { "content-type": "application/xml" } });
  } catch (error) {
    // JSON from another version of the file ends here, since its origins are of that version.
    return refusal(error, "The JSON cannot be saved into this version of the file", 409);
  }
}

export default {
  async fetch(request: Request): Promise<Response> {
    const usage = { error: "POST a family tree to /?member=ID" };
    if (request.method !== "POST") {
      return Response.json(usage, { status: 405, headers: { allow: "POST" } });
    }
    const { pathname, searchParams } = new URL(request.url);
    if (pathname === "/open" || pathname === "/save") return edit(request, pathname);
    const id = searchParams.get("member");
    if (id === null) return Response.json(usage, { status: 400 });

    let root: Member;
    try {
      // The size counts unpacked bytes, so a small gzip body cannot fill the memory.
      root = await x.deserializeAsync(member, request, { doctype: "reject", limits: LIMITS });
    } catch (error) {
      return refusal(error, "The tree is invalid", 400);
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
