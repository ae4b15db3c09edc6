import { assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import {
  assertMaps,
  assertReads,
  assertRewrites,
  assertUnwritable,
  assertWrites,
} from "../../ways_in.ts";

const note = x.model("n", { xml: x.innerXml() });

Deno.test("inner XML keeps text, elements, comments, CDATA and instructions", async () => {
  for (const xml of [" ", 'a &amp; <b c="1">d<e/></b><!--f--><![CDATA[<]]><?g h?>\n', "<a/>"]) {
    await assertMaps(note, `<n>${xml}</n>`, { xml });
  }
  await assertMaps(note, "<n/>", { xml: "" });
  await assertWrites(note, { xml: "<a/><b/>" }, "<n><a/><b/></n>", { indent: 2 });
});

Deno.test("inner XML is read in one spelling, with its entities replaced", async () => {
  await assertReads(note, `<!DOCTYPE n [<!ENTITY e "<i>x</i>">]><n><a b='&#65;'></a>&e;</n>`, {
    xml: '<a b="A"/><i>x</i>',
  });
});

Deno.test("inner XML declares its prefixes, and takes the model's default namespace", async () => {
  await assertReads(note, '<n xmlns:p="urn:p" xmlns:q="urn:q"><p:a/></n>', {
    xml: '<p:a xmlns:p="urn:p"/>',
  });
  const plain = x.model(x.namespace("urn:a")("n"), { xml: x.innerXml() });
  await assertMaps(plain, '<n xmlns="urn:a"><b/><c xmlns=""/></n>', { xml: '<b/><c xmlns=""/>' });
  const prefixed = x.model(x.namespace("urn:a", "a")("n"), { xml: x.innerXml() });
  await assertMaps(prefixed, '<a:n xmlns:a="urn:a"><b/></a:n>', { xml: "<b/>" });
  await assertReads(prefixed, '<n xmlns="urn:a"><b/></n>', { xml: '<b xmlns="urn:a"/>' });
  const inside = x.model(x.namespace("urn:d")("r"), { n: x.element(prefixed) });
  await assertMaps(inside, '<r xmlns="urn:d" xmlns:a="urn:a"><a:n><b xmlns=""/></a:n></r>', {
    n: { xml: "<b/>" },
  });
});

Deno.test("ill-formed inner XML is refused, and cannot close its element", async () => {
  const places = {
    "a\n&b": '2, column 1: found a bare "&" that starts no reference: write it as "&amp;"',
    "<p:a/>": '1, column 1: the prefix of "p:a" is not declared: add an xmlns attribute for it',
    "</x><x>": "1, column 5: an end tag has no start tag",
    "</b>": "1, column 1: an end tag has no start tag",
    "<a>": '1, column 4: the element "a" is not closed',
    "<a></b>": '1, column 4: expected the end tag of "a", not of "b"',
    "<!--a": "1, column 6: it ends inside markup",
    "&pi;": '1, column 1: cannot read "&pi;": XML has only &amp; &lt; &gt; &quot; and &apos;; ' +
      "write the character itself, or its number (&#160; for &nbsp;)",
  };
  for (const [xml, place] of Object.entries(places)) {
    await assertUnwritable(note, { xml }, [
      `invalid-value /n Cannot write ${
        JSON.stringify(xml).replace("\\n", "\\u000A")
      } as "xml": it is not well-formed at line ${place}`,
    ]);
  }
});

Deno.test("the limits of reading do not apply to inner XML that is written", async () => {
  const xml = `<${"a".repeat(20_000)}/>`;
  await assertWrites(note, { xml }, `<n>${xml}</n>`);
});

Deno.test("beside inner XML, an element has only attributes", async () => {
  await assertRewrites(
    x.model("n", { xml: x.innerXml(), rest: x.rest() }),
    '<n a="1"><!--b--><c/></n>',
  );
  const model = x.model("n", { xml: x.innerXml(), b: x.element("b", x.string()) });
  assertThrows(
    () => x.deserialize(model, "<n/>"),
    TypeError,
    "the other fields must be attributes",
  );
});
