// Faults that neither side has, and that git would let through.

import { assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { merge } from "@graft/xml/merge";
import { resolved } from "./content.ts";
import { assertBothArrive, clean, codes, DI, edits, FAMILY, type Versions } from "./merged.ts";
import { MODELS } from "./paths_property.ts";

const LINK_TO_DI = ['name="Bo"', 'name="Bo" spouse="m4"'];

Deno.test("a link to what the other side removed is a conflict that names and marks both places", () => {
  const versions = edits(FAMILY, [DI, ""], LINK_TO_DI);
  const { text, conflicts } = merge(...versions);
  assertEquals(conflicts, [{
    code: "dangling-reference",
    message: 'Cannot merge the link "m4" of the member "Bo" at /family/member/member/@spouse ' +
      '(line 3 of theirs): ours removed the member "Di" at /family/member[3] (line 6 of base)',
    path: "/family/member/member/@spouse",
    base: undefined,
    ours: undefined,
    theirs: "m4",
  }]);
  assertEquals([resolved(text, "ours"), resolved(text, "theirs")], versions.slice(1));
});

Deno.test("prefer never makes a broken link", () => {
  for (const prefer of ["ours", "theirs"] as const) {
    assertEquals(merge(...edits(FAMILY, [DI, ""], LINK_TO_DI), { prefer }).conflicts.length, 1);
  }
  // The loser's element goes, and its link must not be left to find the winner's.
  const clash = edits(FAMILY, [DI, `${DI}<member id="m5" name="Ed"/>`], [
    ...[DI, `${DI}<member id="m5" name="Flo"/>`],
    ...['name="Bo"', 'name="Bo" spouse="m5"'],
  ]);
  assertEquals(merge(...clash, { prefer: "ours" }).conflicts[0].code, "dangling-reference");
});

Deno.test("a link to what the other side renamed is a conflict, however it is spelled", () => {
  assertEquals(codes(edits(FAMILY, ['"m4"', '"di"'], LINK_TO_DI)), ["dangling-reference"]);
  const svg = '<svg><g id="a"/><g id="b"/><g id="c"/><use href="#a"/></svg>';
  for (
    const link of [
      '<use href="#b"/>',
      '<rect style="fill:url(#b)"/>',
      '<set refs="a b c"/>',
      "<gRef>b</gRef>",
    ]
  ) {
    assertEquals(codes(edits(svg, ['<g id="b"/>', ""], ["</svg>", `${link}</svg>`])), [
      "dangling-reference",
    ]);
  }
});

Deno.test("a new value that spells the name of just what the other side removed is in doubt", () => {
  const cases = [
    [
      '<color name="a">#f00</color>',
      '<color name="b">#0f0</color>',
      '<color name="c">@color/b</color>',
    ],
    ['<View id="@+id/a"/>', '<View id="@+id/b"/>', '<View below="@id/b"/>'],
    ['<target name="a"/>', '<target name="b"/>', '<target name="c" depends="a, b"/>'],
    ['<p id="1"/><p id="2" father="1"/>', '<p id="3"/>', '<p id="4" father="3"/>'],
  ];
  for (const [kept, removed, added] of cases) {
    const versions = edits(`<r>${kept}${removed}</r>`, [removed, ""], ["</r>", `${added}</r>`]);
    assertEquals(codes(versions), ["dangling-reference"], added);
  }
  // The other values in these places show that they are no links.
  assertBothArrive('<r><s name="a">Yes</s><s name="ok">OK</s></r>', ['<s name="ok">OK</s>', ""], [
    "<r>",
    '<r><s name="c">ok</s>',
  ]);
  assertBothArrive('<r><p id="1" age="40"/><p id="3"/></r>', ['<p id="3"/>', ""], [
    "<r>",
    '<r><p id="4" age="3"/>',
  ]);
});

Deno.test("a link to a serial number that the other side gave to another element is a conflict", () => {
  const people = (...all: string[]) =>
    `<r>${
      all.map((one, i) => `<p id="i${i + 1}"><n>${one.replace(" ", "</n><c>")}</c></p>`).join("")
    }</r>`;
  const base = people("Ann Oslo", "Bo Rome");
  const linked = base.replace("<r>", '<r homeRef="i1">');
  assertEquals(codes([base, people("Cy Oslo", "Ann Bern", "Bo Bern"), linked]), [
    "dangling-reference",
  ]);
});

Deno.test("an ID that each side gives to another element is a conflict, in any parent", () => {
  const ours = [DI, `${DI}  <member id="m5" name="Ed"/>\n`];
  assertEquals(codes(edits(FAMILY, ours, ['"Bo"/>', '"Bo"><member id="m5"/></member>'])), [
    "duplicate-id",
  ]);
  assertEquals(codes(edits(FAMILY, ours, ['"m2"', '"m5"'])), ["duplicate-id"]);
});

Deno.test("IDs that start afresh in each page clash only within one", () => {
  const page = (name: string) =>
    `<page name="${name}"><g><c id="1"/><c id="2" parent="1"/></g><h/></page>`;
  const base = `<doc>${page("a")}${page("b")}</doc>`;
  const added = ['"a"><g>', '"a"><g><c id="3" v="o"/>'];
  assertBothArrive(base, added, ['"b"><g>', '"b"><g><c id="3" v="t"/>']);
  assertEquals(codes(edits(base, added, ["</g>", '<c id="3" v="t"/></g>'])), ["duplicate-id"]);
});

Deno.test("a fault that a side already has is no conflict", () => {
  assertBothArrive(FAMILY, ['"m1" name', '"m9" name'], ['"Di"', '"Dee"']);
  assertBothArrive(FAMILY, ['"m4"', '"m2"'], ['"Cy"', '"Cyd"']);
});

const EMF = `<library>
  <books title="A"/>
  <books title="B"/>
  <loans reader="ann" book="//@books.1"/>
</library>`;
const XSTREAM = EMF.replace(' book="//@books.1"/>', '><book reference="../../books[2]"/></loans>');
const inserted = (
  title: string,
) => ['  <books title="A"/>', `  <books title="${title}"/>\n  <books title="A"/>`];

for (const [form, base, step] of [["EMF", EMF, ".1"], ["XStream", XSTREAM, "[2]"]] as const) {
  const next = (steps: number) => [step, step.replace(/\d/, (digit) => `${+digit + steps}`)];
  const both = edits(base, [...inserted("O"), ...next(1)], [...inserted("T"), ...next(1)]);

  Deno.test(`${form}: a path that only one side had to spell anew merges`, () => {
    assertBothArrive(base, ['"ann"', '"ann" due="May"'], [...inserted("T"), ...next(1)]);
  });

  Deno.test(`${form}: a path that would lead to another element is a conflict`, () => {
    assertEquals(codes(both), ["misdirected-path"]);
    const { text } = merge(...both);
    assertEquals([resolved(text, "ours"), resolved(text, "theirs")], both.slice(1));
  });

  Deno.test(`${form}: with a model, that path is spelled again`, () => {
    const text = clean(both, { model: MODELS[form] });
    assertEquals(text, edits(base, [...inserted("O"), ...inserted("T"), ...next(2)], [])[1]);
    const { books, loans } = x.deserialize(MODELS[form], text);
    assertStrictEquals(loans[0].book, books[3]);
  });
}

const user = x.model("user", {
  login: x.attribute("login", x.id()),
  mail: x.element("mail", x.string()).optional(),
  tags: x.elements("tag", x.string()),
});
const team = x.model("team", {
  lead: x.attribute("n", x.ref(user)).optional(),
  users: x.elements(user),
});
const TEAM = '<team><user login="1"/><user login="2"/></team>';

Deno.test("a model shows the links that the data does not", () => {
  const versions = edits(TEAM, ['<user login="2"/>', ""], ["<team>", '<team n="2">']);
  assertEquals(codes(versions), []);
  assertEquals(codes(versions, { model: team }), ["dangling-reference"]);
});

Deno.test("a model says which elements may repeat", () => {
  const adding = (name: string): Versions => {
    const child = (text: string) => ['"1"/>', `"1"><${name}>${text}</${name}></user>`];
    return edits(TEAM, child("a"), child("b"));
  };
  assertEquals(codes(adding("tag")), ["duplicate-key"]);
  assertEquals(codes(adding("tag"), { model: team }), []);
  assertEquals(codes(adding("mail"), { model: team }), ["duplicate-key"]);
});

Deno.test("a result that the model refuses, though it takes both sides, is a conflict", () => {
  class Pay {
    card?: string;
    cash?: string;

    afterRead() {
      if (this.card && this.cash) throw new Error("paid twice");
    }
  }
  const pay = x.model("pay", Pay, {
    card: x.element("card", x.string()).optional(),
    cash: x.element("cash", x.string()).optional(),
  });
  const versions: Versions = ["<pay/>", "<pay><card>1</card></pay>", "<pay><cash>2</cash></pay>"];
  assertEquals(codes(versions, { model: pay }), ["invalid-result"]);
  assertEquals(resolved(merge(...versions, { model: pay }).text, "theirs"), `${versions[2]}\n`);
});
