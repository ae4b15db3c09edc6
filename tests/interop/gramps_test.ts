// Needs Debian's gramps.

import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { database } from "../../examples/gramps.ts";
import { printing, runExample } from "../examples/run_example.ts";
import { emptyFolder, run } from "./runtime/programs.ts";

const [path] = (await run(["dpkg", "-L", "gramps"])).match(/^.*\/example\.gramps$/m)!;
const original = await Deno.readFile(path);

Deno.test("the Gramps example tree is read with all its people and links", () => {
  const { people, families, events, places } = x.deserialize(database, original);
  assertEquals({
    people: people.all.length,
    families: families.length,
    children: families.flatMap(({ children }) => children).length,
    fathers: families.filter(({ father }) => father).length,
    mothers: families.filter(({ mother }) => mother).length,
    eventLinks: [...people.all, ...families].flatMap(({ events }) => events).length,
    placeLinks: events.filter(({ place }) => place).length,
    enclosingPlaces: places.flatMap(({ within }) => within).length,
  }, {
    people: 2157,
    families: 762,
    children: 1377,
    fathers: 760,
    mothers: 689,
    eventLinks: 3443,
    placeLinks: 2094,
    enclosingPlaces: 1292,
  });

  // Gramps writes each family link from both ends.
  for (const family of families) {
    for (const child of family.children) assert(child.childOf.includes(family));
    for (const parent of [family.father, family.mother]) {
      if (parent) assert(parent.parentIn.includes(family));
    }
  }
  assertStrictEquals(events[0].place, places.find((p) => p.handle === "_08TJQCCFIX31BXPNXN")!);
});

Deno.test("the example prints the ancestors of the Gramps tree's home person", async () => {
  assertEquals(
    await runExample("gramps", ["--allow-read"], [path]),
    printing(`2157 people, 762 families, 3432 events, 1294 places
Lewis Anderson Garner Zieliński (born 1855-06-21, Great Falls)
  Robert W. Garner (born 1827-04-24, Aberdeen)
    Joseph Garner (born 1792, Steubenville)
    Lucy Edwards (born 1799-01-17, Jamestowna)
  Phoebe Emily Zieliński (born 1827-04-12, Bogalusa)
    George Шестаков (born 1784-09, Bogalusa)
    Phoebe Daniels (born Bogalusa)
`),
  );
});

const gramps = x.namespace("http://gramps-project.org/xml/1.7.1/");
const rest = x.rest();
const handle = x.attribute("handle", x.id());

/** Each element that it names is a model, with a `rest()` of its own. */
function nestedModel() {
  const person = x.model(gramps("person"), { handle, rest });
  const link = x.model(gramps("link"), { to: x.attribute("hlink", x.ref(person)), rest });
  const family = x.model(gramps("family"), {
    handle,
    father: x.element("father", link).optional(),
    mother: x.element("mother", link).optional(),
    children: x.elements("childref", link),
    rest,
  });
  return x.model(gramps("database"), {
    people: x.element(x.model(gramps("people"), { all: x.elements(person), rest })),
    families: x.element(x.model(gramps("families"), { all: x.elements(family), rest })),
    rest,
  });
}

/** What else stands on its wrappers and link elements is kept under `rest.inside`. */
function flatModel() {
  const hlink = { attribute: "hlink" };
  const person = x.model(gramps("person"), {
    handle,
    gender: x.element("gender", x.string()),
    events: x.elements("eventref", x.string(), hlink),
    rest,
  });
  const family = x.model(gramps("family"), {
    handle,
    father: x.element("father", x.ref(person), hlink).optional(),
    mother: x.element("mother", x.ref(person), hlink).optional(),
    children: x.elements("childref", x.ref(person), hlink),
    rest,
  });
  return x.model(gramps("database"), {
    people: x.elements(person, { wrapper: "people" }),
    families: x.elements(family, { wrapper: "families" }),
    rest,
  });
}

function copyThrough<T>(model: x.Model<T>, options: x.SerializeOptions): string {
  return x.serialize(model, x.deserialize(model, original), options);
}

/** A line for each element in document order, without layout and the order of attributes. */
function outline(xml: x.XmlInput): string[] {
  return x.findAll(x.parseTree(xml), () => true).map((element) => {
    const children = element.children.filter(({ type }) => type === "element").length;
    const content = children > 0 ? children : x.textOf(element);
    return JSON.stringify([element.name, Object.entries(element.attributes).sort(), content]);
  });
}

/** Stops at the first difference, because a diff of this many lines would take minutes. */
function assertSameLines(actual: string[], expected: string[]) {
  expected.forEach((line, i) => assertEquals(actual[i], line));
  assertEquals(actual.length, expected.length);
}

async function gedcomOf(xml: string | Uint8Array): Promise<string[]> {
  await using home = await emptyFolder();
  const [input, output] = [`${home.path}/in.gramps`, `${home.path}/out.ged`];
  await Deno.writeFile(input, typeof xml === "string" ? new TextEncoder().encode(xml) : xml);
  const settings = [`GRAMPSHOME=${home.path}`, "LC_ALL=C.UTF-8"];
  await run(["env", ...settings, "gramps", "-y", "-i", input, "-e", output]);
  const gedcom = await Deno.readTextFile(output);
  // The first of each is in the header: the time of the export, and the file's name.
  return gedcom.replace(/^1 DATE .*\r?\n2 TIME .*/m, "").replace(/^1 FILE .*/m, "").split("\n");
}

Deno.test("rest() keeps all that a model of people and families does not name", async (t) => {
  const expectedOutline = outline(original);
  const expectedGedcom = await gedcomOf(original);
  assertEquals(expectedGedcom.filter((line) => /^0 @.*@ INDI/.test(line)).length, 2157);

  const copies = {
    "nested models, compact": () => copyThrough(nestedModel(), {}),
    "wrapper and attribute fields, indented": () => copyThrough(flatModel(), { indent: 2 }),
  };
  for (const [name, makeCopy] of Object.entries(copies)) {
    await t.step(`${name}: every element is in place, and Gramps exports the same`, async () => {
      const copy = makeCopy();
      assertSameLines(outline(copy), expectedOutline);
      assertSameLines(await gedcomOf(copy), expectedGedcom);
    });
  }
});
