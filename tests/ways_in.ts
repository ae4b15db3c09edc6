// Runs one expectation over every way that a document can come in, and go out.

import { assertEquals, assertInstanceOf, assertRejects, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

function utf16(text: string): Uint8Array {
  const marked = `\ufeff${text}`;
  const view = new DataView(new ArrayBuffer(2 * marked.length));
  for (let i = 0; i < marked.length; i++) view.setUint16(2 * i, marked.charCodeAt(i), true);
  return new Uint8Array(view.buffer);
}

function* waysIn<T>(model: x.Model<T>, xml: string, options?: x.DeserializeOptions) {
  const streamed = (chunks: Uint8Array[]) => () =>
    x.deserializeAsync(model, ReadableStream.from(chunks), options);
  yield () => x.deserialize(model, xml, options);
  for (const bytes of [new TextEncoder().encode(xml), utf16(xml)]) {
    yield () => x.deserialize(model, bytes, options);
    yield streamed(Array.from(bytes, (byte) => Uint8Array.of(byte)));
    for (let cut = 1; cut < bytes.length; cut++) {
      yield streamed([bytes.subarray(0, cut), bytes.subarray(cut)]);
    }
  }
}

/** Checks what is read from a string, a tree, and UTF-8 and UTF-16 whole and cut at every byte. */
export async function checkRead<T>(
  model: x.Model<T>,
  xml: string,
  check: (value: T) => void,
  options?: x.DeserializeOptions,
) {
  check(x.deserialize(model, x.parseTree(xml), options));
  for (const read of waysIn(model, xml, options)) check(await read());
}

export function assertReads<T>(
  model: x.Model<T>,
  xml: string,
  expected: NoInfer<T>,
  options?: x.DeserializeOptions,
) {
  return checkRead(model, xml, (value) => assertEquals(value, expected), options);
}

/** An issue on one line: its code, path, position if it has one, and message. */
export function lineOf({ code, path, line, column, message }: x.XmlIssue) {
  return `${code} ${path}${line === undefined ? "" : ` ${line}:${column}`} ${message}`;
}

/** Checks that every way in gives exactly these issues. */
export async function assertRefuses(
  model: x.Model<unknown>,
  xml: string,
  expected: string[],
  options?: x.DeserializeOptions,
) {
  for (const read of waysIn(model, xml, options)) {
    const error = await assertRejects(async () => await read());
    assertInstanceOf(error, x.XmlError);
    assertEquals(error.issues.map(lineOf), expected);
  }
}

/** Checks the text from `serialize` and from `serializeStream`, without the declaration. */
export async function assertWrites<T>(
  model: x.Model<T>,
  value: NoInfer<T>,
  expected: string,
  options?: x.SerializeOptions,
) {
  options = { declaration: false, ...options };
  assertEquals(await new Response(x.serializeStream(model, value, options)).text(), expected);
  assertEquals(x.serialize(model, value, options), expected);
}

/** Checks that both ways out give exactly these issues. */
export async function assertUnwritable(
  model: x.Model<unknown>,
  value: unknown,
  expected: string[],
  options?: x.SerializeOptions,
) {
  const error = assertThrows(() => x.serialize(model, value, options), x.XmlError);
  assertEquals(error.issues.map(lineOf), expected);
  const streamed = await assertRejects(() =>
    Array.fromAsync(x.serializeStream(model, value, options))
  );
  assertEquals(streamed.issues.map(lineOf), expected);
}

/** Checks that the text and the value stand for each other. */
export async function assertMaps<T>(model: x.Model<T>, xml: string, value: NoInfer<T>) {
  await assertReads(model, xml, value);
  await assertWrites(model, value, xml);
}

/** Checks what the document becomes when it is read and written again. */
export function assertRewrites<T>(model: x.Model<T>, xml: string, expected = xml) {
  return checkRead(
    model,
    xml,
    (value) => assertEquals(x.serialize(model, value, { declaration: false }), expected),
  );
}

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
