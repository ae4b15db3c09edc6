import { assertEquals } from "@std/assert";
import { inFolder, printed } from "./run.ts";

const each = (count: number, make: (n: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i + 1)).join("");
const PEOPLE = each(3, (n) => `<person id="p${n}"/>`);
const ITEMS = each(5, (n) => `<item id="${n}" weight="9"/>`);
const NONE = "00000000-0000-0000-0000-000000000000";

/** What a root holds, and then its IDs, its references and the paths of its issues. */
const CASES: Record<string, [string, number, number, ...string[]]> = {
  "an attribute refers": [`${PEOPLE}<pet owner="p2"/>`, 3, 1],
  "element text refers": [`${PEOPLE}<pet><owner> p2 </owner></pet>`, 3, 1],
  "a list refers": [`${PEOPLE}<team members="p1 p3"/><team members=""/>`, 3, 2],
  "a fragment refers, and a URL beside it does not": [
    `${PEOPLE}<a href="#p1"/><a href="https://example.org/#p9"/>`,
    3,
    1,
  ],
  "a prefixed name or a URL points outside the document": [
    `${PEOPLE}<a ref="p1"/><a xmlns:o="urn:o" ref="o:p9"/><a ref="https://example.org/p9"/>`,
    3,
    1,
  ],
  "words of a label are not links": [
    '<a id="red"/><a id="big"/><a id="old"/><b title="big old"/><b title="red car"/>',
    3,
    0,
  ],
  "names need not say anything": [
    `${
      each(3, (n) => `<stop n="S${n}"/>`)
    }<leg a="S1" b="S2"/><leg a="S2" b="S3"/><leg a="S1" b="S3"/>`,
    3,
    6,
  ],
  "words may be IDs": [
    '<job name="build" after="fetch lint"/><job name="fetch"/><job name="lint" after="fetch"/><job name="ship" after="build"/>',
    4,
    4,
  ],
  "any text may be an ID": [
    '<a id="čaj"/><a id="__proto__"/><a id="constructor"/><b to="__proto__"/><b to="čaj"/>',
    3,
    2,
  ],
  "an element may refer by the name that defines": [
    '<authors><author id="a1" name="A"/><author id="a2" name="B"/></authors>' +
    '<book><author id="a1"/></book><book><author id="a1"/><author id="a2"/></book>',
    2,
    3,
  ],
  "of two unique places, the one that is referred to is the ID": [
    `${each(3, (n) => `<p id="I${n}" handle="_h${n}"/>`)}<q link="_h1"/><q link="_h9"/>`,
    3,
    2,
    "/r/q[2]/@link",
  ],
  "an empty GUID is no reference": [`${PEOPLE}<pet owner="p1"/><pet owner="${NONE}"/>`, 3, 1],
  "numbers refer to the kind that their name gives": [
    `${each(2, (n) => `<role id="${n}"/>`)}${each(3, (n) => `<user id="${n}" roleId="${n}"/>`)}`,
    5,
    3,
    "/r/user[3]/@roleId",
  ],
  "a numbered parent is of its holder's kind": [
    `${ITEMS}<dir id="1" parent="0"/><dir id="2" parent="1"/><dir id="3" parent="2"/>`,
    8,
    2,
  ],
  "among many numbered kinds, a name still picks one": [
    each(30, (n) => `<t${n} id="1"/>`) +
    '<role id="1"/><role id="2"/><user roleId="2"/><user roleId="3"/>',
    32,
    2,
    "/r/user[2]/@roleId",
  ],
  "small numbers that overlap by chance are not links": [
    ITEMS + each(5, (n) => `<sale quantity="${n}"><rating>${6 - n}</rating></sale>`),
    5,
    0,
  ],
  "equal dates, truth values and words are not links": [
    each(
      4,
      (n) =>
        `<a on="2024-01-0${n}" size="${"SMLX"[n - 1]}"/><b at="2024-01-0${n}" size="${
          "SMLX"[n - 1]
        }"/>`,
    ),
    0,
    0,
  ],
  "a name that repeats its own ID is not a link": [
    each(3, (n) => `<p id="p${n}" title="p${n}"/>`),
    3,
    0,
  ],
  "lines that are numbered afresh have no duplicate IDs": [
    '<order><line id="1"/><line id="2"/></order><order><line id="1"/></order>',
    0,
    0,
  ],
  "one broken link of two is found": [
    `${PEOPLE}<pet owner="p1"/><pet owner="zz"/>`,
    3,
    2,
    "/r/pet[2]/@owner",
  ],
  "one broken link in a list is found": [
    `${PEOPLE}<team members="p1 p7 p2"/>`,
    3,
    3,
    "/r/team/@members",
  ],
  "a broken link is found where it is the only one": [
    `${PEOPLE}<pet ref="p7"/>`,
    3,
    1,
    "/r/pet/@ref",
  ],
  "a broken link is known by others of its name": [
    `${PEOPLE}<a link="p1"/><b link="p2"/><c link="gone"/>`,
    3,
    3,
    "/r/c/@link",
  ],
  "a lone broken link is known by the element that it names": [
    `${PEOPLE}<pet personRef="gone" typeRef="string"/>`,
    3,
    1,
    "/r/pet/@personRef",
  ],
  "mostly broken links are found if they look like IDs": [
    `${PEOPLE}<a to="p1"/><a to="p7"/><a to="p8"/>`,
    3,
    3,
    "/r/a[2]/@to",
    "/r/a[3]/@to",
  ],
  "a duplicate is found with no reference to it": ['<a id="x"/><a id="x"/>', 2, 0, "/r/a[2]/@id"],
  "a duplicate is found across element names": [
    `${PEOPLE}<pet id="p1" legs="4"/>`,
    4,
    0,
    "/r/pet/@id",
  ],
  "an extension's id is its own": [`${PEOPLE}<e:note xmlns:e="urn:e" id="p1" by="me"/>`, 4, 0],
};

Deno.test("links are found from the data", async (t) => {
  const cases = Object.entries(CASES);
  const files = Object.fromEntries(cases.map(([, [xml]], i) => [`c${i}.xml`, `<r>${xml}</r>`]));
  const { stdout } = await inFolder(files, (run) => run("check", "--json", ...Object.keys(files)));
  const reports = stdout.trimEnd().split("\n").map((line) => JSON.parse(line));
  for (const [i, [name, [, ...expected]]] of cases.entries()) {
    await t.step(name, () => {
      const { ids, references, issues } = reports[i];
      assertEquals(
        [ids, references, ...issues.map(({ path }: { path: string }) => path)],
        expected,
      );
    });
  }
});

Deno.test("--id, --ref and --no-links replace what is found", async () => {
  const xml = `<r>${PEOPLE}<pet owner="p1" tag="1"/><pet tag="2"/><vet sees="2"/></r>`;
  const found = async (...flags: string[]) =>
    (await printed(["check", "-", ...flags], xml)).split("\n  ").slice(1).join(", ").trim();
  assertEquals(await found(), "3 IDs (person/@id), 1 reference (pet/@owner)");
  assertEquals(
    await found("--id", "tag", "--ref", "vet/@sees"),
    "2 IDs (pet/@tag), 1 reference (vet/@sees)",
  );
  assertEquals(
    await found("--id", "@id,pet@tag", "--ref", "sees", "--ref", "owner"),
    "5 IDs (3 in person/@id, 2 in pet/@tag), 2 references (1 in pet/@owner, 1 in vet/@sees)",
  );
  assertEquals(await found("--no-links"), "no IDs, no references");
});
