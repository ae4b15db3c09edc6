import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { assertHolds } from "../law/holds.ts";
import { fieldsOf, holdsList } from "../law/models/description.ts";
import { modelDoubts, randomDescription } from "../law/models/random.ts";
import { declare } from "../law/models/source.ts";

const ns = x.namespace("urn:a");
const shape = x.model(ns("shape"), { id: x.attribute("id", x.id(x.integer())) }, {
  abstract: true,
});
const circle = x.model(ns("circle"), {
  kind: x.constant("circle"),
  fill: x.element("fill", x.enumeration(["red", "blue"]), { wrapper: "style" }).nullable(),
  near: x.attribute("near", x.list(x.ref(shape, { orText: true }))).optional(),
}, { extends: shape });

Deno.test("a model is described as frozen data, with its base and its fields", () => {
  const { base, fields, ...others } = x.describe(circle);
  assertStrictEquals(base, shape);
  assertEquals(others, {
    name: "circle",
    namespace: "urn:a",
    subtypes: [],
    abstract: false,
    hooked: false,
    shared: false,
  });
  const flags = { list: false, optional: false, nullable: false, converted: false };
  assertEquals(fields.map(({ target: _, ...field }) => field), [
    {
      ...flags,
      key: "id",
      kind: "attribute",
      name: "id",
      namespace: "",
      value: { type: "id", item: { type: "integer" } },
    },
    { ...flags, key: "kind", kind: "constant", constant: "circle" },
    {
      ...flags,
      key: "fill",
      kind: "element",
      name: "fill",
      namespace: "urn:a",
      value: { type: "enumeration", choices: ["red", "blue"] },
      nullable: true,
    },
    {
      ...flags,
      key: "near",
      kind: "attribute",
      name: "near",
      namespace: "",
      value: { type: "list", item: { type: "ref", orText: true } },
      list: true,
      optional: true,
    },
  ]);
  assertStrictEquals(fields[3].target, shape);
  assert([fields, fields[2], fields[2].value, fields[2].value!.choices].every(Object.isFrozen));
});

Deno.test("the subtypes are those that extend a model, or a union's members", () => {
  const dot = x.model("dot", {});
  const [base, union] = [x.describe(() => shape), x.describe(x.oneOf(circle, dot))];
  assert(base.abstract && base.subtypes.length === 1 && base.subtypes[0] === circle);
  assert(union.abstract && union.subtypes[0] === circle && union.subtypes[1] === dot);
  assertEquals([union.name, union.fields], ["", []]);
});

Deno.test("a mistake in the model is thrown", () => {
  assertThrows(
    () => x.describe(x.model("a", { b: x.attribute("b", x.ref(x.model("c", {}))) })),
    TypeError,
  );
});

Deno.test("random models are described as they were declared", () =>
  assertHolds((choices, note) => {
    const models = declare(randomDescription(choices));
    note("models", models.source);
    if (modelDoubts(models).length > 0) return "doubtful";
    const labelsOf = (model?: x.Model<unknown>): string[] => {
      const label = Object.keys(models.declared).find((key) => models.declared[key] === model);
      return label ? [label] : model ? x.describe(model).subtypes.flatMap(labelsOf) : [];
    };
    for (const model of models.models.filter(({ style }) => style !== "hooked")) {
      const { name, base, subtypes, fields } = x.describe(models.declared[model.label]);
      assertEquals([name, labelsOf(base), subtypes.flatMap(labelsOf).sort()], [
        model.name.local,
        model.base ? [model.base.label] : [],
        model.derived.map(({ label }) => label).sort(),
      ]);
      assertEquals(fields.length, fieldsOf(model).length);
      fieldsOf(model).forEach((field, i) => {
        const { key, kind, name, nullable, list, converted, optional, model, target } = fields[i];
        const members = field.relative
          ? [field.relative]
          : (field.content as { members?: [] })?.members ?? [];
        assertEquals([key, kind, nullable, converted, list, labelsOf(model ?? target)], [
          field.key,
          field.kind,
          !!field.isNullable,
          !!field.isConverted,
          ["elements", "mixed", "inverse"].includes(field.kind) || holdsList(field),
          [...new Set(members.map(({ label }) => label))],
        ]);
        if (field.name) assertEquals(name, field.name.local);
        if (field.isOptional || field.fallback && field.content) assert(optional);
      });
    }
    return "described";
  }, { seed: 1, cases: 300, least: { described: 200 } }));
