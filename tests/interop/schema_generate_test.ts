// Needs Debian's libxml2-utils, openscap-common, ssg-debian and gdal-data, and npm's bpmn-moddle.

import * as x from "@graft/xml";
import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { contentOf } from "../schema/content.ts";
import { graft } from "../cli/run.ts";
import { assertClean } from "../schema/clean.ts";
import { importModel } from "../schema/modules.ts";
import { assertValid, bpmn, GDAL, GUIDES, SCAP } from "./real_schemas.ts";
import { dataPath } from "./shared_data.ts";

/** Runs the command, and requires a module that Deno's three checks pass. */
async function generated(xsd: string, ...flags: string[]) {
  const { code, stdout, stderr } = await graft(["generate", xsd, ...flags]);
  assertEquals(code, 0, stderr);
  await assertClean({ "model.ts": stdout });
  return await importModel(stdout);
}

/** Reads a file, and requires that xmllint accepts what is written, and that nothing has changed. */
async function roundTrip<T>(
  model: x.Model<T>,
  xsd: string,
  path: string,
): Promise<T> {
  const original = await Deno.readFile(path);
  const value = x.deserialize(model, original);
  const written = x.serialize(model, value, { indent: 2 });
  await assertValid(written, xsd);
  const [before, after] = [original, written].map(contentOf);
  const at = Math.max(before.findIndex((line, i) => line !== after[i]), 0);
  assertEquals(after.slice(at, at + 3), before.slice(at, at + 3), path);
  assertEquals(after.length, before.length, path);
  return value;
}

/** Every object that a value reaches. */
// deno-lint-ignore no-explicit-any
function objectsIn(value: unknown): any[] {
  const all = new Set([value]);
  for (const object of all) {
    for (const [key, part] of Object.entries(object as object)) {
      if (key !== "rest" && typeof part === "object" && part !== null) all.add(part);
    }
  }
  return [...all];
}

function elementsNamed(path: string, local: string): x.XmlElement[] {
  return x.findAll(x.parseTree(Deno.readFileSync(path)), ({ name }) => name.local === local);
}

Deno.test("BPMN's schemas give models that link each sequence flow and lose nothing", async () => {
  await using folder = await bpmn();
  const { xsd, files } = folder;
  for (const model of [await generated(xsd), await generated(xsd, "--root", "definitions")]) {
    for (const { name } of files) {
      const path = dataPath(`bpmn/${name}`);
      const objects = objectsIn(await roundTrip(model, xsd, path));
      const byId = new Map(objects.filter((one) => one.id).map((one) => [one.id, one]));
      const flows = elementsNamed(path, "sequenceFlow");
      assert(flows.length > 0);
      for (const { attributes: { id, sourceRef, targetRef } } of flows) {
        assertEquals([byId.get(id).sourceRef.id, byId.get(id).targetRef.id], [
          sourceRef,
          targetRef,
        ]);
        assertStrictEquals(byId.get(id).sourceRef, byId.get(sourceRef));
        assertStrictEquals(byId.get(id).targetRef, byId.get(targetRef));
      }
    }
  }
});

Deno.test("with --ref, BPMN's QNames are links with a narrow type", async () => {
  await using folder = await bpmn();
  const { xsd, files } = folder;
  const refs = ["bpmnElement=tBaseElement", "incoming=sequenceFlow", "outgoing=sequenceFlow"];
  const flags = ["--root=definitions", ...refs.map((ref) => `--ref=${ref}`)];
  const { stdout } = await graft(["generate", xsd, ...flags]);
  await assertClean({
    "bpmn.ts": stdout,
    "use.ts": `import type { BpmnShape, SequenceFlow, Task } from "./bpmn.ts";

export const flows = (task: Task): SequenceFlow[] => task.incoming;
export const id = (shape: BpmnShape) => shape.bpmnElement?.id;
`,
  });
  const model = await importModel(stdout);
  for (const { name } of files) {
    const path = dataPath(`bpmn/${name}`);
    const objects = objectsIn(await roundTrip(model, xsd, path));
    const byId = new Map(objects.filter((one) => one.id).map((one) => [one.id, one]));
    for (const key of ["incoming", "outgoing", "bpmnElement"]) {
      const written = key === "bpmnElement"
        ? x.findAll(x.parseTree(Deno.readFileSync(path)), ({ attributes }) => key in attributes)
          .map(({ attributes }) => attributes[key])
        : elementsNamed(path, key).map(x.textOf);
      const links = objects.flatMap((one) => one[key] ?? []);
      assertEquals(links.map(({ id }) => id).sort(), written.sort(), name);
      assert(links.length > 0 && links.every((link) => byId.get(link.id) === link), name);
    }
  }
});

const MESSAGES = {
  cross_schema: [
    `<OperationResponse xmlns="http://services.ws2.example.it"><OperationReturn>
      <result xmlns="http://response.ws2.example.it">done</result>
    </OperationReturn></OperationResponse>`,
    { operationReturn: { result: "done" } },
  ],
  logincms: [
    '<loginCms xmlns="http://wsaa.view.sua.dvadac.desein.afip.gov"><in0>MIIG</in0></loginCms>',
    { kind: "loginCms", in0: "MIIG" },
  ],
} as const;

for (const [name, [xml, value]] of Object.entries(MESSAGES)) {
  Deno.test(`${name}.wsdl gives models that read and write a message`, async () => {
    const model = await generated(dataPath(`schemas/wsdl/${name}.wsdl`));
    assertEquals(x.deserialize(model, x.serialize(model, value)), value);
    assertEquals(contentOf(x.serialize(model, value)), contentOf(xml));
    assertEquals(contentOf(x.serialize(model, x.deserialize(model, xml))), contentOf(xml));
  });
}

for (const name of ["Example", "Example-Trivial"]) {
  Deno.test(`UBL's schemas give models that lose nothing of its ${name}`, async () => {
    const xsd = dataPath("schemas/ubl/maindoc/UBL-Invoice-2.1.xsd");
    const model = await importModel((await graft(["generate", xsd])).stdout);
    await roundTrip(model, xsd, dataPath(`schemas/ubl/UBL-Invoice-2.1-${name}.xml`));
  });
}

Deno.test("XCCDF's keys link the checks of a real benchmark to its values", async () => {
  const xsd = `${SCAP}/xccdf/1.2/xccdf_1.2.xsd`;
  const path = `${GUIDES}/ssg-debian11-xccdf.xml`;
  const benchmark = await roundTrip(await generated(xsd, "--root", "Benchmark"), xsd, path);
  const items = new Set(objectsIn(benchmark.groupOrRule));

  const exported = [...items].filter((one) => one.valueId !== undefined);

  assertEquals(
    exported.map(({ valueId }) => valueId.id).sort(),
    elementsNamed(path, "check-export").map(({ attributes }) => attributes["value-id"]).sort(),
  );
  assert(exported.length > 0 && exported.every(({ valueId }) => items.has(valueId)));
});

Deno.test("OCIL's keys link a real questionnaire's actions to their questions", async () => {
  const xsd = `${SCAP}/ocil/2.0/ocil-2.0.xsd`;
  const path = `${GUIDES}/ssg-debian11-ocil.xml`;
  const ocil = await roundTrip(await generated(xsd, "--root", "ocil"), xsd, path);
  const questions = new Set(ocil.questions.question);
  const actions = objectsIn(ocil.testActions).filter(({ questionRef }) =>
    questions.has(questionRef)
  );
  assert(actions.length > 0);
  assertEquals(actions.length, elementsNamed(path, "boolean_question_test_action").length);
});

for (const name of ["nitf_spec", "vdv452", "gmlasconf"]) {
  Deno.test(`GDAL's ${name} schema gives models that lose nothing of its document`, async () => {
    const xsd = `${GDAL}/${name}.xsd`;
    await roundTrip(await generated(xsd), xsd, `${GDAL}/${name}.xml`);
  });
}
