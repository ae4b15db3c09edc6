import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { pieces, refusal } from "../inputs.ts";

const withSubset = (subset: string, root = "<a/>") => `<!DOCTYPE a [${subset}]>\n${root}`;
const expanded = (subset: string, root?: string) =>
  x.stringifyTree(x.parseTree(withSubset(subset, root)).root);

Deno.test("an entity may hold markup and other entities, declared in any order", () => {
  const subset = `<!ENTITY m "<b c='&t;'>&t;<!--c--></b>"><!ENTITY t "x&amp;y"><!ENTITY z "">`;
  assertEquals(
    expanded(subset, "<a>1&m;&z;2</a>"),
    '<a>1<b c="x&amp;y">x&amp;y<!--c--></b>2</a>',
  );
});

Deno.test("a character reference is replaced once when declared, and again when used", () => {
  assertEquals(
    expanded('<!ENTITY tag "&#60;b/>"><!ENTITY less "&#38;#60;">', "<a>&tag;&less;</a>"),
    "<a><b/>&lt;</a>",
  );
});

Deno.test("an entity's white space and quotes are data, normalized only in an attribute", () => {
  const { root } = x.parseTree(withSubset(`<!ENTITY e '"&#13;&#10;\r\n'>`, '<a b="&e;">&e;</a>'));
  assertEquals([root.attributes.b, x.textOf(root)], ['"   ', '"\r\n\n']);
});

Deno.test("the first declaration binds, and the five predefined entities cannot be changed", () => {
  const subset = `<!ENTITY e "1"><!ENTITY e "2"><!ENTITY amp "x">
    <!ATTLIST a b CDATA "1" b CDATA "2" c CDATA #IMPLIED><!ATTLIST a c CDATA "3">`;
  assertEquals(expanded(subset, "<a>&e;&amp;</a>"), '<a b="1">1&amp;</a>');
});

Deno.test("defaults fill missing attributes, and every type but CDATA collapses spaces", () => {
  const subset = `<!ATTLIST a c CDATA " 1  2 " t NMTOKENS " 1  2 " f CDATA #FIXED "f" i ID #REQUIRED
    e (x | y) "x" n NOTATION (n) #IMPLIED>`;
  assertEquals(
    expanded(subset, '<a i=" k&#9; " e="\ny" n=" n"/>'),
    '<a i="k&#x9;" e="y" n="n" c=" 1  2 " t="1 2" f="f"/>',
  );
});

Deno.test("a default can declare a namespace", () => {
  const subset = '<!ATTLIST a xmlns CDATA #FIXED "urn:d" xmlns:p CDATA "urn:p">';
  const tree = x.parseTree(withSubset(subset, "<a><p:b/></a>"));
  assertEquals(x.findAll(tree, () => true).map(({ name }) => name.uri), ["urn:d", "urn:p"]);
});

Deno.test("a parameter entity brings declarations, and has a name apart from general ones", () => {
  const subset = `<!ENTITY % i "<!ENTITY e 'v'>"><!ENTITY % e " &#37;i; <!--c-->"> %e;`;
  assertEquals(expanded(subset, "<a>&e;</a>"), "<a>v</a>");
});

Deno.test("content models, notations and unused external entities are checked, not applied", () => {
  const subset = `<!ELEMENT a (b, (c | d+)*, e?)+><!ELEMENT b EMPTY><!ELEMENT c ANY><?p ]>?>
    <!ELEMENT d (#PCDATA)*><!ELEMENT e (#PCDATA | b)*><!NOTATION n PUBLIC "p"><!-- ]> -->
    <!NOTATION o PUBLIC 'p' "s"><!ENTITY u SYSTEM "u" NDATA n><!ENTITY % x PUBLIC "p" "s">`;
  assertEquals(expanded(subset, "<a><other/></a>"), "<a><other/></a>");
});

Deno.test("deep groups and long chains of entities do not use the call stack", () => {
  const chain = Array.from({ length: 20_000 }, (_, i) => `<!ENTITY e${i + 1} "&e${i};">`).join("");
  const groups = `<!ELEMENT a ${"(".repeat(50_000)}b${")".repeat(50_000)}>`;
  assertEquals(
    expanded(`<!ENTITY e0 "v">${chain}${groups}`, '<a b="&e20000;">&e20000;</a>'),
    '<a b="v">v</a>',
  );
});

Deno.test("entities expand the same when the input comes in pieces", async () => {
  const model = x.model("a", { values: x.elements("b", x.string()) });
  const xml = withSubset('<!ENTITY t "v"><!ENTITY m "<b>&t;</b>">', "<a>&m;<b>1&t;2</b>&m;</a>");
  assertEquals(await x.deserializeAsync(model, pieces(xml)), { values: ["v", "1v2", "v"] });
});

const external = 'Cannot read the entity "e": external entities are never loaded';

// deno-fmt-ignore
const REFUSED: Record<string, [subset: string, root: string, issue: string][]> = {
  "a reference to an external entity": [
    ['<!ENTITY e SYSTEM "e.txt">', "<a>&e;</a>", `external-entity /a 2:4 ${external}`],
    ['<!ENTITY e PUBLIC "p" "e.txt">', '<a b="&e;"/>', `external-entity / 2:7 ${external}`],
    ['<!ENTITY e SYSTEM "e" NDATA n>', "<a>&e;</a>", `external-entity /a 2:4 ${external}`],
    ['<!ENTITY % e SYSTEM "e">%e;', "<a/>", `external-entity / 1:38 ${external}`],
  ],
  "an entity that is not well-formed": [
    ['<!ENTITY e "&f;"><!ENTITY f "&e;">', "<a>x&e;</a>", 'malformed /a 2:5 The entity "e" contains itself'],
    ['<!ENTITY e "<b>">', "<a>&e;</b></a>", 'malformed /a/b 2:4 The entity "e" ends inside markup'],
    ['<!ENTITY e "<b">', "<a>&e;/></a>", 'malformed /a 2:4 The entity "e" ends inside markup'],
    ['<!ENTITY e "</a><a>">', "<a>&e;</a>", "malformed /a 2:4 An entity cannot close an element that began outside it"],
    ['<!ENTITY e "&#60;">', '<a b="&e;"/>', 'malformed / 2:7 An attribute cannot hold "<": write "&lt;", or close the quote'],
    ['<!ENTITY % e "<!ELEMENT a">%e; ANY>', "<a/>", 'malformed / 1:41 The entity "e" ends inside markup'],
  ],
  "a bad declaration": [
    ['<!ENTITY e "5%">', "<a/>", 'malformed / 1:27 An entity cannot hold "%" here: write "&#37;"'],
    ['<!ENTITY a:b "">', "<a/>", 'namespace / 1:23 "a:b" cannot have a colon'],
    ['<!ENTITY e PUBLIC "{" "s">', "<a/>", 'malformed / 1:33 Expected a character of a public ID, but found "{"'],
    ["<!ELEMENT a (b|c,d)>", "<a/>", 'malformed / 1:30 Expected "|", but found ","'],
    ["<!ELEMENT a (#PCDATA|b)>", "<a/>", 'malformed / 1:37 Expected "*", but found ">"'],
    ["<!ATTLIST a b TEXT #IMPLIED>", "<a/>", 'malformed / 1:28 Expected an attribute type, but found "T"'],
    ["<!ATTLIST a b (x|) #IMPLIED>", "<a/>", 'malformed / 1:31 Expected a name, but found ")"'],
    ['<!NOTATION n "s">', "<a/>", 'malformed / 1:27 Expected SYSTEM or PUBLIC, but found """'],
    ["<![INCLUDE[]]>", "<a/>", 'malformed / 1:14 Expected a declaration, but found "<"'],
    ["%e;", "<a/>", 'undefined-entity / 1:14 The entity "%e" is not declared'],
    ["", "<!DOCTYPE a><a/>", 'malformed / 2:2 Expected the root element, but found "!"'],
  ],
};

for (const [topic, cases] of Object.entries(REFUSED)) {
  Deno.test(`${topic} is refused with its cause and place`, async () => {
    const found = await Promise.all(
      cases.map(([subset, root]) => refusal(withSubset(subset, root))),
    );
    assertEquals(found, cases.map(([, , issue]) => issue));
  });
}

Deno.test("an entity that only the external DTD could declare is refused, not dropped", async () => {
  assertEquals(
    await refusal('<!DOCTYPE a SYSTEM "a.dtd"><a>&copy;</a>'),
    'undefined-entity /a 1:31 Cannot read "&copy;": XML has only &amp; &lt; &gt; &quot; and &apos;, ' +
      "and an external DTD is never loaded; write the character itself, or its number " +
      "(&#160; for &nbsp;), or give the option entities",
  );
});

Deno.test('doctype: "reject" refuses any DOCTYPE, and a slip in the option is a TypeError', async () => {
  assertEquals(
    await refusal("<!--c--><!DOCTYPE a><a/>", { doctype: "reject" }),
    "doctype / 1:9 A DOCTYPE is not allowed here",
  );
  assertEquals(x.parseTree("<a/>", { doctype: "reject" }).root.name.raw, "a");
  assertThrows(
    () => x.parseTree("<a/>", { doctype: "refuse" as never }),
    TypeError,
    'Cannot set doctype to "refuse": use "read" or "reject"',
  );
});

Deno.test("an undeclared entity after a parameter entity is refused, unless strict", async () => {
  const xml = withSubset('<!ENTITY % p "">%p;', "<a>&nbsp;</a>");
  assertEquals((await refusal(xml)).split(" ", 3), ["undefined-entity", "/a", "2:4"]);
  assertEquals(x.textOf(x.parseTree(xml, { strict: true })), "&nbsp;");
});
