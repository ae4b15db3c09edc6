import { assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import edge, { descendants, member } from "../../examples/edge.ts";
import { sampleFamily } from "../../examples/family.ts";
import { changedLines, lines } from "../edit/edited.ts";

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

// The stateless edit

const FILE = lines`
  <!-- The Holms -->
  <Member ID='a' Name='Agnes' Born='1901'>
    <FamilyTree>
      <!-- From the parish book -->
      <Member Name='Béla' Born='1931' ReferenceID='a' />
      <!-- Emigrated -->
      <Member Name='Cora' Born='1934' />
    </FamilyTree>
  </Member>
`;

function postForm(route: string, parts: Record<string, BlobPart>) {
  const form = new FormData();
  for (const [name, part] of Object.entries(parts)) form.set(name, new Blob([part]));
  return post(form, route);
}

type Data = { name?: string; children: Data[] };

/** The JSON that the function gives for a file, after an edit of the root's children. */
async function editedJson(file: BlobPart, edit: (children: Data[]) => unknown) {
  const data: Data = await (await postForm("open", { file })).json();
  edit(data.children);
  return JSON.stringify(data);
}

async function saved(edit: (children: Data[]) => unknown) {
  const response = await postForm("save", { file: FILE, json: await editedJson(FILE, edit) });
  assertEquals([response.status, response.headers.get("content-type")], [200, "application/xml"]);
  return response.text();
}

Deno.test("the edge function saves edited JSON as a one-line diff", async () => {
  assertEquals(await saved(() => {}), FILE);
  const text = await saved(([, cora]) => cora.name = "Cora Holm");
  assertEquals(text, FILE.replace("Cora", "Cora Holm"));
  assertEquals(changedLines(FILE, text), [
    "-    <Member Name='Cora' Born='1934' />",
    "+    <Member Name='Cora Holm' Born='1934' />",
  ]);
});

Deno.test("the edge function keeps each comment and unknown attribute with its member", async () => {
  const text = await saved((children) => {
    children[0] = { name: "Dag", children: [] };
    children[1].name = "Cora Holm";
  });
  assertEquals(
    text,
    lines`
      <!-- The Holms -->
      <Member ID='a' Name='Agnes' Born='1901'>
        <FamilyTree>
          <Member Name='Dag' />
          <!-- Emigrated -->
          <Member Name='Cora Holm' Born='1934' />
        </FamilyTree>
      </Member>
    `,
  );
});

Deno.test("the edge function saves a file in its own encoding, with the JSON as a text field", async () => {
  const latin1 = (text: string) =>
    Uint8Array.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${text}`, (c) => c.charCodeAt(0));
  const form = new FormData();
  form.set("file", new Blob([latin1(FILE)]));
  form.set("json", await editedJson(latin1(FILE), ([, cora]) => cora.name = "Córa"));
  assertEquals(await (await post(form, "save")).bytes(), latin1(FILE.replace("Cora", "Córa")));
});

Deno.test("the edge function answers JSON from another version of the file with a 409", async () => {
  const json = await editedJson(FILE, ([, cora]) => cora.name = "Cora Holm");
  const response = await postForm("save", { file: FILE.replace("1934", "1935"), json });
  const { error, issues: [{ code, message }] } = await response.json();
  assertEquals([response.status, error, code, message], [
    409,
    "The JSON cannot be saved into this version of the file",
    "not-editable",
    "Cannot save the Member: its $origin is of another input; load the version that it came from, " +
    "load both with loadAll, or delete its $origin to save it as new",
  ]);
});

Deno.test("the edge function locates the faults in a file or in edited JSON", async () => {
  const file = "<!DOCTYPE Member><Member/>";
  assertEquals(await issuesOf(await postForm("open", { file })), [["doctype", "/", 1, 1]]);
  const json = await editedJson(FILE, ([bela]) => delete bela.name);
  assertEquals(await issuesOf(await postForm("save", { file: FILE, json })), [
    ["missing-value", "/children/0/name", undefined, undefined],
  ]);
});

Deno.test("the edge function refuses an edit that is incomplete, malformed or too large", async () => {
  const usage = 'POST a form with the upload "file" to /open, or with "file" and "json" to /save';
  const twice = await editedJson(FILE, (children) => children.push(children[1]));
  const responses = [
    await post(FILE, "open"),
    await postForm("save", { file: FILE }),
    await postForm("save", { file: FILE, json: "{" }),
    await postForm("save", { file: FILE, json: twice }),
    await postForm("open", { file: FILE + " ".repeat(4_000_000) }),
  ];
  assertEquals(await Promise.all(responses.map(async (one) => [one.status, await one.json()])), [
    [400, { error: usage }],
    [400, { error: usage }],
    [400, { error: "The JSON is malformed" }],
    [400, { error: "Two members have one $origin; delete that of the copy" }],
    [413, { error: "The form has more than 4000000 bytes" }],
  ]);
});

Deno.test("the edge function refuses to repeat a huge indentation or declaration", async () => {
  const files = [
    FILE.replace("<FamilyTree>", `<FamilyTree>\n${" ".repeat(500_000)}<Member Name='Far' />`),
    FILE.replace(
      "Born='1901'",
      Array.from({ length: 50 }, (_, i) => `xmlns:p${i}='urn:${"p".repeat(9000)}'`).join(" "),
    ),
  ];
  for (const file of files) {
    const json = await editedJson(file, (children) => {
      for (let i = 0; i < 1000; i++) children.push({ name: "New", children: [] });
    });
    const response = await postForm("save", { file, json });
    assertEquals([response.status, await response.json()], [413, {
      error: "The saved file could be too large",
    }]);
  }
});
