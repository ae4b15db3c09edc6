import { assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { Member, member } from "../../examples/family.ts";
import { issuesOf, show } from "./through.ts";

const BAD = {
  id: "a",
  name: "Agnes",
  children: [
    { id: "b", name: 7, reference: "nobody" },
    { id: "a", name: null, notes: "one", reference: {} },
    "Cora",
    { $ref: "a" },
  ],
};
const BAD_ISSUES = [
  "invalid-value /children/0/name Cannot read 7: expected a string",
  'dangling-reference /children/0/reference Cannot resolve reference "nobody": no Member has this ID',
  'duplicate-id /children/1/id Cannot use the ID "a" again: the Member at / has it',
  'missing-value /children/1/name Cannot find the required "name" of the Member: it is null',
  "invalid-value /children/1/reference Cannot read an object: expected the ID of a Member",
  'invalid-value /children/1/notes Cannot read "one": expected an array',
  'invalid-value /children/2 Cannot read "Cora" as a Member: expected an object',
  "invalid-value /children/3 Cannot read an object: expected a Member in full, since its model is not shared",
];

function chain(depth: number, key = "children", fields: object = { name: "" }) {
  let data: object = { ...fields };
  while (--depth > 0) data = { ...fields, [key]: [data] };
  return data;
}

function limitOf(model: x.Model<unknown>, data: unknown, limits?: x.Limits) {
  return issuesOf(() => x.fromJson(model, data, { limits })).at(-1)!.match(
    /^limit .*limits\.(\w+)/,
  )![1];
}

Deno.test("all issues are thrown together, in order, each with its pointer", () => {
  assertEquals(issuesOf(() => x.fromJson(member, BAD)), BAD_ISSUES);
});

Deno.test("recover gives the issues to onIssue, and reads the rest", () => {
  const issues: string[] = [];
  const options = { recover: true, onIssue: (issue: x.XmlIssue) => issues.push(show(issue)) };
  const read = x.fromJson(member, BAD, options);
  assertEquals(issues.sort(), BAD_ISSUES.toSorted());
  assertEquals(read.children.map(({ id, name }) => [id, name]), [["b", undefined], [
    "a",
    undefined,
  ]]);
  assertEquals(issuesOf(() => x.fromJson(member, null, options)), [
    "missing-value / Cannot go on without a Member at the root",
  ]);
});

Deno.test("text that was not parsed, and objects that JSON does not have, are refused", () => {
  assertEquals(issuesOf(() => x.fromJson(member, "{}")), [
    'invalid-value / Cannot read "{}" as a Member: expected an object; call JSON.parse first',
  ]);
  assertEquals(issuesOf(() => x.fromJson(member, Promise.resolve({}))), [
    "invalid-value / Cannot read a promise that was not awaited as a Member: expected an object",
  ]);
});

Deno.test("keys that no field takes are passed over, or refused, and reach no prototype", () => {
  const data = JSON.parse('{"name":"A","parent":{},"__proto__":{"id":"x"},"constructor":1}');
  assertEquals(x.fromJson(member, data), Object.assign(new Member(), { name: "A" }));
  assertEquals(
    issuesOf(() => x.fromJson(member, data, { unknown: "error" })),
    ["parent", "__proto__", "constructor"].map((key) =>
      `unknown-content /${key} Cannot read the key "${key}": no field of Member takes it`
    ),
  );
  const odd = x.model("odd", { toString: x.attribute("a", x.string()).optional() });
  assertEquals(Object.keys(x.fromJson(odd, {})), []);
  const read = x.fromJson(member, { id: "__proto__", name: "", reference: "__proto__" });
  assertStrictEquals(read.reference, read);
});

Deno.test("data is described without calling anything in it", () => {
  const name = JSON.parse('{"~kind":{"toString":1},"toString":1,"valueOf":1}');
  assertEquals(issuesOf(() => x.fromJson(member, { name })), [
    "invalid-value /name Cannot read an object: expected a string",
  ]);
});

Deno.test("the limits hold", () => {
  const box = x.model("box", { rest: x.rest() });
  const note = x.model("note", { body: x.innerXml() });
  const numbers = x.model("numbers", { all: x.attribute("all", x.list(x.string())) });
  const table = x.model("table", { rows: x.record(x.string()) });
  const loop = { name: "", children: [] as unknown[] };
  loop.children.push(loop);
  assertEquals(x.fromJson(member, chain(3), { limits: { depth: 3 } }).children.length, 1);
  assertEquals(limitOf(member, chain(4), { depth: 3 }), "depth");
  assertEquals(limitOf(member, loop), "depth");
  assertEquals(limitOf(box, { rest: chain(5, "children", { name: "a" }) }, { depth: 3 }), "depth");
  assertEquals(limitOf(note, { body: "<a><a><a/></a></a>" }, { depth: 3 }), "depth");
  assertEquals(limitOf(member, { name: "n".repeat(100) }, { size: 99 }), "size");
  assertEquals(limitOf(numbers, { all: ["n".repeat(100)] }, { size: 99 }), "size");
  assertEquals(
    limitOf(box, { rest: { attributes: { a: "n".repeat(100) } } }, { size: 99 }),
    "size",
  );
  assertEquals(limitOf(member, { name: "", notes: new Array(2 ** 30) }), "size");
  assertEquals(limitOf(member, { name: "", id: "i".repeat(10_001) }), "nameLength");
  assertEquals(limitOf(table, { rows: { ["k".repeat(10_001)]: "" } }), "nameLength");
  assertEquals(
    limitOf(box, { rest: { attributes: { a: "", b: "" } } }, { attributes: 1 }),
    "attributes",
  );
  assertEquals(limitOf(member, { name: "", children: new Array(2000).fill({}) }), "issues");
});

Deno.test("depth does not use the call stack", () => {
  const limits = { depth: Infinity };
  const depthOf = (data: unknown) => {
    let depth = 0;
    for (let at = data as Member; at; at = at.children[0]) depth++;
    return depth;
  };
  const family = x.relink(member, x.fromJson(member, chain(30_000), { limits }));
  assertEquals(depthOf(x.toJson(member, family)), 30_000);
  const box = x.model("box", { rest: x.rest() });
  const read = x.fromJson(box, { rest: chain(30_000, "children", { name: "a" }) }, { limits });
  assertEquals(depthOf((x.toJson(box, read) as { rest: unknown }).rest), 30_000);
});
