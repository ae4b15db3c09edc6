import { assert, assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { rejected, summary, utf8 } from "../syntax/inputs.ts";
import { settled } from "./sources.ts";

const bare = { declaration: false };
const log = x.model("log", { lines: x.elements("line", x.string()) });

class Note implements x.XmlSerializable {
  readXml() {}
  writeXml(writer: x.XmlWriter) {
    writer.start("list").element("item", "é").end().start("p").element("i", "do").text("ne").end();
  }
}

interface Person {
  id?: string;
  name?: string;
  friend?: Person;
  note?: Note;
  children?: Person[];
}
const person: x.Model<Person> = x.model("person", {
  id: x.attribute("id", x.id()).optional(),
  friend: x.attribute("friend", x.ref(() => person)).optional(),
  name: x.element(x.namespace("urn:n", "n")("name"), x.string()).optional(),
  note: x.element(x.model("note", Note)).optional(),
  children: x.elements(() => person, { wrapper: "children" }).optional(),
});
const people = x.model("people", { all: x.elements(person) });

const textOf = (stream: ReadableStream<Uint8Array>) => new Response(stream).text();

async function* later<T>(items: Iterable<T>) {
  yield* items;
}

/** What arrived before the stream failed, and the error. */
async function untilFailure(stream: ReadableStream<Uint8Array>) {
  let text = "";
  const error = await assertRejects(async () => {
    for await (const chunk of stream) text += new TextDecoder().decode(chunk);
  });
  return { text, error };
}

/** An endless list that notes what is done to it. */
function watchedList<T>(item: () => T) {
  const state = { taken: 0, isClosed: false };
  async function* items() {
    try {
      for (;; state.taken++) yield item();
    } finally {
      state.isClosed = true;
    }
  }
  return { items: items(), state };
}

/** People with and without IDs, who refer forwards and backwards. */
function crowd(): Person[] {
  const all: Person[] = Array.from({ length: 1500 }, (_, i) => ({
    id: i % 3 ? undefined : `p${i}`,
    name: `é😀 & ${i}`,
    note: i % 5 ? undefined : new Note(),
    children: i % 2 ? [{}] : [],
  }));
  all.forEach((one, i) => one.friend = all[(i * 7 + 700) % all.length]);
  return all;
}

Deno.test("a stream of many chunks equals serialize byte for byte, new IDs included", async () => {
  for (const options of [{}, { indent: 2 }, { ...bare, namespaces: { q: "urn:n" } }]) {
    const chunks = await Array.fromAsync(x.serializeStream(people, { all: crowd() }, options));
    assert(chunks.length > 3 && chunks.every(({ length }) => length > 0 && length < 65_536));
    const expected = utf8(x.serialize(people, { all: crowd() }, options));
    assertEquals(await new Blob(chunks).bytes(), expected);
  }
});

Deno.test("iterables and async iterables, at any level, give what arrays give", async () => {
  const expected = x.serialize(people, { all: crowd() }, { indent: 1 });
  const all = crowd();
  assertEquals(x.serialize(people, { all }, { indent: 1 }), expected);
  for (const list of [new Set(all), all.values(), later(all), ReadableStream.from(all)]) {
    assert(await textOf(x.serializeStream(people, { all: list }, { indent: 1 })) === expected);
  }
  const nested = { all: later([{ id: "a", children: later([{ id: "b", children: later([]) }]) }]) };
  assertEquals(
    await textOf(x.serializeStream(people, nested, bare)),
    '<people xmlns:n="urn:n"><person id="a"><children><person id="b"><children/></person></children></person></people>',
  );
});

Deno.test("an empty lazy list writes no wrapper, like an empty array", async () => {
  const wrapped = x.model("log", { lines: x.elements("line", x.string(), { wrapper: "lines" }) });
  const write = (lines: string[]) =>
    textOf(x.serializeStream(wrapped, { lines: later(lines) }, bare));
  assertEquals([await write([]), await write(["a"])], [
    "<log/>",
    "<log><lines><line>a</line></lines></log>",
  ]);
});

Deno.test("objects in a lazy list get unused IDs, and their links read back", async () => {
  const all = [{ id: "id2" }, ...crowd()];
  const copy = await x.deserializeAsync(people, x.serializeStream(people, { all: later(all) }));
  const links = (list: Person[]) => list.map(({ friend }) => list.indexOf(friend!));
  assertEquals(links(copy.all), links(all));
});

Deno.test("a dangling reference fails the stream before the root's end tag", async () => {
  for (const wrap of [(all: Person[]) => all, later<Person>]) {
    const all = [{ id: "a", friend: { id: "gone" } }, ...crowd()];
    const { text, error } = await untilFailure(x.serializeStream(people, { all: wrap(all) }));
    assert(!text.includes("</people>"));
    assertEquals(
      summary(error),
      'dangling-reference /people/person/@friend Cannot refer to the person "gone": that object is not written with an ID anywhere in the document; add it, or give the option outside',
    );
  }
});

Deno.test("a fault late in a lazy list has its path in the whole document", async () => {
  const first = { id: "first" };
  const cases: [Person, string][] = [
    [
      { id: "first" },
      'duplicate-id /people/person[1502] Cannot use the ID "first" again: another person has it',
    ],
    [
      first,
      'contained-twice /people/person[1502] Cannot write the person "first" again: an object with an ID is contained in one place; use ref() in the others, or the option shared',
    ],
    [
      { name: "\0" },
      'invalid-character /people/person[1502]/n:name Cannot write "\\u0000": XML cannot hold the character U+0000, even escaped',
    ],
  ];
  for (const [last, issue] of cases) {
    const stream = x.serializeStream(people, { all: later([first, ...crowd(), last]) });
    assertEquals(await rejected(() => textOf(stream)), issue);
  }
});

Deno.test("a duplicate ID in a lazy list is found 50,000 objects later", async () => {
  function* all() {
    for (let i = 0; i < 99_999; i++) yield { id: `p${i}` };
    yield* [{ id: "q" }, { id: "r" }, { id: "p50001" }];
  }
  const { error } = await untilFailure(x.serializeStream(people, { all: all() }));
  assertEquals([error.code, error.path], ["duplicate-id", "/people/person[100002]"]);
});

Deno.test("a bad value in an array fails the stream, and the call itself does not throw", async () => {
  const stream = x.serializeStream(people, { all: [{ id: "a" }, { id: "a" }] });
  const { text, error } = await untilFailure(stream);
  assertEquals([text, error.code], ["", "duplicate-id"]);
});

Deno.test("a list's own error fails the stream, and the lists around it are closed", async () => {
  const failure = new Error("the database went away");
  async function* failing() {
    yield {};
    throw failure;
  }
  const { items, state } = watchedList(() => ({ children: failing() }));
  assertStrictEquals(
    (await untilFailure(x.serializeStream(people, { all: items }))).error,
    failure,
  );
  await settled();
  assertEquals(state, { taken: 0, isClosed: true });
});

Deno.test("a list is read only as fast as the stream is, and closed when that is cancelled", async () => {
  const { items, state } = watchedList(() => "x".repeat(1000));
  const reader = x.serializeStream(log, { lines: items }).getReader();
  await settled();
  assertEquals(state.taken, 0);
  const { value } = await reader.read();
  await settled();
  assert(state.taken <= value!.length / 1000 && state.taken < 100, `${state.taken} were taken`);
  await reader.cancel();
  await settled();
  assert(state.isClosed);
});

Deno.test("what is written is sent while a slow list is still waiting", async () => {
  const { promise, resolve } = Promise.withResolvers<string>();
  const reader = x.serializeStream(
    log,
    { lines: later(["a", promise]) as AsyncIterable<string> },
    bare,
  )
    .pipeThrough(new TextDecoderStream()).getReader();
  assertEquals((await reader.read()).value, "<log><line>a</line>");
  resolve("b");
  assertEquals((await reader.read()).value, "<line>b</line></log>");
  assertEquals((await reader.read()).done, true);
});

Deno.test("an abort fails the stream with its reason and closes the lists, read or not", async () => {
  const { items, state } = watchedList(() => "x");
  const controller = new AbortController();
  const reader = x.serializeStream(log, { lines: items }, { signal: controller.signal })
    .getReader();
  await reader.read();
  controller.abort();
  await settled();
  assert(state.isClosed);
  assertStrictEquals(await assertRejects(() => reader.read()), controller.signal.reason);
});

Deno.test("an abort or a cancel does not wait for a list that never answers", async () => {
  const stuck = () => ({ lines: later([new Promise<string>(() => {})]) as AsyncIterable<string> });
  const signal = AbortSignal.timeout(1);
  assertStrictEquals(
    (await untilFailure(x.serializeStream(log, stuck(), { signal }))).error,
    signal.reason,
  );

  const reader = x.serializeStream(log, stuck()).getReader();
  await reader.read();
  const reading = reader.read();
  await reader.cancel();
  assertEquals((await reading).done, true);
});

Deno.test("nothing is written if the signal is aborted already", async () => {
  const signal = AbortSignal.abort();
  const { text, error } = await untilFailure(x.serializeStream(log, { lines: ["a"] }, { signal }));
  assertEquals(text, "");
  assertStrictEquals(error, signal.reason);
});

Deno.test("cancelling the output cancels the input that it is made from", async () => {
  const { items, state } = watchedList(() => "<person id='a'/>");
  async function* source() {
    yield "<people>";
    yield* items;
  }
  const names = x.model("people", { all: x.elements(x.model("person", {})) });
  const reader = x.serializeStream(names, { all: x.deserializeEach(person, source()) }).getReader();
  await reader.read();
  await reader.cancel();
  await settled();
  assert(state.isClosed);
});

Deno.test("streams and strings that are written at the same time do not disturb each other", async () => {
  const lists = ["a", "é", "😀"].map((text) => Array<string>(5000).fill(text));
  async function* interrupted(lines: string[]) {
    for (const line of lines) {
      x.serialize(log, { lines: ["other"] });
      yield line;
    }
  }
  assertEquals(
    await Promise.all(
      lists.map((lines) => textOf(x.serializeStream(log, { lines: interrupted(lines) }))),
    ),
    lists.map((lines) => x.serialize(log, { lines })),
  );
});

Deno.test("arrays whose objects have their IDs are walked once, up to 16 MB of output", async () => {
  const page = x.model("page", { id: x.attribute("id", x.id()), text: x.text(x.string()) });
  const book = x.model("book", { pages: x.elements(page) });
  const text = "text ".repeat(20_000);
  for (const [count, mostReads] of [[10, 1], [200, 2]]) {
    const reads = new Array(count).fill(0);
    const pages = reads.map((_, i) => ({
      id: `p${i}`,
      get text() {
        reads[i]++;
        return text;
      },
    }));
    const chunks = await Array.fromAsync(x.serializeStream(book, { pages }));
    assertEquals([Math.max(...reads), chunks.length >= count], [mostReads, true]);
    assert(await new Blob(chunks).text() === x.serialize(book, { pages }));
  }
});
