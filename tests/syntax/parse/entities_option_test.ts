import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { pieces, refusal } from "../inputs.ts";

const note = x.model("a", { title: x.attribute("t", x.string()), text: x.text(x.string()) });

async function assertReads(
  xml: string,
  entities: Record<string, string>,
  title: string,
  text: string,
) {
  assertEquals(x.deserialize(note, xml, { entities }), { title, text });
  const stream = pieces(xml);
  assertEquals(await x.deserializeAsync(note, stream, { entities }), { title, text });
}

Deno.test("given entities are replaced in text and in attributes", async () => {
  await assertReads(
    '<a t="1&nbsp;2">&copy;&none;&nbsp;x</a>',
    { nbsp: "\xa0", copy: "©", none: "" },
    "1\xa02",
    "©\xa0x",
  );
});

Deno.test("a given entity is text, never markup, and is not normalized", async () => {
  const e = '<b c="d"/>&amp;&e;]]>\r\n\t';
  await assertReads('<a t="&e;">&e;</a>', { e }, e, e);
});

Deno.test("XML's own entities and the document's win over given ones, and may use them", async () => {
  await assertReads(
    '<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY own "1&e;"><!ATTLIST a t CDATA "&e;">]><a>&lt;&own;</a>',
    { lt: "no", own: "no", e: "2" },
    "2",
    "<12",
  );
});

Deno.test("an entity that the table lacks is refused, whatever the table inherits", async () => {
  for (const name of ["nbsp", "constructor", "__proto__"]) {
    assertEquals(
      await refusal(`<a>&${name};</a>`, { entities: { copy: "©" } }),
      `undefined-entity /a 1:4 Cannot read "&${name};": XML has only &amp; &lt; &gt; &quot; and ` +
        "&apos;; write the character itself, or its number (&#160; for &nbsp;), or give the option entities",
    );
  }
});

Deno.test("given entities count toward entityGrowth", () => {
  const entities = { e: "x".repeat(100_000) };
  const references = "&e;".repeat(20);
  for (const xml of [`<a t="">${references}</a>`, `<a t="${references}"/>`]) {
    const { issues } = assertThrows(() => x.deserialize(note, xml, { entities }), x.XmlError);
    assertEquals(
      issues[0].message,
      "Cannot read on: entities or attribute defaults add too much text (limits.entityGrowth is 10); " +
        "raise it for trusted input",
    );
    const { title, text } = x.deserialize(note, xml, {
      entities,
      limits: { entityGrowth: Infinity },
    });
    assertEquals(title.length + text.length, 2_000_000);
  }
});

Deno.test("an entity must be text that XML can hold", () => {
  for (
    const [e, shown] of [[160, "160"], ["\0", '"\\u0000"'], [{ characters: "x" }, "an object"]]
  ) {
    assertThrows(
      () => x.parseTree("<a>&e;</a>", { entities: { e: e as string } }),
      TypeError,
      `Cannot set entities["e"] to ${shown}: give text that XML can hold`,
    );
  }
});
