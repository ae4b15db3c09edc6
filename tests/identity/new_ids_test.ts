// The options `newIds` and `newId`.

import { assertEquals, assertMatch, assertRejects, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

const note = x.model("note", {
  id: x.attribute("id", x.id()).optional(),
  get tie() {
    return x.attribute("tie", x.ref(note)).optional();
  },
});
const part = x.model("part", { id: x.attribute("id", x.id()) });
const score = x.model("score", { notes: x.elements(note), parts: x.elements(part) });
type Note = x.Infer<typeof note>;

const SPARING = { newIds: "referenced", declaration: false } as const;

function tied(): x.Infer<typeof score> {
  const last: Note = {};
  return { notes: [{}, { tie: last }, last], parts: [{ id: "" }] };
}

Deno.test('with newIds: "referenced", only targets and required IDs are made', async () => {
  const xml = '<score><note/><note tie="id1"/><note id="id1"/><part id="id2"/></score>';
  assertEquals(x.serialize(score, tied(), SPARING), xml);
  assertEquals(await new Response(x.serializeStream(score, tied(), SPARING)).text(), xml);
  assertEquals(x.toJson(score, tied(), SPARING), {
    notes: [{}, { tie: "id1" }, { id: "id1" }],
    parts: [{ id: "id2" }],
  });
  assertEquals(x.relink(score, tied(), SPARING).notes.map(({ id }) => id), [
    undefined,
    undefined,
    "id1",
  ]);
  assertEquals(x.serialize(score, tied(), { newIds: "all" }).match(/ id=/g)!.length, 4);
});

Deno.test("an object that needs no ID may stand twice, until something refers to it", () => {
  const rest: Note = {};
  assertEquals(
    x.serialize(score, { notes: [rest, rest] }, SPARING),
    "<score><note/><note/></score>",
  );
  const write = () => x.serialize(score, { notes: [rest, rest, { tie: rest }] }, SPARING);
  assertEquals(assertThrows(write, x.XmlError).code, "contained-twice");
});

Deno.test("a lazy list cannot refer back to an object that was written with no ID", async () => {
  const first: Note = {};
  const text = (...notes: Note[]) =>
    new Response(x.serializeStream(score, { notes: notes.values() }, SPARING)).text();
  await assertRejects(() => text(first, { tie: first }), x.XmlError, "give it an ID");
  assertEquals(
    await text({ tie: first }, first),
    '<score><note tie="id1"/><note id="id1"/></score>',
  );
});

Deno.test("the option of a loaded file holds for its saves, and for toJson and relink", () => {
  for (const track of [false, true]) {
    const file = x.load(score, '<score><note id="a"/></score>', { newIds: "referenced", track });
    const [first, added]: Note[] = [file.value.notes[0], {}];
    file.value.notes.push(added);
    x.toJson(score, file.value);
    x.relink(score, file.value);
    // This numbers the object, for that document only.
    x.serialize(score, file.value);
    assertEquals(file.save(), '<score><note id="a"/><note/></score>');
    first.tie = added;
    assertMatch(file.save(), /^<score><note id="a" tie="(id\w{12})"\/><note id="\1"\/><\/score>$/);
  }
});

Deno.test("a link from another file makes the ID too", () => {
  const { a, b } = x.loadAll(score, { a: "<score/>", b: "<score/>" }, {
    newIds: "referenced",
    newId: () => "n",
  });
  b.value.notes.push({}, {});
  a.value.notes.push({ tie: b.value.notes[1] });
  assertEquals(x.saveAll({ a, b }), {
    a: '<score><note tie="b#n"/></score>',
    b: '<score><note/><note id="n"/></score>',
  });
});

Deno.test("another value for newIds is refused", () => {
  const options = { newIds: "none" as never };
  const message = 'Cannot set newIds to "none": use "all" or "referenced"';
  assertThrows(() => x.serialize(score, {}, options), TypeError, message);
  assertThrows(() => x.toJson(score, {}, options), TypeError, message);
  assertThrows(() => x.load(score, "<score/>", options), TypeError, message);
});

Deno.test("a newId that gives no ID is an error, and not an ID", () => {
  const answers = new Map<unknown, string>([
    [undefined, "undefined"],
    [null, "null"],
    [NaN, "NaN"],
    [false, "false"],
    [{}, "an object"],
    [Promise.resolve("a"), "a promise that was not awaited"],
  ]);
  for (const [answer, shown] of answers) {
    const options = { newId: () => answer as string };
    const message =
      `Cannot make an ID for a note: newId gave ${shown}; it must give a string or a number`;
    assertThrows(() => x.serialize(note, {}, options), x.XmlError, message);
    assertThrows(() => x.toJson(note, {}, options), x.XmlError, message);
    const file = x.load(score, "<score/>", options);
    file.value.notes.push({});
    assertThrows(() => file.save(), x.XmlError, message);
  }
  assertMatch(x.serialize(note, {}, { newId: () => "undefined" }), /id="undefined"/);
});
