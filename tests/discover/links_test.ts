import { assertEquals } from "@std/assert";
import { inFolder, printed } from "../cli/run.ts";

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
  "a feed's link that repeats its GUID is a string": [
    each(3, (n) => `<item><link>http://e.org/${n}</link><guid>http://e.org/${n}</guid></item>`),
    3,
    0,
  ],
  "a title that its own record repeats is a string": [
    each(4, (n) => `<entry><title>Post${n}</title><link title="Post${n}" rel="self"/></entry>`),
    0,
    0,
  ],
  "keywords that two attributes share are strings": [
    '<a w="fill_all" h="wrap_all"/><b w="fill_all" h="wrap_all"/><b w="0dp" h="fill_all"/>',
    0,
    0,
  ],
  "IDs may start afresh on each page": [
    each(2, () => '<page><c id="0"/><c id="1" parent="0"/></page>'),
    4,
    2,
  ],
  "an ID on another page is not found": [
    '<page><c id="0"/><c id="1" parent="0"/><c id="2" parent="1"/><c id="7" parent="1"/></page>' +
    '<page><c id="0"/><c id="1" parent="0"/><c id="2" parent="1"/><c id="3" parent="7"/></page>',
    8,
    6,
    "/r/page[2]/c[4]/@parent",
  ],
  "a duplicate within one page is found": [
    each(2, (n) => `<page><c id="0"/><c id="1" parent="0"/><c id="${n}" parent="1"/></page>`),
    6,
    4,
    "/r/page/c[3]/@id",
  ],
  "one duplicate in another group does not make a scope": [
    '<g><c id="c1"/><c id="c2" next="c1"/></g><g><c id="c3"/><c id="c2" next="c3"/></g>',
    4,
    2,
    "/r/g[2]/c[2]/@id",
  ],
  "one local name in two namespaces is two places": [
    '<b xmlns:b="urn:b"><b:id t="guid">f00d1</b:id></b><g xmlns:c="urn:c"><c:c><c:id>USD</c:id><n/></c:c>' +
    each(2, () => "<a><c><c:id>USD</c:id></c></a>") + "</g>",
    2,
    2,
  ],
  "url(#id) refers, and a colour beside it does not": [
    '<g id="a"/><rect fill="url(#a)"/><rect fill="url(#gone)"/><rect fill="red"/>',
    1,
    2,
    "/r/rect[2]/@fill",
  ],
  "url(#id) is found among other text, but not in prose or escaped markup": [
    `<g id="a"/><p style="fill:url(#a); stroke: url('#gone')"/><t>Write url(#x) here</t>` +
    '<u>&lt;p style="fill:url(#own)"/></u>',
    1,
    2,
    "/r/p/@style",
  ],
  "a fragment dangles where there are no IDs": ['<a resource="#p1"/>', 0, 1, "/r/a/@resource"],
  "colours, channels and numbers with a # are no fragments": [
    '<a fill="#fff" src="#c0ffee" channel="#general" ref="#12"/>',
    0,
    0,
  ],
  "paths by element names refer": [
    '<s><sec/><sec/></s><t><u reference="../../s/sec[2]"/><u reference="/r/s/sec"/></t>',
    0,
    2,
  ],
  "a path by element names dangles": [
    '<s><sec/></s><t><u reference="../../s/sec[9]"/></t>',
    0,
    1,
    "/r/t/u/@reference",
  ],
  "paths by features refer, also in a list and by name": [
    '<b name="B"><f name="t"/></b><b/><c to="//@b.0/@f.0 //@b.1" type="#//B/t"/>',
    0,
    3,
  ],
  "a path by features dangles": ['<b/><c to="//@b.3"/>', 0, 1, "/r/c/@to"],
  "a path by name dangles": ['<b name="B"/><c type="#//C"/>', 0, 1, "/r/c/@type"],
  "queries, folders and routes are no paths": [
    '<a select="//@id" dir="../lib" up=".." ref="../src" href="#/home" at="/" url="//e.org/a"/>',
    0,
    0,
  ],
  "one place may refer to kinds whose IDs overlap": [
    each(3, (n) => `<cat name="cat${n}"/><dog name="dog${n}"/>`) +
    '<cat name="x"/><dog name="x"/>' + each(3, (n) => `<vet ref="cat${n}"/>`) + '<vet ref="dog1"/>',
    8,
    4,
  ],
  "a keyword among references by word is no fault": [
    '<unit id="mole"/><unit id="gram"/><q in="mole"/><q in="gram"/><q in="dimensionless"/>',
    2,
    2,
  ],
  "a prefix may name the kind that is referred to": [
    '<s name="yes"/><s name="no"/><c name="red"/><i>@s/yes</i><i>@s/no</i><i>@s/red2</i><i>plain</i>',
    3,
    3,
    "/r/i[3]",
  ],
  "a star in place of an ID is no duplicate": ['<a id="*"/><b id="*"/>', 2, 0],
  "words that recur only on other kinds of element are no duplicates": [
    each(26, (n) => `<dir id="${"d".repeat(n)}" n="1"/>`) +
    '<set id="d" v="1"/><get id="dd" v="1"/>',
    28,
    0,
  ],
  "a code from an outside list is no reference": [
    '<line id="9"/><line id="A7"/><code agencyID="9">x</code><code agencyID="113">y</code>',
    2,
    0,
  ],
  "a generic attribute goes by its element's name": [
    each(
      3,
      (n) =>
        `<style id="Heading${n}Char"><next val="Heading1Char"/><stamp val="00AA1D8D"/></style>`,
    ) +
    '<num id="1"/><num id="2"/><use><numId val="2"/></use>',
    5,
    4,
  ],
  "two tables with the same keys or languages do not refer to each other": [
    ["major", "minor"].map((name) =>
      `<${name}>${
        ["Jpan", "Hang", "Arab", "Thai", "Grek"].map((script) =>
          `<font script="${script}" face="F"/>`
        ).join("")
      }</${name}>`
    ).join("") +
    ["de", "fr", "it", "nl", "sv"].map((lang) =>
      `<name xml:lang="${lang}"/><p xml:lang="${lang}"/><p xml:lang="${lang}"/>`
    ).join(""),
    0,
    0,
  ],
  "many numbers that all hit sparse IDs refer, whatever their name": [
    each(
      40,
      (n) => `<a id="${n * n + 100}"/><b with="${(41 - n) ** 2 + 100}" width="${n + 100}"/>`,
    ) +
    '<b with="7"/>',
    40,
    41,
    "/r/b[41]/@with",
  ],
  "round numbers that overlap are not links": [
    each(40, (n) => `<a id="${n * 10}"/><b price="${410 - n * 10}"/>`),
    40,
    0,
  ],
  "a slip in a lone reference by name is found": [
    '<joint name="slider" a="1"/><joint name="hinge" a="1"/><motor joint="silder"/>',
    2,
    1,
    "/r/motor/@joint",
  ],
  "a slip is found among references that may also be keywords": [
    ["north", "south", "east", "west", "upper"].map((name) => `<box name="${name}" a="1"/>`).join(
      "",
    ) +
    ["north", "south", "east", "west", "uppre"].map((name) => `<tab>${name}</tab>`).join(""),
    5,
    5,
    "/r/tab[5]",
  ],
  "a label, a plural and the next number are no slips": [
    '<item id="save-all"/><item id="panel1"/><b title="Save-all" kind="panel2"/><c of="save-alls"/>',
    2,
    0,
  ],
  "an element that is called a reference refers by the name that defines": [
    '<def name="a"><ref name="b"/><ref name="c"/></def><def name="b"><ref name="a"/><ref name="b"/></def>' +
    '<def name="c"><ref name="gone"/></def>',
    3,
    5,
    "/r/def[3]/ref/@name",
  ],
  "an element that is called after an earlier one refers to it by the same ID": [
    '<list><score-part id="P1"><name/></score-part></list><part id="P1"><bar/><bar/></part>',
    1,
    1,
  ],
  "a number that repeats inside the kind that has it is no duplicate": [
    each(
      8,
      (n) => `<task id="${n}"><on id="${n}" a="x"/><on id="${n < 8 ? n + 8 : 3}" a="x"/></task>`,
    ),
    24,
    0,
  ],
  "two aspects of one thing share its ID, but two events among others do not": [
    '<p><score-instrument id="I1" a="1"/><midi-instrument id="I1" b="1"/></p>' +
    '<q><startEvent key="e1" a="1"/><step key="s1" to="e1"/><endEvent key="e1" b="1"/></q>',
    5,
    1,
    "/r/q/endEvent/@key",
  ],
  "xml:id never starts afresh": [
    each(2, () => '<page><c xml:id="a"/><c xml:id="b" parent="a"/></page>') +
    each(8, (n) => `<page><c xml:id="c${n}"/></page>`),
    12,
    2,
    "/r/page[2]/c/@xml:id",
    "/r/page[2]/c[2]/@xml:id",
  ],
  "flags, times and an element's own numbers are not links": [
    '<task id="1"><autolink>1</autolink><levelTasks>1</levelTasks></task>' +
    each(9, (n) => `<clip begin="0:0${n - 1}:10.5" end="0:0${n}:10.5"/>`) +
    each(5, (n) => `<octave number="${n}">${7 - n}</octave>`),
    1,
    0,
  ],
  "a name that repeats its element's own ID is no link, though other names are": [
    each(3, (n) => `<paint id="c${n}" name="c${n}"/><effect id="fx${n}" name="c${n}"/>`),
    6,
    3,
  ],
  "a fragment is a link even where its element spells the same word again": [
    each(3, (n) => `<paint id="Tint_${n}"/><use symbol="Tint_${n}" target="#Tint_${n}"/>`) +
    '<use symbol="Map-Paint" target="#Map-Paint"/>',
    3,
    8,
    "/r/use[4]/@symbol",
    "/r/use[4]/@target",
  ],
  "a built-in type among those that the file defines is no fault": [
    each(6, (n) => `<vector id="v${n}f"/><field type="v${n}f"/>`) + '<field type="uint128"/>',
    6,
    6,
  ],
  "an ID of the same look that is missing from that place is one": [
    each(6, (n) => `<vector id="v${n}f"/><field type="v${n}f"/>`) + '<field type="v7f"/>',
    6,
    7,
    "/r/field[7]/@type",
  ],
  "one value that repeats its own record's ID makes no link of its place": [
    "<profile><id>riscv64</id><os><arch>riscv64</arch></os></profile>" +
    "<profile><id>mac</id><os><arch>aarch64</arch></os></profile>",
    2,
    0,
  ],
  "a slot in a template is no fault": [`${PEOPLE}<a ref="p1"/><a ref="\${who}"/>`, 3, 1],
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
