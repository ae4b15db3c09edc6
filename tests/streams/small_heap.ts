// Run by memory_test.ts under a heap that is smaller than the text that passes through it.

import * as x from "@graft/xml";

const CHUNKS = 1000;
const FILLER = `<!--${"x".repeat(60_000)}-->`;

class Hooked implements x.XmlSerializable {
  seen: unknown;
  readXml(reader: x.XmlReader) {
    this.seen = [reader.localName, reader.attributes(), reader.text()];
  }
  writeXml() {}
}

const row = x.model("row", {
  id: x.attribute("id", x.id()),
  escaped: x.attribute("escaped", x.string()),
  kind: x.attribute("kind", x.qname()),
  words: x.element("words", x.list(x.string())),
  cdata: x.element("cdata", x.string()),
  hooked: x.element(x.model("hooked", Hooked)),
  mixed: x.element(x.model("mixed", { content: x.mixed() })),
  rest: x.rest(),
});

async function* chunks() {
  yield "<rows>";
  for (let i = 0; i < CHUNKS; i++) {
    // V8 copies a shorter slice, and points into the source for a longer one.
    const long = `long-enough-to-be-a-slice-${i}`;
    yield `${FILLER}<row id="${long}" escaped="${long}&amp;${long}" xmlns:${long}="urn:${long}"
      kind="${long}:${long}" ${long}="${long}"><words>${long} ${long}</words>
      <cdata><![CDATA[${long}]]></cdata><hooked ${long}="${long}">${long}</hooked>
      <mixed>${long}<${long}/></mixed><${long}>${long}<!--${long}--><?${long} ${long}?></${long}>
    </row>`;
  }
  yield "</rows>";
}

async function keep(): Promise<number> {
  const bytes = ReadableStream.from(chunks()).pipeThrough(new TextEncoderStream());
  return (await Array.fromAsync(x.deserializeEach(row, bytes))).length;
}

async function pass(): Promise<number> {
  const line = x.model("line", {
    id: x.attribute("id", x.id()).optional(),
    text: x.text(x.string()),
  });
  function* lines() {
    for (let i = 0; i < CHUNKS; i++) yield { text: FILLER };
  }
  const stream = x.serializeStream(x.model("log", { lines: x.elements(line) }), { lines: lines() });
  let count = 0;
  for await (const { text } of x.deserializeEach(line, stream)) count += Number(text === FILLER);
  return count;
}

async function names(): Promise<number> {
  async function* distinct() {
    yield "<rows>";
    for (let i = 0; i < CHUNKS; i++) {
      yield Array.from({ length: 100 }, (_, j) => `<e${i}-${j} a${i}-${j}=""/>`).join("");
    }
    yield `${"<r/>".repeat(CHUNKS)}</rows>`;
  }
  return (await Array.fromAsync(x.deserializeEach(x.model("r", {}), distinct()))).length;
}

console.log(`${await { keep, pass, names }[Deno.args[0]]!()} records`);
