import { assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import edge, { descendants, member } from "../../examples/edge.ts";
import { sampleFamily } from "../../examples/family.ts";

function post(body: BodyInit, query = "?member=a", headers = {}) {
  return edge.fetch(new Request(`http://localhost/${query}`, { method: "POST", body, headers }));
}

async function issuesOf(response: Response) {
  assertEquals(response.status, 400);
  const { issues } = await response.json();
  return issues.map(({ code, path, line, column }: x.XmlIssue) => [code, path, line, column]);
}

Deno.test("the edge function lists a member's descendants, generation by generation", async () => {
  const family = Object.assign(sampleFamily(), { id: "a" });
  const response = await post(x.serialize(member, family));
  assertEquals(response.headers.get("content-type"), "application/xml; charset=utf-8");
  const { of, list } = await x.deserializeAsync(descendants, response);
  assertEquals(of, "Agnes");
  assertEquals(list.map((row) => [row.name, row.generation, row.parent, row.refersTo]), [
    ["Béla", 1, "Agnes", "Mira"],
    ["Cora", 1, "Agnes", undefined],
    ["Dag", 1, "Agnes", "Béla"],
    ["Mira", 2, "Cora", undefined],
    ["Otto", 3, "Mira", "Cora"],
  ]);
});

Deno.test("the edge function follows a reference that leaves the branch asked for", async () => {
  const family = sampleFamily();
  family.children[1].children[0].id = "mira";
  const response = await post(x.serialize(member, family), "?member=mira");
  const { list } = await x.deserializeAsync(descendants, response);
  assertEquals(list.map((row) => [row.name, row.refersTo]), [["Otto", "Cora"]]);
});

Deno.test("the edge function answers in JSON, from which the same family comes back", async () => {
  const xml = x.serialize(member, Object.assign(sampleFamily(), { id: "a" }));
  const response = await post(xml, "?member=a", { accept: "application/json" });
  assertEquals(response.headers.get("content-type"), "application/json");
  const family = x.fromJson(member, await response.json());
  assertEquals(family, x.deserialize(member, xml));
  assertEquals(x.serialize(member, family), xml);
  const [bela, cora] = family.children;
  assertStrictEquals(bela.reference, cora.children[0]);
  assertStrictEquals(bela.parent, family);
});

Deno.test("the edge function's JSON for a branch has no reference that leaves it", async () => {
  const family = sampleFamily();
  family.children[1].children[0].id = "mira";
  const response = await post(x.serialize(member, family), "?member=mira", {
    accept: "application/json",
  });
  const [otto] = x.fromJson(member, await response.json()).children;
  assertEquals([otto.name, otto.parent?.name, otto.reference], ["Otto", "Mira", undefined]);
});

Deno.test("the edge function honours the request's charset", async () => {
  const body = Uint8Array.from('<Member ID="a" Name="Béla"/>', (char) => char.charCodeAt(0));
  const response = await post(body, "?member=a", { "content-type": "text/xml; charset=latin1" });
  assertEquals(
    await response.text(),
    '<?xml version="1.0" encoding="UTF-8"?><Descendants Of="Béla"/>',
  );
});

Deno.test("the edge function answers a bad tree with every issue and its place", async () => {
  const response = await post(`<Member ID="a" Name="A"><FamilyTree>
  <Member/>
  <Member Name="C" ReferenceID="nobody"/>
</FamilyTree></Member>`);
  assertEquals(await issuesOf(response), [
    ["missing-value", "/Member/FamilyTree/Member", 2, 3],
    ["dangling-reference", "/Member/FamilyTree/Member[2]/@ReferenceID", 3, 20],
  ]);
});

Deno.test("the edge function refuses a DOCTYPE, and a body that unpacks past its limit", async () => {
  assertEquals(await issuesOf(await post("<!DOCTYPE Member><Member/>")), [["doctype", "/", 1, 1]]);
  const large = new Blob(['<Member ID="a" Name="A">', " ".repeat(5_000_000), "</Member>"]);
  const [[code]] = await issuesOf(
    await post(large.stream().pipeThrough(new CompressionStream("gzip"))),
  );
  assertEquals(code, "limit");
});

Deno.test("the edge function tells an unknown member, no member and a wrong method apart", async () => {
  const tree = '<Member ID="a" Name="A"/>';
  const usage = { error: "POST a family tree to /?member=ID" };
  const responses = [
    await post(tree, "?member=b"),
    await post(tree, ""),
    await edge.fetch(new Request("http://localhost/?member=a")),
  ];
  assertEquals(await Promise.all(responses.map(async (one) => [one.status, await one.json()])), [
    [404, { error: "No member has the ID b" }],
    [400, usage],
    [405, usage],
  ]);
});
