import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { jsonSchema } from "@graft/xml/schema";
import { assertHolds } from "../law/holds.ts";
import { compile, throughJsonSchema } from "./schema_property.ts";

const user = x.model("user", {
  id: x.attribute("id", x.id(x.integer())),
  role: x.attribute("role", x.enumeration(["guest", "owner"])).default("guest"),
});
const team = x.model("team", {
  lead: x.attribute("lead", x.ref(user)),
  users: x.elements(user),
  notes: x.record(x.string(), { wrapper: "notes", key: "k", name: "note" }).optional(),
});

const issuesOf = (model: x.Model<unknown>, data: unknown, options?: x.StandardSchemaOptions) =>
  x.standardSchema(model, options)["~standard"].validate(data).issues;

/** Whether the data passes. The two validators must agree. */
function passes(model: x.Model<unknown>, data: unknown): boolean {
  const isValid = compile(jsonSchema(model))(data);
  assertEquals(issuesOf(model, data) === undefined, isValid, JSON.stringify(data));
  return isValid;
}

Deno.test("standardSchema gives the linked graph", () => {
  const result = x.standardSchema(team)["~standard"].validate({ lead: 1, users: [{ id: 1 }] });
  if (result.issues) throw new Error(result.issues[0].message);
  assertStrictEquals(result.value.lead, result.value.users[0]);
  assertEquals(result.value.lead.role, "guest");
});

Deno.test("its issues have keys and indexes as their paths", () => {
  assertEquals(issuesOf(team, { lead: 9, users: [{ id: 1 }, {}], notes: { "a/~1": 1, "0": 2 } }), [
    {
      code: "dangling-reference",
      message: 'Cannot resolve reference "9": no user has this ID',
      path: ["lead"],
    },
    { code: "invalid-value", message: "Cannot read 2: expected a string", path: ["notes", "0"] },
    { code: "invalid-value", message: "Cannot read 1: expected a string", path: ["notes", "a/~1"] },
    {
      code: "missing-value",
      message: 'Cannot find the required "id" of the user',
      path: ["users", 1, "id"],
    },
  ]);
  for (const data of [undefined, null, 1, "text", []]) {
    assertEquals(issuesOf(team, data)![0].path, []);
  }
});

Deno.test("it takes the options of fromJson, and throws a mistake in the model", () => {
  const data = { lead: 9, more: true };
  const resolve = () => ({ id: 9 });
  assertEquals(issuesOf(team, data, { resolve }), undefined);
  assertEquals(issuesOf(team, data, { resolve, unknown: "error" })![0].path, ["more"]);
  assertEquals(
    issuesOf(team, { users: [{ id: 1 }] }, { limits: { depth: 1 } })!.at(-1)!.code,
    "limit",
  );
  assertThrows(() => issuesOf(x.model("a", { b: x.string() as never }), {}), TypeError);
});

Deno.test("both refuse a broken choice, which fromJson lets through", () => {
  const account = x.model("account", {
    iban: x.element("iban", x.string()).optional(),
    numbers: x.elements("number", x.string()),
    bank: x.element("bank", x.string()).nullable().optional(),
    rest: x.rest(),
  }, { choices: [x.choice("iban", ["numbers", "bank?"])] });
  const nil = { "xmlns:i": "http://www.w3.org/2001/XMLSchema-instance", "i:nil": "true" };
  const good = [{ iban: "a", numbers: [] }, { numbers: ["1"], bank: "b" }, {
    rest: { attributes: nil },
  }];
  for (const data of good) assert(passes(account, data));
  const bad = [{}, { iban: "a", numbers: ["1"] }, { iban: "a", bank: null }, {
    bank: "b",
    numbers: [],
  }];
  for (const data of bad) {
    assert(!passes(account, data));
    x.fromJson(account, data);
  }
  const bank = x.model("bank", { accounts: x.elements(account) });
  assertEquals(issuesOf(bank, { accounts: [bad[1]] }), [{
    code: "invalid-value",
    message: 'Cannot read the account: it has "iban" and "numbers"; expected "iban", or "numbers"',
    path: ["accounts", 0],
  }]);
  assertEquals(issuesOf(account, { iban: 1 })!.length, 1);
});

Deno.test("a default is a value of its choice, also when its key is left out", () => {
  const size = x.model("size", {
    unit: x.attribute("unit", x.string()).default("cm"),
    name: x.attribute("name", x.string()).optional(),
  }, { choices: [x.choice("unit", "name")] });
  assertEquals([{}, { unit: "m" }, { name: "L" }].map((data) => passes(size, data)), [
    true,
    true,
    false,
  ]);
});

Deno.test("jsonSchema describes the form", () => {
  const keys = (name: string) => ({
    $type: { enum: [name, `{}${name}`] },
    $origin: { type: "string" },
  });
  assertEquals(jsonSchema(team), {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    title: "team",
    type: "object",
    properties: {
      ...keys("team"),
      lead: { type: "integer", description: "The ID of a user." },
      users: { type: "array", items: { $ref: "#/$defs/user" } },
      notes: { type: "object", additionalProperties: { type: "string" } },
    },
    required: ["lead"],
    additionalProperties: false,
    $defs: {
      user: {
        title: "user",
        type: "object",
        properties: {
          ...keys("user"),
          id: { type: "integer" },
          role: { type: "string", enum: ["guest", "owner"], default: "guest" },
        },
        required: ["id"],
        additionalProperties: false,
      },
    },
  });
});

Deno.test("with refPrefix, the definitions are the components of an OpenAPI document", () => {
  const inner = x.model("éBox", { n: x.text(x.integer()) });
  const other = x.model("Box", { s: x.text(x.string()) });
  const box = x.model("box", {
    a: x.element("a", inner).optional(),
    b: x.element("b", other).optional(),
    get boxes() {
      return x.elements(box);
    },
  });
  const { $defs, $schema: _, ...root } = jsonSchema(box, {
    refPrefix: "#/$defs/components/$defs/",
  });
  assertEquals(Object.keys($defs), ["_Box", "Box_2", "box"]);
  assertEquals($defs.box, root);
  const accepts = compile({ ...root, $defs: { components: { $defs } } });
  assertEquals([1, "1"].map((n) => accepts({ boxes: [{ a: { n } }] })), [true, false]);
});

Deno.test("a subtype is held to its own fields, with $type or by its constant", () => {
  const shape = x.model("shape", {});
  x.model("circle", { r: x.attribute("r", x.number()) }, { extends: shape });
  x.model("text", { kind: x.constant("text"), s: x.text(x.string()) }, { extends: shape });
  const cases: [object, boolean][] = [
    [{}, true],
    [{ $type: "circle", r: "NaN" }, true],
    [{ kind: "text", s: "" }, true],
    [{ $type: "circle", r: "big" }, false],
    [{ $type: "circle" }, false],
    [{ $type: "square" }, false],
    [{ kind: "text", s: 1 }, false],
  ];
  for (const [data, isValid] of cases) assertEquals(passes(shape, data), isValid);
});

Deno.test("text of a type with a pattern is checked", () => {
  const cases: [x.Value<unknown>, good: string, bad: string][] = [
    [x.bigint(), "-12345678901234567890", "1.5"],
    [x.decimal(), "-.50", "1e3"],
    [x.isoDate(), "12024-02-29+01:00", "29.02.2024"],
    [x.isoDateTime(), "2024-02-29T13:30:00", "2024-02-29"],
    [x.dateTime(), "+012024-02-29T13:30:00.000Z", "today"],
    [x.base64(), "AQ==", "?"],
  ];
  for (const [type, good, bad] of cases) {
    const model = x.model("a", { value: x.text(type) });
    assertEquals([good, bad].map((value) => passes(model, { value })), [true, false]);
  }
});

Deno.test("Ajv accepts what toJson gives and refuses wrong types, for 400 random sets of models", () =>
  assertHolds(throughJsonSchema, {
    seed: 0,
    cases: 400,
    least: { "accepted, and wrong types refused": 200, "broken choice refused": 1 },
  }));
