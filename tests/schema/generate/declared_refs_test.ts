import * as x from "@graft/xml";
import { generate } from "@graft/xml/schema";
import { assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { testClean } from "../clean.ts";
import { complex, modelFor, roundTrip, schema } from "../modules.ts";
import { attribute, derive, element, listOf, MANY, sequence } from "../parts.ts";

const XSD = schema(
  `<xs:complexType name="Base" abstract="true">${attribute("id", "xs:ID")}</xs:complexType>` +
    derive("Node", "extension", "Base", sequence(element("out", "xs:QName", MANY))) +
    derive("Task", "extension", "Node", attribute("cost", "xs:int")) +
    derive("Flow", "extension", "Base", attribute("to", "xs:IDREF")) +
    derive("Note", "extension", "xs:string", attribute("lang"), "simple") +
    listOf("Names", "xs:QName") +
    complex(
      "r",
      sequence(
        element("gate", "Node", MANY),
        element("task", "Task", MANY),
        element("flow", "Flow", MANY),
        complex("shape", attribute("of", "xs:QName") + attribute("all", "Names"), MANY),
        complex("edge", attribute("of", "xs:QName"), MANY),
        element("note", "Note", MANY),
      ),
    ),
);
const REFS = {
  "edge/@of": "Flow",
  of: "Base",
  out: "flow",
  "@to": "Node",
  all: "Task | flow",
  note: "Task",
};

Deno.test("attributes, elements, lists and simple content link to what they are said to", async () => {
  const { gate: [gate], task: [task], flow: [flow], shape, edge, note } = await roundTrip(
    XSD,
    `<r><gate id="g"><out>f</out></gate><task id="t"/><flow id="f" to="t"/>
      <shape of="g" all="t f"/><edge of="f"/><note lang="en">t</note></r>`,
    { refs: REFS },
  );
  const links = [gate.out[0], flow.to, shape[0].of, ...shape[0].all, edge[0].of, note[0].value];
  [flow, task, gate, task, flow, flow, task].forEach((to, i) => assertStrictEquals(links[i], to));
});

Deno.test("a reference to another type, or to nothing, is an error", async () => {
  const model = await modelFor(XSD, { refs: REFS });
  const code = (xml: string) =>
    assertThrows(() => x.deserialize(model, `<r><task id="t"/>${xml}</r>`), x.XmlError).code;
  assertEquals(code('<edge of="t"/>'), "wrong-type");
  assertEquals(code('<shape of="gone"/>'), "dangling-reference");
});

testClean("the links have narrow types", async () => {
  return {
    "model.ts": (await generate(XSD, { refs: REFS })).source,
    "use.ts": `import type { Flow, R } from "./model.ts";

declare const r: R;
export const flows: (Flow | undefined)[] = [r.gate[0].out[0], r.edge[0].of];
export const next: Flow[] | undefined = r.flow[0].to?.out;
// @ts-expect-error: a flow has no cost
r.edge[0].of?.cost;
`,
  };
});

Deno.test("a name that the schema lacks, or a target with no ID, is refused", async () => {
  const cases: [Record<string, string>, string][] = [
    [
      { "@out": "Flow" },
      'Cannot make "@out" a reference: expected an attribute or an element that holds a value',
    ],
    [{ "shapes/@of": "Flow" }, 'such as "shape/of", "edge/of"'],
    [{ id: "Flow" }, 'Cannot make "id" a reference'],
    [{ of: "Flo" }, 'Cannot refer to "Flo": expected a complex type or an element, such as "Flow"'],
    [{ of: "shape" }, 'Cannot refer to "shape": it has no xs:ID and no key'],
  ];
  for (const [refs, message] of cases) {
    await assertRejects(() => generate(XSD, { refs }), RangeError, message);
  }
});
