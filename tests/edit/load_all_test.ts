// Files that refer to each other.

import { assertEquals, assertMatch, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { changedLines, lines } from "./edited.ts";
import { family, member, newMember } from "./family.ts";

const HOLM = lines`
  <family>
    <member id="ada" name="Ada" spouse="../berg/all.xml#ben" friends="cora">
      <!-- Moved north -->
      <member id="cora" name="Cora" friends="ada ../berg/all.xml#ben" eyes="grey"/>
      <member name="Eli"/>
    </member>
  </family>
`;
const BERG = lines`
  <family>
    <member id="ben" name="Ben" spouse="../holm/all.xml#ada"/>
    <member id="dag" name="Dag" friends="../holm/all.xml#cora"/>
  </family>
`;

function loadBoth(holm = HOLM, berg = BERG) {
  const files = x.loadAll(family, { "holm/all.xml": holm, "berg/all.xml": berg });
  return [files["holm/all.xml"], files["berg/all.xml"]];
}

Deno.test("two files are linked in one pass, and saved as they were", () => {
  const [holm, berg] = loadBoth();
  assertStrictEquals(holm.get(member, "ada")!.spouse, berg.get(member, "ben"));
  assertStrictEquals(berg.get(member, "ben")!.spouse, holm.get(member, "ada"));
  assertEquals(holm.get(member, "ben"), undefined);
  assertEquals([holm.save(), berg.save()], [HOLM, BERG]);
});

Deno.test("a member moves across, and only its lines and the links to it change", () => {
  for (const isCloned of [false, true]) {
    const [holm, berg] = loadBoth();
    if (isCloned) [holm.value, berg.value] = structuredClone([holm.value, berg.value]);
    berg.value.members.push(holm.value.members[0].children.shift()!);
    assertEquals(changedLines(HOLM, holm.save()), [
      '-  <member id="ada" name="Ada" spouse="../berg/all.xml#ben" friends="cora">',
      "-    <!-- Moved north -->",
      '-    <member id="cora" name="Cora" friends="ada ../berg/all.xml#ben" eyes="grey"/>',
      '+  <member id="ada" name="Ada" spouse="../berg/all.xml#ben" friends="../berg/all.xml#cora">',
    ]);
    assertEquals(changedLines(BERG, berg.save()), [
      '-  <member id="dag" name="Dag" friends="../holm/all.xml#cora"/>',
      '+  <member id="dag" name="Dag" friends="cora"/>',
      "+  <!-- Moved north -->",
      '+  <member id="cora" name="Cora" friends="../holm/all.xml#ada ben" eyes="grey"/>',
    ]);
    const [, again] = loadBoth(holm.save(), berg.save());
    assertEquals(again.get(member, "cora")!.friends!.map(({ name }) => name), ["Ada", "Ben"]);
  }
});

Deno.test("a link to an object without an ID gives it one in its own file", () => {
  const [holm, berg] = loadBoth();
  const eli = holm.value.members[0].children[1];
  berg.value.members[1].spouse = eli;
  const saved = berg.save();
  assertEquals(saved, BERG.replace('"Dag"', `$& spouse="../holm/all.xml#${berg.idOf(eli)}"`));
  assertEquals(holm.save(), HOLM.replace('name="Eli"', `id="${holm.idOf(eli)}" $&`));
});

Deno.test("a link to an object that a copy has replaced finds that copy", () => {
  const [holm, berg] = loadBoth();
  berg.value = { members: berg.value.members.map((one) => ({ ...one, name: `${one.name}!` })) };
  assertEquals([holm.save(), berg.save()], [HOLM, BERG.replace(/Ben|Dag/g, "$&!")]);
});

Deno.test("a bare ID is looked for in the other files, and stays bare while it is clear", () => {
  const a = '<family><member id="a" name="A" spouse="b"/></family>';
  const files = x.loadAll(family, { a, b: '<family><member id="b" name="B"/></family>' });
  assertStrictEquals(files.a.value.members[0].spouse, files.b.value.members[0]);
  files.b.value.members[0].id = "c";
  assertEquals(files.a.save(), a.replace('"b"', '"c"'));
  files.a.value.members.push(newMember("C", { id: "c" }));
  assertMatch(files.a.save(), /spouse="b#c"/);
});

Deno.test("what moves across takes the entities' text, and the layout and encoding of its new file", () => {
  const from = '<!DOCTYPE family [<!ENTITY e "é€">]>\n<family>\n  <member name="&e;">\n' +
    "    <z>&e;€<![CDATA[€]]></z>\n  </member>\n</family>";
  const head =
    '<?xml version="1.0" encoding="ISO-8859-1"?>\r\n<family>\r\n\t<member name="B"/>\r\n';
  const { a, b } = x.loadAll(family, { a: from, b: `${head}</family>` });
  b.value.members.push(a.value.members.pop()!);
  assertEquals(
    b.save(),
    `${head}\t<member name="é&#x20AC;">\r\n\t\t<z>é&#x20AC;&#x20AC;<![CDATA[]]>&#x20AC;<![CDATA[]]></z>` +
      "\r\n\t</member>\r\n</family>",
  );
});

Deno.test("a path into another file is worked out again", () => {
  const book = x.model("books", {});
  const shelf = x.model("shelf", {
    best: x.attribute("best", x.pathRef(book)).optional(),
    books: x.elements(book),
  });
  const files = x.loadAll(shelf, {
    a: '<shelf best="my%20b#//@books.0"/>',
    "my b": "<shelf><books/></shelf>",
  });
  assertStrictEquals(files.a.value.best, files["my b"].value.books[0]);
  files["my b"].value.books.unshift({});
  assertEquals(files.a.save(), '<shelf best="my%20b#//@books.1"/>');
});

Deno.test("issues name their file, and a file that was not given is not opened", () => {
  const error = assertThrows(() => x.loadAll(family, { "holm/all.xml": HOLM }), x.XmlError);
  assertEquals([error.issues[0].file, error.code], [
    "holm/all.xml",
    "dangling-reference",
  ]);
  assertMatch(error.message, /at \/family\/member\/@spouse in holm\/all.xml \(line 2, /);
  assertEquals(
    assertThrows(() => loadBoth(HOLM, "<family>"), x.XmlError).issues[0].file,
    "berg/all.xml",
  );

  const [holm, berg] = loadBoth();
  assertEquals(berg.positionOf(holm.value)!.file, "holm/all.xml");
  berg.value.members.push(holm.value.members[0].children[0]);
  const twice = assertThrows(() => holm.save(), x.XmlError);
  assertEquals([twice.code, twice.issues[0].file], ["contained-twice", "berg/all.xml"]);
  berg.value.members.length = 0;
  const dangling = assertThrows(() => berg.save(), x.XmlError);
  assertEquals([dangling.code, dangling.issues[0].file], ["dangling-reference", "holm/all.xml"]);
});

Deno.test("inputs that are not files by name are a mistake", () => {
  assertThrows(() => x.loadAll(family, [HOLM] as never), TypeError, "under its file's name");
  assertThrows(() => x.loadAll(family, { a: BERG, "./a": BERG }), TypeError, "they name one file");
  assertEquals(x.loadAll(family, {}), {});
});

Deno.test("a link is relative to the folder of its file, and one that cannot be is refused", () => {
  const one = (id: string) => `<family><member id="${id}" name=""/></family>`;
  const files = x.loadAll(family, { "x/y/a": one("a"), "x/100% b": one("b"), "../c": one("c") });
  const [a, b, c] = Object.values(files).map(({ value }) => value.members[0]);
  [a.spouse, b.spouse] = [b, c];
  assertMatch(files["x/y/a"].save(), /spouse="..\/100%25%20b#b"/);
  assertMatch(files["x/100% b"].save(), /spouse="..\/..\/c#c"/);
  c.spouse = a;
  assertEquals(assertThrows(() => files["../c"].save(), x.XmlError).code, "not-editable");
});
