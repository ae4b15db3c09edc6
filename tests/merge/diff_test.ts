import { assertEquals, assertThrows } from "@std/assert";
import { XmlError } from "@graft/xml";
import { diff } from "@graft/xml/merge";
import { BO, DI, edits, FAMILY } from "./merged.ts";

function changes(base: string, ...pairs: string[]) {
  return diff(base, edits(base, pairs, [])[1]);
}

Deno.test("each change has its place, and the nearest ID and label", () => {
  const ed = '  <member id="m5" name="Ed"/>\n';
  assertEquals(changes(FAMILY, BO, "    <pet>Rex</pet>\n", ' spouse="m1"', "", DI, BO + ed), [
    {
      kind: "add",
      path: "/family/member/pet",
      line: 3,
      id: "m1",
      label: "Ann",
      after: "<pet>Rex</pet>",
    },
    {
      kind: "set",
      path: "/family/member[2]/@spouse",
      line: 5,
      id: "m3",
      label: "Cy",
      before: "m1",
    },
    {
      kind: "remove",
      path: "/family/member[3]",
      line: 6,
      id: "m4",
      label: "Di",
      before: DI.trim(),
    },
    {
      kind: "move",
      path: "/family/member[3]",
      line: 6,
      id: "m2",
      label: "Bo",
      from: "/family/member/member",
    },
    { kind: "add", path: "/family/member[4]", line: 7, id: "m5", label: "Ed", after: ed.trim() },
  ]);
});

Deno.test("an element without an ID is called by its key", () => {
  const strings = '<r>\n<string name="ok">OK</string>\n<string name="no">No</string>\n</r>';
  assertEquals(changes(strings, ">No<", "><"), [
    { kind: "set", path: "/r/string[2]", line: 3, label: "no", before: "No", after: "" },
  ]);
  assertEquals(changes("<dict><key>Debug</key><true/></dict>", "true", "false"), [
    {
      kind: "set",
      path: "/dict/false",
      line: 1,
      label: "Debug",
      before: "<true>",
      after: "<false>",
    },
  ]);
});

Deno.test("a new ID on an element that is otherwise the same is a set", () => {
  assertEquals(
    changes(FAMILY, '"m4"', '"di"').map(({ kind, before, after }) => [kind, before, after]),
    [
      ["set", "m4", "di"],
    ],
  );
});

Deno.test("only the item that moved in a list is a move", () => {
  const list = (names: string) =>
    `<l>${[...names].map((name) => `<s name="${name}"/>`).join("")}</l>`;
  assertEquals(diff(list("abcd"), list("bcda")), [
    { kind: "move", path: "/l/s[4]", line: 1, label: "a", from: "/l/s" },
  ]);
});

Deno.test("comments, instructions and text among elements are content", () => {
  assertEquals(changes("<?go 1?>\n<p>a <!--x--> b</p>", "1", "2", "x", "y", " b", " c"), [
    { kind: "set", path: "/processing-instruction()", line: 1, before: "go 1", after: "go 2" },
    { kind: "set", path: "/p", line: 2, before: " b", after: " c" },
    { kind: "set", path: "/p/comment()", line: 2, before: "x", after: "y" },
  ]);
});

Deno.test("layout, quotes, prefixes, references and the order of attributes are no change", () => {
  assertEquals(
    diff(
      '<p:r xmlns:p="urn:p" a="1" b="p:T"><p:c>&lt;é</p:c><p:d/></p:r>',
      "<?xml version='1.0'?>\r\n<r b='q:T' a='1' xmlns='urn:p' xmlns:q='urn:p'>\r\n" +
        "\t<c><![CDATA[<]]>&#233;</c>\r\n\t<d>\r\n\t</d>\r\n</r>\r\n",
    ),
    [],
  );
});

Deno.test("a space that is text is a change", () => {
  assertEquals(diff("<a/>", "<a> </a>").length, 1);
  assertEquals(diff("<p><b>1</b><i>2</i></p>", "<p><b>1</b> <i>2</i></p>").length, 1);
  assertEquals(diff("<r><a/><b/></r>", "<r> <a/> <b/> </r>").length, 0);
  assertEquals(diff("<p>x <b><i/><i/></b></p>", "<p>x <b><i/> <i/></b></p>").length, 1);
});

Deno.test("bad input is refused with its version", () => {
  assertEquals(assertThrows(() => diff("<a/>", "a"), XmlError).issues[0].file, "after");
});
