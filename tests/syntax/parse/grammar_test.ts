import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { refusal } from "../inputs.ts";

const XML = "http://www.w3.org/XML/1998/namespace";
const RESERVED = 'the prefixes "xml" and "xmlns" and their namespaces are reserved';
const BARE = 'Found a bare "&" that starts no reference: write it as "&amp;"';
const forbidden = (code: string) => `XML cannot hold the character U+${code}, even escaped`;
const nine = [..."abcdefghi"].map((name) => ` p:${name}=""`).join("");

// deno-fmt-ignore
const REFUSED: Record<string, [input: string, issue: string][]> = {
  "tags": [
    ["<a><b></a>", 'malformed /a/b 1:7 Expected the end tag of "b", not of "a"'],
    ["<a></ab>", 'malformed /a 1:4 Expected the end tag of "a", not of "ab"'],
    ["<a></a b>", 'malformed /a 1:8 Expected ">", but found "b"'],
    ["<a/ >", 'malformed / 1:4 Expected ">", but found " "'],
    ["< a/>", 'malformed / 1:2 Expected a name, but found " "'],
    ["<1a/>", 'malformed / 1:2 Expected a name, but found "1"'],
    ["<a×/>", 'malformed / 1:3 Expected a name, but found "×"'],
    ["<a>1 < 2</a>", 'malformed /a 1:7 Expected a name, but found " "'],
  ],
  "attributes": [
    ["<a b/>", 'malformed / 1:5 Expected "=", but found "/"'],
    ["<a b=1/>", 'malformed / 1:6 Expected a value in quotes, but found "1"'],
    ['<a b="1"c="2"/>', 'malformed / 1:9 Expected white space or ">", but found "c"'],
    ['<a b="<"/>', 'malformed / 1:7 An attribute cannot hold "<": write "&lt;", or close the quote'],
    ['<a b="1" b="2"/>', 'malformed /a 1:10 The attribute "b" appears twice'],
    [`<a${nine} p:c=""/>`, 'malformed /a 1:67 The attribute "p:c" appears twice'],
  ],
  "text and references": [
    ["<a>]]></a>", 'malformed /a 1:4 Text cannot hold "]]>": write "]]&gt;"'],
    ["<a>&amp</a>", `malformed /a 1:4 ${BARE}`],
    ["<a>&#X41;</a>", `malformed /a 1:4 ${BARE}`],
    ["<a>&#;</a>", `malformed /a 1:4 ${BARE}`],
    ["<a>&;</a>", `malformed /a 1:4 ${BARE}`],
  ],
  "characters": [
    ["<a>\x07</a>", `invalid-character /a 1:4 ${forbidden("0007")}`],
    ["<a>\ud83d.</a>", `invalid-character /a 1:4 ${forbidden("D83D")}`],
    ["<a>\ude00</a>", `invalid-character /a 1:4 ${forbidden("DE00")}`],
    [`<a>${"x".repeat(99)}\uffff</a>`, `invalid-character /a 1:103 ${forbidden("FFFF")}`],
    ['<a b="\0"/>', `invalid-character / 1:7 ${forbidden("0000")}`],
    ["<a><!--\x1b--></a>", `invalid-character /a 1:8 ${forbidden("001B")}`],
    ["<a><![CDATA[\ufffe]]></a>", `invalid-character /a 1:13 ${forbidden("FFFE")}`],
    ["<a>&#0;</a>", `invalid-character /a 1:4 ${forbidden("0000")}`],
    ["<a>&#xD83D;&#xDE00;</a>", `invalid-character /a 1:4 ${forbidden("D83D")}`],
    ["<a>&#x110000;</a>", `invalid-character /a 1:4 ${forbidden("110000")}`],
  ],
  "comments and instructions": [
    ["<a><!-- -- --></a>", 'malformed /a 1:9 A comment cannot hold "--"'],
    ["<a><!-- ---></a>", 'malformed /a 1:9 A comment cannot hold "--"'],
    ["<a><![cdata[]]></a>", 'malformed /a 1:6 Expected "--" or "[CDATA[", but found "["'],
    ["<a><?XML?></a>", 'malformed /a 1:4 A declaration must come first, and begin with "<?xml "'],
    ["<?p=?><a/>", 'malformed / 1:4 Expected white space, but found "="'],
    ["<?p:q?><a/>", 'namespace / 1:3 "p:q" cannot have a colon'],
  ],
  "what stands outside the root": [
    ["<a/><b/>", "malformed / 1:5 Found more markup after the root element: to read several roots, give deserializeEach the option fragment"],
    ["<a/>x", 'malformed / 1:5 Expected only comments outside the root element, but found "x"'],
    ["<![CDATA[]]><a/>", 'malformed / 1:2 Expected the root element, but found "!"'],
    ['<?xml encoding="UTF-8"?><a/>', 'malformed / 1:7 Expected "version", but found "e"'],
    ['<?xml version="2.0"?><a/>', "malformed / 1:16 The version is not valid"],
    ['<?xml version="1.0" standalone="YES"?><a/>', "malformed / 1:33 The standalone is not valid"],
    ['<?xml version="1.0"encoding="x"?><a/>', 'malformed / 1:20 Expected "?>", but found "e"'],
  ],
  "namespaces": [
    ["<p:a/>", 'namespace /p:a 1:1 The prefix of "p:a" is not declared: add an xmlns attribute for it'],
    ['<a><b xmlns:p="u"/><b p:c=""/></a>', 'namespace /a/b[2] 1:23 The prefix of "p:c" is not declared: add an xmlns attribute for it'],
    ["<a:b:c/>", 'namespace /a:b:c 1:1 "a:b:c" has a misplaced colon'],
    ['<a xmlns:="u"/>', 'namespace /a 1:4 "xmlns:" has a misplaced colon'],
    ['<a xmlns:p=""/>', 'namespace /a 1:4 Cannot declare "xmlns:p": a prefix needs a URI'],
    ['<a xmlns:xml="u"/>', `namespace /a 1:4 Cannot declare "xmlns:xml": ${RESERVED}`],
    [`<a xmlns="${XML}"/>`, `namespace /a 1:4 Cannot declare "xmlns": ${RESERVED}`],
    ['<a xmlns:p="u" xmlns:q="u" p:b="" q:b=""/>', 'malformed /a 1:35 The attribute "q:b" appears twice'],
    [`<a xmlns:p="u" xmlns:q="u"${nine} q:b=""/>`, 'malformed /a 1:91 The attribute "q:b" appears twice'],
  ],
};

for (const [topic, cases] of Object.entries(REFUSED)) {
  Deno.test(`a fault in ${topic} is refused with its cause and place`, async () => {
    const found = await Promise.all(cases.map(([input]) => refusal(input)));
    assertEquals(found, cases.map(([, issue]) => issue));
  });
}

Deno.test("a document cut off anywhere is said to be cut off, at its end", async () => {
  const xml = `<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "v"><!ATTLIST a c (x|y) 'x'>]>` +
    `<a b="&e;&#65;"><!--c--><?p d?><![CDATA[x]]>&e;]<b/></a >`;
  for (let end = 1; end < xml.length; end++) {
    const issue = (await refusal(xml.slice(0, end))).replace(/ \S+/, "");
    assertEquals(issue, `truncated 1:${end + 1} The document ends too early: it may be cut off`);
  }
});

Deno.test("references give their characters, and are not read twice", () => {
  const text = "&lt;&gt;&amp;&quot;&apos;&#65;&#x1f600;&#0000066;&amp;lt;&#38;#38;]]&gt;";
  const { root } = x.parseTree(`<a b="${text}">${text}</a>`);
  const expected = `<>&"'A😀B&lt;&#38;]]>`;
  assertEquals([root.attributes.b, x.textOf(root)], [expected, expected]);
});

Deno.test("white space in an attribute becomes spaces, unless it is a reference", () => {
  const { root } = x.parseTree(`<a b = " 1\t2\r\n3\r4\n" c='&#9;&#13;&#10;"\x85\u2028'/>`);
  assertEquals({ ...root.attributes }, { b: " 1 2 3 4 ", c: '\t\r\n"\x85\u2028' });
});

Deno.test("names may use the fifth edition's characters", () => {
  for (const name of ["čaj", "名前", "_a-.9·\u0300\u203f", "𐐀", "\u2c00", "xmlns", "xmlx"]) {
    assertEquals(x.parseTree(`<${name}></${name}>`).root.name.local, name);
  }
});

Deno.test("names stay apart when there are more of them than any cache holds", () => {
  const names = Array.from({ length: 9000 }, (_, i) => `${"n".repeat(1 + i % 140)}${i % 4500}`);
  const { root } = x.parseTree(`<r>${names.map((name) => `<${name}/>`).join("")}</r>`);
  assertEquals(x.findAll(root, () => true).slice(1).map(({ name }) => name.raw), names);
});

Deno.test("a binding ends with its element, and the one before it holds again", () => {
  const tree = x.parseTree(
    '<a xmlns="d" xmlns:p="1"><p:b xmlns:p="2" xmlns=""><c/></p:b><p:b/><c/><xml:c/></a>',
  );
  const uris = x.findAll(tree, () => true).map(({ name }) => name.uri);
  assertEquals(uris, ["d", "2", undefined, "1", "d", XML]);
});

Deno.test("an outer binding outlasts thousands of inner ones", () => {
  const inner = Array.from({ length: 3000 }, (_, i) => `<b xmlns:q${i}="u"/>`).join("");
  const tree = x.parseTree(`<a xmlns:p="urn:p">${inner}<p:c/></a>`);
  assertEquals(x.find(tree, "p:c")!.name.uri, "urn:p");
});
