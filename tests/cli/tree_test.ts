import { assertEquals } from "@std/assert";
import { graft, printed, SHOP, SHOP_FOUND } from "./run.ts";

Deno.test("tree shows each reference by its target's label", async () => {
  assertEquals(await graft(["tree", "-"], SHOP), {
    code: 0,
    stderr: SHOP_FOUND,
    stdout: `shop
├─ customer id=c1 name=Ines
├─ customer id=c2 name=Joel
└─ order id=o1 buyer → Joel
   └─ note: Ring twice
`,
  });
});

Deno.test("--depth says how much it leaves out", async () => {
  assertEquals(await printed(["tree", "-", "--depth", "0"], SHOP), "shop … 3 elements\n");
});

Deno.test("--focus shows one element and what refers to it, by ID or by label", async () => {
  const expected = "customer id=c2 name=Joel\n\nReferred to by\n  order o1 (buyer)\n";
  assertEquals(await printed(["tree", "-", "--focus", "c2"], SHOP), expected);
  assertEquals(await printed(["tree", "-", "--focus", "Joel"], SHOP), expected);
});

Deno.test("--focus refuses an unknown ID, and says how to choose between two", async () => {
  const xml = '<r><role id="1"/><user id="1"/></r>';
  const refusal = async (id: string) => {
    const { code, stderr } = await graft(["tree", "-", "--focus", id], xml);
    return [code, stderr];
  };
  assertEquals(await refusal("7"), [1, 'graft: Cannot focus on "7": no element has this ID\n']);
  assertEquals(await refusal("1"), [
    1,
    'graft: Cannot focus on "1": it fits 2 elements; try --focus role=1 or --focus user=1\n',
  ]);
  assertEquals(await printed(["tree", "-", "--focus", "user=1"], xml), "user id=1\n");
});

Deno.test("a label is a name in any usual place, and a dangling reference is marked", async () => {
  const xml = `<r><use to="a1 a2 a3 a4 a5"/>
    <a id="a1"><name><given>Ada</given><family>King</family></name></a>
    <a id="a2"><FirstName>Ines</FirstName><LastName>Holm</LastName></a>
    <a id="a3">Plain text</a><a id="a4"/></r>`;
  const { stdout, stderr } = await graft(["tree", "-"], xml);
  assertEquals(
    stdout.split("\n")[1],
    "├─ use to → Ada King, Ines Holm, Plain text, a4, a5 (missing)",
  );
  assertEquals(
    stderr.split("\n")[1],
    "Warning: 1 dangling or duplicate ID; graft check shows where",
  );
});

Deno.test("a label may lie deeper, but not in one of several items", async () => {
  const xml = `<r><use to="a1 a2 a3 a4 a5"/>
    <a id="a1"><name id="n1"><form><full>Ada King</full><part value="Ada"/></form></name></a>
    <a id="a2"><name><form><part of="given" value="Ines"/><part value="Holm"/></form></name></a>
    <a id="a3"><info><title>Deep</title></info></a>
    <a id="a4"><data key="label">Keyed</data></a>
    <a id="a5"><line><name>Tea</name></line><line><name>Jam</name></line></a></r>`;
  assertEquals(
    (await printed(["tree", "-"], xml)).split("\n")[1],
    "├─ use to → Ada King, Ines Holm, Deep, Keyed, a5",
  );
});

Deno.test("text beside a reference is shown too, and a nameless target by its path", async () => {
  const xml = '<r><g id="a"/><p style="fill:url(#a);x:1" to="//@q.0"/><q/></r>';
  assertEquals(
    (await printed(["tree", "-"], xml)).split("\n")[2],
    "├─ p style=fill:url(#a);x:1 → a to → //@q.0",
  );
});

Deno.test("a document's text cannot act on the terminal", async () => {
  assertEquals(
    await printed(["tree", "-"], '<a b="&#x9b;2J">x&#x202e;&#10;&#13;y</a>'),
    "a b=\\u009B2J: x\\u202E y\n",
  );
});
