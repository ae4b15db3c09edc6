import { assert, assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { gzip, pieces, rejected } from "../syntax/inputs.ts";
import { endless, settled, watched } from "./sources.ts";

const row = x.model("row", { n: x.attribute("n", x.integer()) });

class Hooked implements x.XmlSerializable {
  text = "";
  readXml(reader: x.XmlReader) {
    this.text = reader.text();
  }
  writeXml() {}
}
const hooked = x.model("row", Hooked);

interface Part {
  id: string;
  uses?: Part;
  parts: Part[];
  whole?: Part;
}
const part: x.Model<Part> = x.model("part", {
  id: x.attribute("id", x.id()),
  uses: x.attribute("uses", x.ref(() => part)).optional(),
  parts: x.elements(() => part),
  whole: x.parent(() => part),
});

function all<T>(model: x.Model<T>, source: x.XmlSource, options?: x.DeserializeStreamOptions) {
  return Array.fromAsync(x.deserializeEach(model, source, options));
}

const tooLarge = (limit: number) =>
  `Cannot read on: a record is too large (limits.recordSize is ${limit}); raise it for trusted input`;

Deno.test("records are found at any depth, in entities, and as the root", async () => {
  const xml = `<!DOCTYPE t [<!ENTITY e "<row n='3'/>">]>` +
    '<t><row n="1"/><!--<row/>--><g>x<row n="2"></row></g>&e;</t>';
  assertEquals(await all(row, pieces(xml)), [{ n: 1 }, { n: 2 }, { n: 3 }]);
  assertEquals(await all(row, '<row n="1"/>'), [{ n: 1 }]);
  assertEquals(await all(row, "<t/>"), []);
});

Deno.test("a union gives the records of each member, in document order", async () => {
  const either = x.oneOf(
    x.model("up", { is: x.constant("up") }),
    x.model("down", { is: x.constant("down") }),
  );
  assertEquals((await all(either, "<t><down/><o/><up/></t>")).map(({ is }) => is), ["down", "up"]);
});

Deno.test("namespaces in scope at a record apply to its names, values and kept content", async () => {
  const model = x.model(x.namespace("urn:d")("row"), {
    kind: x.attribute("kind", x.qname()),
    rest: x.rest(),
  });
  const records = await all(
    model,
    pieces(
      '<t xmlns="urn:d" xmlns:p="1"><g xmlns:p="2"><row kind="p:a"/></g><row xmlns=""/><row kind="p:a"><p:k/></row></t>',
    ),
  );
  assertEquals(records.map(({ kind }) => kind.namespace), ["2", "1"]);
  assertEquals(x.stringifyTree(records[1].rest!.children[0] as x.XmlElement), '<p:k xmlns:p="1"/>');
});

Deno.test("finding no record is an error if an element misses only by case or namespace", async () => {
  assertEquals(
    await rejected(() => all(row, "<t><Row/></t>")),
    'unexpected-element /t/Row 1:4 Expected the records "row", but found "Row"',
  );
  assertEquals(
    await rejected(() => all(row, '<t xmlns="u"><row/></t>')),
    'unexpected-element /t/row 1:14 Expected the records "row" in no namespace, but found "row" in namespace "u" (namespaceAliases reads one namespace as another)',
  );
  assertEquals(await all(row, '<t><Row/><row n="1"/></t>'), [{ n: 1 }]);
});

Deno.test("an issue has its place in the whole document, after the records before it were given", async () => {
  const good = '<g>😀<row n="1"><o/></row></g>\r\n';
  const xml = `<t>${good.repeat(5000)}<g>${'<row n="1"/>'.repeat(3000)}<row n="x"/></g></t>`;
  let count = 0;
  const error = await assertRejects(async () => {
    for await (const { n } of x.deserializeEach(row, pieces(xml, 1001))) count += n;
  }, x.XmlError);
  assertEquals([count, error.path, error.line, error.column], [
    8000,
    "/t/g[5001]/row[3001]/@n",
    5001,
    36_009,
  ]);
  assertEquals(
    error.excerpt,
    `…${'<row n="1"/>'.repeat(4).slice(5)}<row n="x"/></g></t>\n${" ".repeat(49)}^`,
  );
});

Deno.test("onIssue gets the same issues from records as from the whole document", async () => {
  const parts = Array.from(
    { length: 1500 },
    (_, i) => `<part id="a${i}">\n<part id="b${i}" uses="z"/></part>`,
  );
  const xml = `<t>${parts.join("<o/>")}</t>`;
  const [whole, streamed]: x.XmlIssue[][] = [[], []];
  const into = (list: x.XmlIssue[]) => ({
    onIssue: (issue: x.XmlIssue) => list.push({ ...issue, excerpt: "" }),
  });
  x.deserialize(x.model("t", { parts: x.elements(part) }), xml, into(whole));
  await all(part, pieces(xml, 333), into(streamed));
  assertEquals(whole.length, 1500);
  assertEquals(streamed, whole);
});

Deno.test("links inside a record are set, and each record has IDs of its own", async () => {
  const record = '<part id="a" uses="b"><part id="b" uses="a"/></part>';
  const records = await all(part, pieces(`<t>${record}${record}</t>`));
  assertEquals(records.length, 2);
  for (const outer of records) {
    assertStrictEquals(outer.uses, outer.parts[0]);
    assertStrictEquals(outer.parts[0].uses, outer);
    assertStrictEquals(outer.parts[0].whole, outer);
    assertStrictEquals(outer.whole, undefined);
  }
});

Deno.test("a link out of a record goes through resolve, and is an error without it", async () => {
  const xml = '<t><part id="a"/><part id="b" uses="a"/></t>';
  const seen = new Map<string, Part>();
  for await (const record of x.deserializeEach(part, xml, { resolve: (id) => seen.get(id) })) {
    seen.set(record.id, record);
  }
  assertStrictEquals(seen.get("b")!.uses, seen.get("a"));
  assertEquals(
    await rejected(() => all(part, xml)),
    'dangling-reference /t/part[2]/@uses 1:31 Cannot resolve reference "a": no part has this ID',
  );
});

Deno.test("a record may be as long as the limit, however it is cut, and no longer", async () => {
  const record = '<row n="1"><o>text</o></row>';
  const xml = `<t>${record.repeat(20)}</t>`;
  for (const model of [row, hooked] as x.Model<unknown>[]) {
    for (const size of [1, 7, 1000]) {
      const read = (recordSize: number) =>
        all(model, pieces(xml, size), { limits: { recordSize } });
      assertEquals((await read(record.length)).length, 20);
      const { issues: [{ message, column }] } = await assertRejects(
        () => read(record.length - 1),
        x.XmlError,
      );
      assertEquals([message, column], [tooLarge(record.length - 1), 4]);
    }
  }
});

Deno.test("an endless record, or an endless piece between records, meets the record limit", async () => {
  for (
    const [first, repeated] of [
      ['<t><row n="1">', "<o/>"],
      ['<t><row n="', "1"],
      ["<t>", "x"],
      ["<t>", "日"],
      ["<t><!--", " "],
      ["<t><![CDATA[", "<"],
      ["<!DOCTYPE t [", "<!---->"],
      ["", " "],
    ]
  ) {
    for (const model of [row, hooked] as x.Model<unknown>[]) {
      const { stream, log } = watched(endless(first, repeated.repeat(1000)));
      const error = await assertRejects(
        () => all(model, stream, { limits: { recordSize: 100_000 } }),
        x.XmlError,
      );
      assertEquals([error.issues[0].message, log.cancels.length], [tooLarge(100_000), 1]);
      assert(log.pulls < 500, `${first} took ${log.pulls} chunks`);
    }
  }
});

Deno.test("what entities add to a record counts towards its limit", async () => {
  const xml = `<!DOCTYPE t [<!ENTITY e "${
    "x".repeat(400)
  }">]><t><row>&e;</row><row>&e;&e;&e;</row></t>`;
  const records = x.deserializeEach(hooked, xml, { limits: { recordSize: 1000 } });
  assertEquals((await records.next()).value!.text.length, 400);
  assertEquals(
    (await assertRejects(() => records.next(), x.XmlError)).issues[0].message,
    tooLarge(1000),
  );
});

Deno.test("a record is given as soon as it has arrived, and no more is read until it is asked for", async () => {
  const { stream, log } = watched(endless("<t>", '<row n="1"></row><row n="2"/>'));
  const records = x.deserializeEach(row, stream);
  for (const pulls of [2, 2, 3, 3, 4]) {
    await records.next();
    await settled();
    assertEquals(log.pulls, pulls);
  }
  await records.return();
});

Deno.test("gzip is unpacked no further ahead than the records are taken", async () => {
  const rows = Array.from({ length: 40_000 }, (_, i) => `<row n="${Math.imul(i, 0x9e3779b1)}"/>`);
  const packed = await gzip(`<t>${rows.join("")}</t>`);
  const chunks = Array.from(
    { length: packed.length / 1000 },
    (_, i) => packed.slice(i * 1000, (i + 1) * 1000),
  );
  const { stream, log } = watched(chunks);
  const records = x.deserializeEach(row, stream);
  await records.next();
  for (let turns = 0; turns < 10; turns++) await settled();
  assert(
    chunks.length > 200 && log.pulls < 10,
    `${log.pulls} of ${chunks.length} chunks were read`,
  );
  await records.return();
  assertEquals(log.cancels.length, 1);
});

Deno.test("leaving the loop, by break or by an error, cancels a stream and closes a generator", async () => {
  const { stream, log } = watched(endless("<t>", '<row n="1"/>'));
  for await (const _ of x.deserializeEach(row, stream)) break;
  assertEquals(log.cancels.length, 1);

  let isClosed = false;
  async function* generate() {
    try {
      yield* endless("<t>", '<row n="1"/>');
    } finally {
      isClosed = true;
    }
  }
  await assertRejects(
    async () => {
      for await (const _ of x.deserializeEach(row, generate())) throw new RangeError("mine");
    },
    RangeError,
    "mine",
  );
  await settled();
  assert(isClosed);
});

Deno.test("an abort between records cancels the source at once, and no record follows", async () => {
  const { stream, log } = watched(['<t><row n="1"/><row n="2"/>']);
  const controller = new AbortController();
  const records = x.deserializeEach(row, stream, { signal: controller.signal });
  await records.next();
  controller.abort();
  assertEquals(log.cancels, [controller.signal.reason]);
  assertStrictEquals(await assertRejects(() => records.next()), controller.signal.reason);
});

Deno.test("a stream that ends between records is an error, not a shorter list", async () => {
  const records = x.deserializeEach(row, '<t><row n="1"/>');
  assertEquals((await records.next()).value, { n: 1 });
  assertEquals(
    await rejected(() => records.next()),
    "truncated /t 1:16 The document ends too early: it may be cut off",
  );
});

Deno.test("streams that are read at the same time do not disturb each other", async () => {
  const numbers = [0, 1, 2, 3];
  const found = await Promise.all(
    numbers.map((n) => all(hooked, pieces(`<t><row>${n}<b>é</b></row></t>`, n + 1))),
  );
  assertEquals(found.map(([{ text }]) => text), ["0é", "1é", "2é", "3é"]);
});
