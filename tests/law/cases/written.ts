// What the cases assert about writing. The declaration of `xsi` is left out of their documents.

import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

const XSI = ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const BARE = { declaration: false };

export function read<T>(model: x.Model<T>, xml: string): T {
  return x.deserialize(model, xml.includes("xsi:") ? xml.replace(/^<[\w:]+/, `$&${XSI}`) : xml);
}

function streamed<T>(model: x.Model<T>, value: T, options?: x.SerializeOptions): Promise<string> {
  return new Response(x.serializeStream(model, value, { ...BARE, ...options })).text();
}

/** The text that `serialize` and `serializeStream` agree on. */
export async function written<T>(
  model: x.Model<T>,
  value: NoInfer<T>,
  options?: x.SerializeOptions,
) {
  const xml = x.serialize(model, value, { ...BARE, ...options });
  assertEquals(await streamed(model, value, options), xml);
  return xml.replaceAll(XSI, "");
}

/** What is written after reading and editing. The edit may give a new root. */
export function edited<T>(model: x.Model<T>, xml: string, edit: (value: T) => T | void = () => {}) {
  const value = read(model, xml);
  return written(model, edit(value) ?? value);
}

export async function assertUnchanged<T>(model: x.Model<T>, xml: string): Promise<void> {
  assertEquals(await edited(model, xml), xml);
}

/** Both ways of writing refuse the value. Gives the error. */
export async function refusal<T>(model: x.Model<T>, value: NoInfer<T>): Promise<x.XmlError> {
  const error = assertThrows(() => x.serialize(model, value), x.XmlError);
  const fromStream = await assertRejects(() => streamed(model, value), x.XmlError);
  assertEquals(fromStream.code, error.code);
  return error;
}
