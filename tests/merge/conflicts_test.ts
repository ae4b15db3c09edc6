import { assertEquals, assertThrows } from "@std/assert";
import { XmlError } from "@graft/xml";
import { merge } from "@graft/xml/merge";
import { BO, codes, DI, edits, FAMILY, type Versions } from "./merged.ts";

Deno.test("two values for one thing get markers around their line, and all else is merged", () => {
  const versions = edits(FAMILY, ['"Bo"', '"Bob"', '"Di"', '"Dee"'], [
    '"Bo"',
    '"Beau" born="1980"',
    '"Cy"',
    '"Cyd"',
  ]);
  const { text, conflicts } = merge(...versions);
  assertEquals(
    text,
    `<family>
  <member id="m1" name="Ann">
<<<<<<< ours
    <member id="m2" name="Bob" born="1980"/>
=======
    <member id="m2" name="Beau" born="1980"/>
>>>>>>> theirs
  </member>
  <member id="m3" name="Cyd" spouse="m1"/>
  <member id="m4" name="Dee"/>
</family>
`,
  );
  assertEquals(conflicts, [{
    code: "different-values",
    message: 'Cannot merge the attribute "name" of the member "Bob": ours has "Bob" ' +
      '(line 3 of ours), and theirs has "Beau" (line 3 of theirs)',
    path: "/family/member/member/@name",
    base: "Bo",
    ours: "Bob",
    theirs: "Beau",
  }]);
});

Deno.test("markers have the line ends of ours, and lines of their own", () => {
  assertEquals(
    merge("<a>\r\n<b>1</b></a>", "<a>\r\n<b>2</b></a>", "<a>\n<b>3</b></a>").text,
    "<a>\r\n<<<<<<< ours\r\n<b>2</b></a>\r\n=======\r\n<b>3</b></a>\r\n>>>>>>> theirs\r\n",
  );
});

Deno.test("an edit of what the other side removed is a conflict", () => {
  assertEquals(merge(...edits(FAMILY, [DI, ""], ['"Di"', '"Dee"'])).conflicts, [{
    code: "edit-of-removed",
    message: 'Cannot merge the member "Dee": ours removed it (line 6 of base), ' +
      "and theirs changed it (line 6 of theirs)",
    path: "/family/member[3]",
    base: '<member id="m4" name="Di"/>',
    ours: undefined,
    theirs: '<member id="m4" name="Dee"/>',
  }]);
});

const inside = (id: string, child: string) => [`name="${id}"/>`, `name="${id}">${child}</member>`];
const list = (names: string) =>
  `<l>${[...names].map((name) => `<s name="${name}"/>`).join("")}</l>`;
const PLIST = "<dict><key>A</key><true/><key>B</key><string>x</string></dict>";
const STEPS = "<steps><step>a</step><step>b</step><step>c</step></steps>";

const CONFLICTS: Record<string, [Versions, ...codes: string[]]> = {
  "a value that one side removes and the other changes": [
    edits('<a x="1"/>', [' x="1"', ""], ['"1"', '"2"']),
    "different-values",
  ],
  "an addition to a removed element": [
    edits(FAMILY, [DI, ""], inside("Di", "<pet/>")),
    "edit-of-removed",
  ],
  "a move of a removed element": [
    edits(FAMILY, [BO, ""], [BO, "", ...inside("Di", BO)]),
    "edit-of-removed",
  ],
  "a move into a removed element": [
    edits(FAMILY, [DI, ""], [BO, "", ...inside("Di", BO)]),
    "edit-of-removed",
  ],
  "two moves into different elements": [
    edits(FAMILY, [BO, "", DI, DI + BO], [BO, "", ...inside("Di", BO)]),
    "different-moves",
  ],
  "two moves that make a cycle": [
    [
      '<r><e id="a"/><e id="b"/></r>',
      '<r><e id="a"><e id="b"/></e></r>',
      '<r><e id="b"><e id="a"/></e></r>',
    ],
    "different-moves",
  ],
  "two places for one item, of which one is a swap": [
    [list("abcd"), list("bacd"), list("bcda")],
    "different-moves",
  ],
  "two wrappers for one element": [
    edits(
      '<svg><circle r="3"/><rect/></svg>',
      ...["a", "b"].map((id) => ['<circle r="3"/>', `<g id="${id}"><circle r="3"/></g>`]) as [
        string[],
        string[],
      ],
    ),
    "different-moves",
  ],
  "one new key in a list that repeats another": [
    edits(list("aa"), ["</l>", '<s name="n">1</s></l>'], ["</l>", '<s name="n">2</s></l>']),
    "duplicate-key",
  ],
  "an edit of an item whose first value, unique by chance, went to another": [
    edits(
      '<l><t status="open" what="Milk"/><t status="done" what="Rent"/></l>',
      ['"done"', '"filed"', '"open"', '"done"'],
      ['"Rent"', '"Rent" by="Bo"'],
    ),
    "different-values",
  ],
  "two new roots": [
    ['<e id="a"/>', '<e id="o"><e id="a"/></e>', '<e id="t"><e id="a"/></e>'],
    "different-moves",
    "duplicate-key",
  ],
  "two orders that contradict each other": [
    [list("abc"), list("bac"), list("acb")],
    "different-moves",
  ],
  "two places for one item": [[list("abcde"), list("bcade"), list("bcdea")], "different-moves"],
  "two elements with one new key": [
    edits(list("ab"), ["</l>", '<s name="c">1</s></l>'], ["<l>", '<l><s name="c">2</s>']),
    "duplicate-key",
  ],
  "two elements with one new key in a child": [
    edits(PLIST, ["</dict>", "<key>C</key><true/></dict>"], [
      "</dict>",
      "<key>C</key><false/></dict>",
    ]),
    "duplicate-key",
  ],
  "a new key that the other side renamed an element to": [
    [list("ab"), list("ac"), list("ab").replace("<l>", '<l><s name="c">2</s>')],
    "duplicate-key",
  ],
  "two of what there is only one of": [
    edits("<d><a>x</a></d>", ["</d>", "<scope>test</scope></d>"], [
      "<d>",
      "<d><scope>runtime</scope>",
    ]),
    "duplicate-key",
  ],
  "two new types for the value of a key": [
    edits(PLIST, ["<true/>", "<false/>"], ["<true/>", "<integer>1</integer>"]),
    "different-values",
  ],
  "an edit of the value of a removed key": [
    edits(PLIST, ["<key>B</key><string>x</string>", ""], [">x<", ">y<"]),
    "edit-of-removed",
  ],
  "two texts for an item without a key": [
    edits(STEPS, [">b<", ">x<"], [">b<", ">y<"]),
    "different-values",
  ],
  "two texts for an item, beside the same new one": [
    edits(STEPS, [">b<", ">n</step><step>x<"], [">b<", ">n</step><step>y<"]),
    "different-values",
  ],
  "two texts for a comment": [edits("<a><!--1--></a>", ["1", "2"], ["1", "3"]), "different-values"],
  "two replacements of one item": [[list("abc"), list("axc"), list("ayc")], "different-values"],
  "an edit of an item that the other side replaced": [
    edits(
      '<g><Package Include="A" Version="1.0.0"/><Package Include="B" Version="2.0.0"/></g>',
      ['"A"', '"C"'],
      ['"1.0.0"', '"1.0.1"'],
    ),
    "different-values",
  ],
  "an edit of a link's element that now leads elsewhere": [
    edits(
      '<r><p id="a"/><p id="b"/><f><child ref="a"/></f><f><child ref="a"/><child ref="b"/></f></r>',
      ['<child ref="a"/>', '<child ref="b"/>'],
      ['<child ref="a"/>', '<child ref="a" rel="Adopted"/>'],
    ),
    "different-values",
  ],
  "an edit of an element whose serial number went to another": [
    [
      '<l><b id="1" title="Emma"/><b id="2" title="Ulysses"/></l>',
      '<l><b id="1" title="Dune"/><b id="2" title="Emma"/><b id="3" title="Ulysses"/></l>',
      '<l><b id="1" title="Emma"/><b id="2" title="Ulysses" lent="yes"/></l>',
    ],
    "different-values",
  ],
  "two ways to mark up one text": [
    edits("<p>Hi there</p>", ["there", "<b>there</b>"], ["there", "<i>there</i>"]),
    "different-values",
  ],
  "text on one side and a child on the other": [
    ["<v/>", "<v>1</v>", "<v><a/></v>"],
    "different-values",
  ],
  "a new namespace for the root": [
    ['<r xmlns="urn:1"/>', '<r xmlns="urn:2"/>', '<r xmlns="urn:1"><a/></r>'],
    "different-values",
  ],
};

for (const [name, [versions, ...expected]] of Object.entries(CONFLICTS)) {
  Deno.test(`a conflict, which prefer settles: ${name}`, () => {
    assertEquals(codes(versions), expected);
    // Nothing else has changed in these, so the winner is all that is left.
    for (const [prefer, side] of [["ours", 1], ["theirs", 2]] as const) {
      const { text, conflicts } = merge(...versions, { prefer });
      assertEquals(conflicts, []);
      if (!/replacements|renamed|removed element|wrappers/.test(name)) {
        assertEquals(text.replace(/\s/g, ""), versions[side].replace(/\s/g, ""));
      }
    }
  });
}

Deno.test("prefer settles only what is disputed", () => {
  const versions = edits('<a x="1" y="1" z="1"/>', ['x="1" y="1"', 'x="2" y="2"'], [
    'y="1" z="1"',
    'y="3" z="3"',
  ]);
  assertEquals(merge(...versions, { prefer: "ours" }).text, '<a x="2" y="2" z="3"/>');
  assertEquals(merge(...versions, { prefer: "theirs" }).text, '<a x="2" y="3" z="3"/>');
});

Deno.test("bad input is refused with its version and its place", () => {
  for (const [i, file] of ["base", "ours", "theirs"].entries()) {
    const versions = ["<a/>", "<a/>", "<a/>"].with(i, "<a>\n<b></a>") as Versions;
    const error = assertThrows(() => merge(...versions), XmlError);
    assertEquals([error.code, error.issues[0].file, error.line], ["malformed", file, 2]);
  }
  const deep = assertThrows(
    () => merge("<a/>", "<a/>", "<a><b><c/></b></a>", { limits: { depth: 2 } }),
    XmlError,
  );
  assertEquals(deep.code, "limit");
});

Deno.test("a slip in an option is refused", () => {
  const versions = ["<a/>", "<a/>", "<a/>"] as const;
  assertThrows(
    () => merge(...versions, { prefer: "mine" as never }),
    TypeError,
    'use "ours" or "theirs"',
  );
  assertThrows(() => merge(...versions, { keys: "@id" as never }), TypeError, "give an array");
});
