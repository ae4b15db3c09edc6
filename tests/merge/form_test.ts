// The result has the form of ours, and what theirs changed has the spelling of theirs.

import { assertEquals } from "@std/assert";
import { merge } from "@graft/xml/merge";
import { latin1, utf16 } from "../cli/run.ts";
import { assertBothArrive, clean, edits } from "./merged.ts";

const BASE = '<r>\n  <a k="1"/>\n</r>\n';
const OURS = BASE.replace('"1"', '"2"');
const THEIRS = '<r>\n  <a k="1"/>\n\n  <b>\n    <c>é €\nx</c>\n  </b>\n</r>\n';
const BOTH = THEIRS.replace('"1"', '"2"');

Deno.test("what theirs changed keeps its references, CDATA, quotes and blank lines", () => {
  assertBothArrive('<r x="0">\n  <a>1</a>\n  <b k="1"/>\n</r>', ['"0"', '"9"'], [
    ...[">1<", "><![CDATA[<]]>&#233;<", '"1"', "\"&quot;\" n='2'"],
    ...["\n</r>", "\n\n  <c  z = 'y' ></c>\n</r>"],
  ]);
});

Deno.test("a new attribute goes where theirs has it, on a line of its own if it has one", () => {
  assertBothArrive('<a x="1"\n   z="3"/>', ['"3"', '"4"'], ['"1"', '"1"\n   y="2"']);
});

Deno.test("line ends and indentation are those of ours", () => {
  const crlf = (text: string) => text.replaceAll("\n", "\r\n");
  const tabs = (text: string) => text.replaceAll("  ", "\t");
  const flat = (text: string) => text.replace(/>\s+(?=<|$)/g, ">");
  for (const form of [crlf, tabs, flat]) {
    assertEquals(clean([BASE, form(OURS), THEIRS]), form(BOTH));
    assertEquals(
      clean([BASE, OURS, form(THEIRS)]),
      form === flat ? BOTH.replace("\n\n", "\n") : BOTH,
    );
  }
});

Deno.test("the encoding and the byte-order mark are those of ours", () => {
  const declared = (text: string) => `<?xml version="1.0" encoding="ISO-8859-1"?>\n${text}`;
  const theirs = utf16(`\ufeff${THEIRS}`);
  assertEquals(
    merge(BASE, latin1(declared(OURS)), theirs).bytes,
    latin1(declared(BOTH.replace("€", "&#x20AC;"))),
  );
  assertEquals(merge(BASE, utf16(`\ufeff${OURS}`), THEIRS).bytes, utf16(`\ufeff${BOTH}`));
  assertEquals(merge(BASE, OURS, theirs).bytes, new TextEncoder().encode(BOTH));
});

Deno.test("a comment that the encoding of ours cannot hold is a conflict", () => {
  const ours = latin1(`<?xml version="1.0" encoding="ISO-8859-1"?>${OURS}`);
  const [conflict] = merge(BASE, ours, `${BASE}<!-- € -->`).conflicts;
  assertEquals([conflict.code, conflict.message.includes("U+20AC")], ["invalid-result", true]);
});

Deno.test("a namespace that theirs declares is declared in the same place", () => {
  assertBothArrive('<r v="1"><a/></r>', ['"1"', '"2"'], [
    "<r",
    '<r xmlns:t="urn:t"',
    "<a",
    '<a t:x="1"',
  ]);
});

Deno.test("what theirs adds keeps its namespaces where ours has other prefixes", () => {
  const xsi = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
  const base = `<r ${xsi} xmlns:p="urn:p"><p:a xsi:type="p:A"/></r>`;
  const ours = `<r ${xsi} xmlns:q="urn:p" v="1"><q:a xsi:type="q:A"/></r>`;
  assertEquals(
    clean([base, ours, base.replace('"p:A"/>', '"p:B" p:k="1"/><p:b/>')]),
    `<r ${xsi} xmlns:q="urn:p" v="1"><q:a xsi:type="q:B" q:k="1"/><q:b/></r>`,
  );
});

Deno.test("an entity that theirs declares or changes stays an entity", () => {
  const base = '<!DOCTYPE r [<!ENTITY v "1">]>\n<r k="1"><a>&v;</a></r>';
  assertBothArrive(base, ['k="1"', 'k="2"'], [
    'v "1">',
    'v "2"><!ENTITY w "x">',
    "</r>",
    "<b>&w;</b></r>",
  ]);
  // What ours added would get another value than ours gave it.
  const { conflicts } = merge(...edits(base, ["</r>", "<c>&v;</c></r>"], ['v "1"', 'v "2"']));
  assertEquals(conflicts.map(({ code }) => code), ["invalid-result"]);
});

Deno.test("white space that xml:space keeps is content", () => {
  const base = '<r xml:space="preserve" k="1"><a/> <b/></r>';
  assertBothArrive(base, ['k="1"', 'k="2"'], ["/> <", "/>\n  <"]);
});

Deno.test("depth costs no call stack", () => {
  const nested = (inside: string) => `${"<a>".repeat(9000)}${inside}${"</a>".repeat(9000)}`;
  assertEquals(clean([nested(""), nested("<b/>"), nested("<c/>")]), nested("<b/><c/>"));
});

Deno.test("a string merges even if it has characters that its declared encoding lacks", () => {
  assertBothArrive('<?xml version="1.0" encoding="ISO-8859-1"?><a x="€" y="1" z="1"/>', [
    'y="1"',
    'y="2"',
  ], ['z="1"', 'z="2"']);
});
