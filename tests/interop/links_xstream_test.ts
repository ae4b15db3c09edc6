// Needs Debian's libxstream-java and default-jdk-headless.

import { assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { emptyFolder, run } from "./runtime/programs.ts";

type Person = { name: string; spouse?: Person; mother?: Person; children: Person[] };
const person: x.Model<Person> = x.model("person", {
  name: x.element("name", x.string()),
  spouse: x.element("spouse", () => person).optional(),
  mother: x.element("mother", () => person).optional(),
  children: x.elements(() => person, { wrapper: "children", keepEmpty: true }),
}, { shared: x.sharedByPath("reference") });

function xstream(argument: string): Promise<string> {
  const source = `${import.meta.dirname}/links_xstream/Family.java`;
  return run(["java", "-cp", "/usr/share/java/xstream.jar", source, argument]);
}

Deno.test("Graft reads XStream's cyclic family, and writes the same text", async () => {
  const relative = await xstream("relative");
  for (const xml of [relative, await xstream("absolute")]) {
    const agnes = x.deserialize(person, xml, { unknown: "error" });
    const [bela, cora] = agnes.children;
    assertEquals([bela.name, cora.name, cora.children[0].name], ["Bela", "Cora", "Mira"]);
    assertStrictEquals(agnes.spouse!.spouse, agnes);
    assertStrictEquals(agnes.spouse!.children[1], cora);
    assertStrictEquals(bela.mother, agnes);
    assertStrictEquals(cora.children[0].mother, cora);
    assertEquals(x.serialize(person, agnes, { declaration: false, indent: 2 }).trim(), relative);
  }
});

Deno.test("XStream reads the cyclic family that Graft writes", async () => {
  const ines: Person = { name: "Ines", children: [] };
  const otto: Person = { name: "Otto", spouse: ines, children: [] };
  ines.spouse = otto;
  for (const name of ["Dag", "Eva"]) ines.children.push({ name, mother: ines, children: [] });
  otto.children = ines.children.toReversed();

  await using folder = await emptyFolder();
  await Deno.writeTextFile(`${folder.path}/family.xml`, x.serialize(person, ines));
  assertEquals((await xstream(`${folder.path}/family.xml`)).trim().split("\n"), [
    "Ines: Otto - Dag Eva",
    "Otto: Ines - Eva Dag",
    "Dag: - Ines",
    "Eva: - Ines",
  ]);
});
