// Needs Debian's libxml2-utils and gramps.

import * as x from "@graft/xml";
import { toXsd } from "@graft/xml/schema";
import { assertEquals, assertNotEquals, assertStringIncludes } from "@std/assert";
import { orderMessage, sampleOrder } from "../../examples/business_message.ts";
import { descendants } from "../../examples/edge.ts";
import { member, sampleFamily } from "../../examples/family.ts";
import { feed, readFeed, SAMPLE } from "../../examples/feed.ts";
import { answer } from "../../examples/fetch_client.ts";
import { database } from "../../examples/gramps.ts";
import { plist, writePlist } from "../../examples/plist.ts";
import { envelope, lookupRequest } from "../../examples/soap.ts";
import { toWorkbook, workbook } from "../../examples/spreadsheet.ts";
import { accounts } from "../../examples/sqlite.ts";
import { CASES } from "../schema/emit/cases.ts";
import { type AnyModel, folderWith, importModel, ROOT, run } from "../schema/modules.ts";

/** xmllint's exit code for a document that is well-formed but not valid. */
const INVALID = 3;

async function xmllint(model: AnyModel, xml: string) {
  const files = Object.fromEntries(toXsd(model).map(({ location, text }) => [location, text]));
  await using folder = await folderWith({ ...files, "a.xml": xml });
  return await run(
    "xmllint",
    ["--nonet", "--noout", "--schema", "schema.xsd", "a.xml"],
    folder.path,
  );
}

async function grampsOutput(): Promise<string> {
  const { stdout } = await run("dpkg", ["-L", "gramps"]);
  const file = await Deno.open(stdout.match(/^.*example\.gramps.*$/m)![0]);
  return x.serialize(database, await x.deserializeAsync(database, file.readable));
}

/** The example's model without the import that needs JSR, which only its demonstration uses. */
const library = await importModel(
  (await Deno.readTextFile(`${ROOT}/examples/std_xml.ts`)).replace(/^import .*"@std\/xml";$/m, ""),
);
const austen = { id: "austen", name: "Jane Austen" };
const user = { id: 1, name: "Ines", chat: null };

/** Each example's model, its output, and what comes before each kind of reference in it. */
const EXAMPLES: Record<string, [AnyModel, () => string | Promise<string>, ...string[]]> = {
  business_message: [orderMessage, () => x.serialize(orderMessage, sampleOrder)],
  edge: [
    descendants,
    () => x.serialize(descendants, { of: "A", list: [{ name: "B", generation: 1, parent: "A" }] }),
  ],
  family: [member, () => x.serialize(member, sampleFamily()), 'ReferenceID="'],
  feed: [feed, () => x.serialize(feed, readFeed(SAMPLE))],
  fetch_client: [answer, () => x.serialize(answer, { ok: false, code: 404, reason: "None" })],
  gramps: [
    database,
    grampsOutput,
    'home="',
    ..."father mother childref childof parentin eventref place placeref".split(" ")
      .map((name) => `<${name} hlink="`),
  ],
  plist: [plist, () => writePlist({ name: "Tea", sizes: [1, 2.5], sold: true })],
  soap: [envelope, () => lookupRequest("00731")],
  spreadsheet: [workbook, () => toWorkbook("Stock", [["Tea", 12]])],
  sqlite: [
    accounts,
    () => x.serialize(accounts, { roles: [{ id: 1, name: "A", description: "<", users: [user] }] }),
  ],
  std_xml: [
    library,
    () => x.serialize(library, { books: [{ title: "Emma", author: austen }], authors: [austen] }),
    'by="',
  ],
};

Deno.test("every example with a default export is tested under its emitted schema", () => {
  const names = [...Deno.readDirSync(`${ROOT}/examples`)].map(({ name }) => name)
    .filter((name) => name.endsWith(".ts"))
    .filter((name) => /^export default/m.test(Deno.readTextFileSync(`${ROOT}/examples/${name}`)));
  assertEquals(Object.keys(EXAMPLES).map((name) => `${name}.ts`), names.sort());
});

for (const [name, [model, write, ...references]] of Object.entries(EXAMPLES)) {
  Deno.test(`xmllint accepts the ${name} example's output, but not once it is broken`, async () => {
    const xml = await write();
    assertEquals(await xmllint(model, xml), { code: 0, stdout: "", stderr: "a.xml validates\n" });
    for (const start of references) {
      const broken = xml.replace(start, `${start}gone`);
      assertNotEquals(broken.length, xml.length, start);
      const { code, stderr } = await xmllint(model, broken);
      assertEquals(code, INVALID);
      assertStringIncludes(stderr, "No match found for key-sequence ['gone");
    }
    const stray = xml.replace(/<\/[^>]+>\s*$/, "<stray/>$&");
    assertEquals((await xmllint(model, stray)).code, INVALID);
  });
}

for (const [name, { model, valid, invalid }] of Object.entries(CASES)) {
  Deno.test(`for xmllint too, ${name}`, async () => {
    for (const xml of valid) {
      const { code, stderr } = await xmllint(model, x.serialize(model, x.deserialize(model, xml)));
      assertEquals(code, 0, stderr);
    }
    for (const xml of invalid) assertEquals((await xmllint(model, xml)).code, INVALID, xml);
  });
}
