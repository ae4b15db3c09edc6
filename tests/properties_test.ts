import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import * as x from "@graft/xml";
import { Member, member } from "../examples/family.ts";

const SEEDED = { seed: 20_261_221, numRuns: 300 };
const text = fc.string({ unit: fc.constantFrom(..."ab <>&\"']\t\n\ré語😀;#", "]]>", "&amp;") });
const indent = fc.constantFrom(0, 2);

function flatten(root: Member): Member[] {
  return [root, ...root.children.flatMap(flatten)];
}

/** The graph with each link as its target's place in document order. */
function shapeOf(root: Member) {
  const all = flatten(root);
  return all.map((m) => [m.name, all.indexOf(m.parent!), all.indexOf(m.reference!)]);
}

Deno.test("random graphs with cycles come back isomorphic, and write the same twice", async () => {
  const rows = fc.array(
    fc.record({ name: text, up: fc.nat(), to: fc.option(fc.nat()), hasId: fc.boolean() }),
    { minLength: 1, maxLength: 40 },
  );
  await fc.assert(
    fc.asyncProperty(rows, indent, async (rows, indent) => {
      const build = () => {
        const all = rows.map(({ name, hasId }, i) =>
          Object.assign(new Member(), { name, id: hasId ? `id${i}` : undefined })
        );
        rows.forEach(({ up, to }, i) => {
          if (i > 0) (all[i].parent = all[up % i]).children.push(all[i]);
          if (to !== null) all[i].reference = all[to % all.length];
        });
        return all[0];
      };
      const root = build();
      const xml = x.serialize(member, root, { indent });
      const copy = x.deserialize(member, xml);
      assertEquals(shapeOf(copy), shapeOf(root));
      assert(flatten(root).every(({ id }, i) => id === undefined || id === flatten(copy)[i].id));
      assertEquals(x.serialize(member, root, { indent }), xml);
      assertEquals(x.serialize(member, copy, { indent }), xml);
      assertEquals(await new Response(x.serializeStream(member, build(), { indent })).text(), xml);
    }),
    SEEDED,
  );
});

type Typed<D> = [declaration: D, data: fc.Arbitrary<unknown>];

const VALUES: Typed<x.Value<unknown>>[] = [
  [x.string(), text],
  [x.boolean(), fc.boolean()],
  [x.integer(), fc.maxSafeInteger()],
  [x.bigint(), fc.bigInt()],
  [x.number(), fc.double()],
  [x.dateTime(), fc.date({ noInvalidDate: true })],
  [x.base64(), fc.uint8Array()],
  [x.list(x.integer()), fc.array(fc.integer())],
  [x.qname(), fc.constantFrom(x.namespace("urn:a", "b")("T"), x.namespace("urn:q")("U"))],
];
const SPACES = [
  x.namespace(""),
  x.namespace("urn:a"),
  x.namespace("urn:b", "b"),
  x.namespace("urn:c", "b"),
  x.namespace("urn:d", ""),
];

/** Builds a model, and data for it, from a supply of random numbers. */
function randomModel(
  next: () => number,
  name: string,
  depth: number,
  kind?: string,
): Typed<x.Model<unknown>> {
  const pick = <T>(choices: readonly T[]) => choices[next() % choices.length];
  const named = (local: string) => pick([local, pick(SPACES)(local)]);
  const fields: Record<string, x.Field<unknown>> = kind ? { kind: x.constant(kind) } : {};
  const data: Record<string, fc.Arbitrary<unknown>> = kind ? { kind: fc.constant(kind) } : {};
  const requiredKeys = Object.keys(data);
  for (let count = next() % 5; count > 0; count--) {
    const key = `f${count}`;
    const place = pick(["attribute", "element", "elements", count === 1 ? "text" : "element"]);
    let [content, item]: Typed<unknown> = pick(VALUES);
    let options: x.ElementOptions = pick([{}, { cdata: true }, { attribute: named("v") }]);
    if (place.startsWith("element") && depth > 0 && next() % 2) {
      const members = ["A", "B"].slice(next() % 2).map((k) => randomModel(next, k, depth - 1, k));
      [content, item, options] = [
        x.oneOf(...members.map(([m]) => m)),
        fc.oneof(...members.map(([, d]) => d)),
        {},
      ];
    }
    const value = content as x.Value<unknown>;
    let field: x.Field<unknown> & { optional(): x.Field<unknown> };
    if (place === "text") field = x.text(value);
    else if (place === "attribute") field = x.attribute(named(key), value);
    else {
      const declare = (place === "element" ? x.element : x.elements) as typeof x.element;
      const child = declare(named(key), value, {
        ...options,
        wrapper: pick([undefined, named(`w${count}`)]),
      });
      const isNullable = next() % 3 === 0;
      field = isNullable ? child.nullable() : child;
      if (isNullable) item = fc.option(item);
    }
    const isOptional = (place === "attribute" || place === "element") && next() % 2;
    fields[key] = isOptional ? field.optional() : field;
    data[key] = place === "elements" ? fc.array(item, { maxLength: 3 }) : item;
    if (!isOptional) requiredKeys.push(key);
  }
  return [
    x.model(pick(SPACES)(name), fields),
    fc.record(data, { requiredKeys, noNullPrototype: true }),
  ];
}

Deno.test("random values of random models round-trip", () => {
  const cases = fc.array(fc.nat(), { minLength: 200, maxLength: 200 }).chain((numbers) => {
    let at = 0;
    const [model, data] = randomModel(() => numbers[at++ % numbers.length], "root", 2);
    return fc.tuple(fc.constant(model), data);
  });
  fc.assert(
    fc.property(cases, indent, ([model, value], indent) => {
      const xml = x.serialize(model, value, { indent });
      assertEquals(x.deserialize(model, xml, { unknown: "error", strict: true }), value, xml);
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});
