// `graft get` beside `xmllint --xpath`, from Debian's libxml2-utils, on the real files.

import { assert, assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { graft } from "../cli/run.ts";
import { documentsIn } from "../edit/origins/real_files.ts";
import { run } from "./runtime/programs.ts";
import { dataPath } from "./shared_data.ts";

/** They mean the same in XPath 1.0 and 3.1. Neither fixes the order of an element's attributes. */
const ANY_FILE = [
  "/*",
  "/node()",
  "//*[not(*)]",
  "//text()[normalize-space()]",
  "//comment()",
  "//processing-instruction()",
  "//*[count(@*) = 1]/@*",
  "//*[@id or @name][last()]",
  "//*[2]/preceding-sibling::node()[1]",
  "(//*)[last()]/ancestor-or-self::*",
  "//*[namespace-uri() != namespace-uri(..)]",
  "//@*[contains(., '.')]/..",
  "/*/*[1]/following::*[position() mod 7 = 0]",
];
/** Of more matches than this, an even spread is compared. */
const MOST_COMPARED = 40;
const PARTING = "␞";

/** Some paths to elements and attributes: as one types it, and with its URIs. */
function pathsIn(path: string): [typed: string, spelled: string][] {
  const { root } = x.parseTree(Deno.readFileSync(path));
  const paths = new Map<string, string>();
  const visit = ({ name, attributes, children }: x.XmlElement, typed: string, spelled: string) => {
    const isKnown =
      (root.attributes[name.prefix ? `xmlns:${name.prefix}` : "xmlns"] ?? "") === (name.uri ?? "");
    typed += `/${isKnown ? name.raw : `Q{${name.uri ?? ""}}${name.local}`}`;
    spelled += `/*[local-name() = '${name.local}' and namespace-uri() = '${name.uri ?? ""}']`;
    paths.set(typed, spelled);
    const attribute = Object.keys(attributes).findLast((key) => !key.startsWith("xmlns"));
    if (attribute) paths.set(`${typed}/@${attribute}`, `${spelled}/@*[name() = '${attribute}']`);
    for (const child of children) if (child.type === "element") visit(child, typed, spelled);
  };
  visit(root, "", "");
  return [...paths].filter((_, i) => i % Math.ceil(paths.size / 8) === 0);
}

Deno.test("graft get finds what xmllint finds, with the same text and in the same order", async () => {
  let compared = 0;
  for (const path of documentsIn(dataPath("files"))) {
    for (const [typed, spelled] of [...ANY_FILE.map((one) => [one, one]), ...pathsIn(path)]) {
      const { stdout } = await graft(["get", path, typed, "--json"]);
      const values: string[] = JSON.parse(stdout).map(({ value }: { value: string }) => value);
      const chosen = [...values.keys()].filter((i) =>
        i % Math.ceil(values.length / MOST_COMPARED) === 0
      );
      const parts = [`count(${spelled})`, ...chosen.map((i) => `(${spelled})[${i + 1}]`), "''"];
      const xpath = `concat(${parts.join(`, '${PARTING}', `)})`;
      const found = await run(["xmllint", "--nonet", "--nocdata", "--xpath", xpath, path]);
      assertEquals(
        [`${values.length}`, ...chosen.map((i) => values[i])],
        found.split(PARTING).slice(0, -1),
        `${typed} in ${path}`,
      );
      compared += chosen.length;
    }
  }
  assert(compared > 3000, `only ${compared} matches were compared`);
});
