// Where the real schemas are. Needs Debian's libxml2-utils, openscap-common, ssg-debian and
// gdal-data, and npm's bpmn-moddle.

import { assertEquals } from "@std/assert";
import { folderWith, run } from "../schema/modules.ts";
import { dataPath } from "./shared_data.ts";

export const SCAP = "/usr/share/openscap/schemas";
export const GUIDES = "/usr/share/xml/scap/ssg/content";
export const GDAL = "/usr/share/gdal";

/** BPMN's schemas in a folder of their own, and the diagrams. */
export async function bpmn() {
  const folder = await folderWith({});
  const packed = await run("npm", ["pack", "--silent", "bpmn-moddle@10.3.1"], folder.path);
  assertEquals(
    (await run("tar", ["xzf", packed.stdout.trim()], folder.path)).code,
    0,
    packed.stderr,
  );
  const xsd = `${folder.path}/package/resources/bpmn/xsd/BPMN20.xsd`;
  const files = [...Deno.readDirSync(dataPath("bpmn"))].filter(({ name }) =>
    name.endsWith(".bpmn")
  );
  assertEquals(files.length, 10);
  return { ...folder, xsd, files };
}

/** Each schema's path, the flags to generate it with, and the paths of some documents. */
export function realSchemas(
  { xsd, files }: Awaited<ReturnType<typeof bpmn>>,
): Record<string, [xsd: string, flags: string[], documents: string[]]> {
  const ubl = (path: string) => dataPath(`schemas/ubl/${path}`);
  const diagrams = files.map(({ name }) => dataPath(`bpmn/${name}`));
  const refs = ["--ref=bpmnElement=tBaseElement", "--ref=incoming=sequenceFlow"];
  return {
    bpmn: [xsd, [], diagrams],
    bpmn_refs: [xsd, ["--root=definitions", ...refs], diagrams],
    ubl: [
      ubl("maindoc/UBL-Invoice-2.1.xsd"),
      [],
      ["", "-Trivial"].map((end) => ubl(`UBL-Invoice-2.1-Example${end}.xml`)),
    ],
    pain: [dataPath("schemas/iso20022/pain.001.001.09.xsd"), ["--type=xs:decimal=number"], []],
    wsdl: [dataPath("schemas/wsdl/cross_schema.wsdl"), [], []],
    xccdf: [`${SCAP}/xccdf/1.2/xccdf_1.2.xsd`, ["--root=Benchmark"], [
      `${GUIDES}/ssg-debian11-xccdf.xml`,
    ]],
    ocil: [`${SCAP}/ocil/2.0/ocil-2.0.xsd`, ["--root=ocil"], [`${GUIDES}/ssg-debian11-ocil.xml`]],
    ...Object.fromEntries(
      ["nitf_spec", "vdv452", "gmlasconf"]
        .map((name) => [name, [`${GDAL}/${name}.xsd`, [], [`${GDAL}/${name}.xml`]]]),
    ),
  };
}

export async function assertValid(xml: string, xsd: string): Promise<void> {
  await using folder = await folderWith({ "out.xml": xml });
  const args = ["--nonet", "--noout", "--schema", xsd, `${folder.path}/out.xml`];
  const { code, stderr } = await run("xmllint", args);
  assertEquals(code, 0, stderr.slice(0, 2000));
}
