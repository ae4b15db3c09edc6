// Changes that merge.

import { assertEquals } from "@std/assert";
import { merge } from "@graft/xml/merge";
import { assertBothArrive, BO, clean, DI, edits, FAMILY } from "./merged.ts";

Deno.test("changes to different attributes merge, even on one line", () => {
  assertBothArrive('<a x="1" y="2" z="3"/>', ['x="1"', 'x="7"'], ['y="2"', 'y="8"', ' z="3"', ""]);
  assertBothArrive(FAMILY, ['name="Bo"', 'name="Bob"'], ['id="m2"', 'id="m2" born="1980"']);
});

Deno.test("two additions at one place both stay, ours first", () => {
  const added = (id: string) => ["</family>", `  <member id="${id}"/>\n</family>`];
  assertBothArrive(FAMILY, added("o"), added("t"));
  // That holds too where one of them takes the place of a removed element.
  assertBothArrive(FAMILY, added("o"), [DI, "", ...added("t")]);
  assertBothArrive(FAMILY, [DI, "", ...added("o")], added("t"));
  assertEquals(clean(["<r/>", "<r><a/></r>", "<r><b/></r>"]), "<r><a/><b/></r>");
  assertEquals(
    clean(["<items/>", "<items><item>a</item></items>", "<items><item>b</item></items>"]),
    "<items><item>a</item><item>b</item></items>",
  );
});

Deno.test("the same change on both sides counts once", () => {
  const same = ['name="Bo"', 'name="Bob"', DI, '  <!-- New -->\n  <member id="m5"/>\n'];
  const versions = edits(FAMILY, same, [...same, 'name="Cy"', 'name="Cyd"']);
  assertEquals(clean(versions), versions[2]);
  const list = "<l><i>a</i><i>b</i></l>";
  assertEquals(
    clean(edits(list, ["</l>", "<i>c</i></l>"], ["</l>", "<i>x</i><i>c</i><i>y</i></l>"])),
    "<l><i>a</i><i>b</i><i>x</i><i>c</i><i>y</i></l>",
  );
});

Deno.test("a separator that each side adds with its own item stays twice", () => {
  const added = (name: string) => ["</menu>", `<sep/><item name="${name}"/></menu>`];
  assertBothArrive('<menu><item name="a"/><sep/><item name="b"/></menu>', added("o"), added("t"));
});

Deno.test("a move merges with an edit, and is indented for its new place", () => {
  const moved = [BO, "", DI, `${DI}  <member id="m2" name="Bo"/>\n`];
  const text = clean(edits(FAMILY, ['name="Bo"', 'name="Bob"'], moved));
  assertEquals(text, edits(FAMILY, [...moved, 'name="Bo"', 'name="Bob"'], [])[1]);
});

Deno.test("an element that was moved out of a removed one still takes its edit", () => {
  const ann = `  <member id="m1" name="Ann">\n${BO}  </member>\n`;
  assertBothArrive(FAMILY, [ann, BO.slice(2), ' spouse="m1"', ""], ['name="Bo"', 'name="Bob"']);
});

Deno.test("a sorted list takes the other side's edits, additions and removals", () => {
  const list = (names: string) =>
    `<l>${[...names].map((name) => `<s name="${name}"/>`).join("")}</l>`;
  assertEquals(clean([list("dcba"), list("abcd"), list("dba")]), list("abd"));
  assertEquals(clean([list("abcdef"), list("bacdef"), list("abcdfe")]), list("bacdfe"));
  assertEquals(clean([list("abc"), list("cbax"), list("cbay")]), list("cbaxy"));
});

Deno.test("items are matched by an attribute or a child that is unique among them", () => {
  const project = '<Group><Compile Include="a.cs"/><Compile Include="b.cs"/></Group>';
  assertEquals(
    clean([
      project,
      '<Group><Compile Include="b.cs" Pack="1"/><Compile Include="a.cs"/></Group>',
      '<Group><Compile Include="a.cs"/><Compile Include="b.cs" Link="x"/></Group>',
    ]),
    '<Group><Compile Include="b.cs" Link="x" Pack="1"/><Compile Include="a.cs"/></Group>',
  );
  const one = (name: string, rest: string) =>
    `<dependency><groupId>g</groupId><artifactId>${name}</artifactId>${rest}</dependency>`;
  const pom = (...all: string[]) => `<dependencies>${all.join("")}</dependencies>`;
  assertEquals(
    clean([
      pom(one("a", "<v>1</v>"), one("b", "<v>1</v>")),
      pom(one("b", "<v>2</v>"), one("a", "<v>3</v>")),
      pom(one("a", "<v>1</v><scope>test</scope>"), one("b", "<v>1</v>")),
    ]),
    pom(one("b", "<v>2</v>"), one("a", "<v>3</v><scope>test</scope>")),
  );
});

Deno.test("keys say what identifies an element", () => {
  const shop = '<shop><p shelf="A" sku="1"/><p shelf="B" sku="2"/></shop>';
  const swapped = '<shop><p shelf="B" sku="1"/><p shelf="A" sku="2"/></shop>';
  const priced = shop.replace('sku="1"', 'sku="1" price="5"');
  assertEquals(
    clean([shop, swapped, priced], { keys: ["@sku"] }),
    '<shop><p shelf="B" sku="1" price="5"/><p shelf="A" sku="2"/></shop>',
  );
});

Deno.test("two people can edit the two parts of one name", () => {
  const name = (first: string) => `<name><first>${first}</first><surname>Lee</surname></name>`;
  const people = `<people><person id="p1">${name("Ann")}</person>` +
    `<person id="p2">${name("Bo")}${name("Bob")}</person></people>`;
  assertBothArrive(people, ["Ann", "Anne"], ["Lee", "Li"]);
});

Deno.test("values in a row of equal ones keep their places", () => {
  const row = (digits: string) =>
    `<row>${[...digits].map((digit) => `<c>${digit}</c>`).join("")}</row>`;
  assertEquals(clean([row("0000000"), row("0101000"), row("0000202")]), row("0101202"));
});

Deno.test("a key and the value after it stay together", () => {
  const plist = "<dict>\n\t<key>A</key>\n\t<true/>\n\t<key>B</key>\n\t<true/>\n</dict>";
  const added = (key: string) => ["</dict>", `\t<key>${key}</key>\n\t<true/>\n</dict>`];
  assertBothArrive(plist, added("C"), added("D"));
  assertBothArrive(plist, ["\t<key>A</key>\n\t<true/>\n", ""], [
    "B</key>\n\t<true/>",
    "B</key>\n\t<false/>",
  ]);
});

Deno.test("a group that both sides add holds the items of both", () => {
  const added = (id: string) => ["</db>", `<notes><note id="${id}"/></notes></db>`];
  assertEquals(
    clean(edits("<db><people/></db>", added("a"), added("b"))),
    '<db><people/><notes><note id="a"/><note id="b"/></notes></db>',
  );
});

Deno.test("comments and instructions are content, beside the root too", () => {
  const base = "<!-- 2025 -->\n<a>\n  <!-- one -->\n  <b/>\n</a>\n";
  assertBothArrive(base, ["one", "two"], ["2025", "2026", "</a>\n", "</a>\n<?done?>\n"]);
});

Deno.test("a new comment stays with its element when the other side adds one there", () => {
  const base = '<l>\n  <s name="a"/>\n  <s name="b"/>\n</l>';
  const inserted = ['  <s name="b"/>', '  <s name="x"/>\n  <s name="b"/>'];
  assertBothArrive(base, inserted, ['"a"/>', '"a"/> <!-- on a -->']);
  assertEquals(
    clean(edits(base, ['  <s name="b"/>', '  <!-- on b -->\n  <s name="b"/>'], inserted)),
    '<l>\n  <s name="a"/>\n  <s name="x"/>\n  <!-- on b -->\n  <s name="b"/>\n</l>',
  );
});

Deno.test("different stretches of mixed content merge", () => {
  assertBothArrive("<p>One <b>two</b> three</p>", ["One", "1"], ["three", "3", "two", "2"]);
  assertBothArrive("<p>One <b>two</b></p>", ["One ", "<i>One</i>, "], ["<b>", '<b c="1">']);
});

Deno.test("an unchanged side gives the bytes of the other", () => {
  const other = "\ufeff<a  b='2' >\r\n</a>";
  assertEquals(merge('<a b="1"/>', '<a b="1"/>', other).text, other);
  assertEquals(merge('<a b="1"/>', other, '<a b="1"/>').bytes, new TextEncoder().encode(other));
});

Deno.test("an edit follows a root that has been given a parent", () => {
  assertBothArrive(
    '<member id="m1" name="Ann"><member id="m2"/></member>',
    [
      '<member id="m1"',
      '<member id="m0" name="Eve"><member id="m1"',
      "</member>",
      "</member></member>",
    ],
    ['"Ann"', '"Ann" born="1950"'],
  );
});

Deno.test("a container with a new ID takes edits, since its children show what it was", () => {
  const base = '<r><process id="p"><task id="a"/><task id="b"/></process></r>';
  assertBothArrive(base, ['"p"', '"main"'], [
    '"a"',
    '"a" name="A"',
    "</process>",
    '<task id="c"/></process>',
  ]);
});

Deno.test("an edit follows an element that has been wrapped or unwrapped", () => {
  const [bare, wrapped] = ['<circle r="3"/>', '<g><circle r="3"/></g>'];
  assertBothArrive(`<svg>${bare}<rect/></svg>`, [bare, wrapped], ['"3"', '"4"']);
  assertBothArrive(`<svg>${wrapped}<rect/></svg>`, [wrapped, bare], ['"3"', '"4"']);
});

Deno.test("the first items of a list both stay, if their name says that they are items", () => {
  for (
    const item of ["<item>_</item>", '<PackageReference Include="_"/>', '<childref hlink="_"/>']
  ) {
    const [a, b] = ["a", "b"].map((value) => item.replace("_", value));
    assertEquals(clean(["<g></g>", `<g>${a}</g>`, `<g>${b}</g>`]), `<g>${a}${b}</g>`);
  }
});

Deno.test("the same edit counts once beside an insertion", () => {
  const list = (texts: string) =>
    `<ul>${[...texts].map((text) => `<li>${text}</li>`).join("")}</ul>`;
  assertEquals(clean([list("abc"), list("xbc"), list("xnbc")]), list("xnbc"));
});

Deno.test("hundreds of edits among look-alikes each arrive at their place", () => {
  for (const period of [1, 3]) {
    const list = (marks: Record<number, string>) => {
      const cells = Array.from({ length: 4000 }, (_, n) => {
        const [edited, removed, added] = [0, 4, 8].map((step) => marks[(n + 40 - step) % 40]);
        const cell = (mark = "") => `<c v="${n % period}${mark}"/>`;
        return removed ? "" : cell(edited) + (added ? cell(added) : "");
      });
      return `<l>${cells.join("")}</l>`;
    };
    assertEquals(clean([list({}), list({ 2: "o" }), list({ 22: "t" })]), list({ 2: "o", 22: "t" }));
  }
});
