// All that must hold of one document, whether it is well-formed or not.

import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { DIFFERENCES } from "./differences.ts";
import { readWithLibxml2 } from "./libxml2.ts";
import { chunked } from "./mutate.ts";
import { outlineOf } from "./outline.ts";
import type { Random } from "./random.ts";
import { shop } from "./shop.ts";

const strict = { strict: true };
const absent = x.model("absent", {});

class Outlined implements x.XmlSerializable {
  lines: string[] = [];
  readXml(reader: x.XmlReader): void {
    this.lines = outlineOf(reader);
  }
  writeXml(): void {}
}

/** Any error but an `XmlError` is a finding. */
async function attempt<T>(work: () => T): Promise<{ value?: Awaited<T>; error?: x.XmlError }> {
  try {
    return { value: await work() };
  } catch (error) {
    if (error instanceof x.XmlError) return { error };
    throw error;
  }
}

/** Without excerpts, since a stream can show only the text that has arrived. */
function issuesOf(error: x.XmlError | undefined): unknown {
  return error?.issues.map((issue) => ({ ...issue, excerpt: undefined }));
}

function read(input: x.XmlInput): string[] {
  const reader = new x.XmlReader(input, strict);
  while (reader.kind !== "start") reader.next();
  const lines = outlineOf(reader);
  while (reader.next());
  return lines;
}

export function looselyDecoded(bytes: Uint8Array): string {
  const zero = bytes.subarray(0, 6).lastIndexOf(0);
  const isWide = zero >= 0 && bytes.filter((byte) => byte === 0).length > bytes.length / 4;
  return new TextDecoder(isWide ? zero % 2 ? "utf-16le" : "utf-16be" : "utf-8").decode(bytes);
}

async function checkTree(bytes: Uint8Array, lines: string[], random: Random): Promise<void> {
  const tree = x.parseTree(bytes, strict);
  // Only an entity can put a carriage return in a comment or instruction; no text can spell it.
  const writable = lines.map((line) =>
    /^(comment|instruction)/.test(line) ? line.replace(/\r\n?/g, "\n") : line
  );
  assertEquals(read(x.stringifyTree(tree)), writable, "the tree, written and read again");

  const name = x.namespace(tree.root.name.uri ?? "")(tree.root.name.local);
  const hooked = await x.deserializeAsync(x.model(name, Outlined), chunked(bytes, random), strict);
  assertEquals(hooked.lines, lines, "a hook's view of chunks");
  const kept = x.model(name, { content: x.mixed(), rest: x.rest() });
  assertEquals(
    await Array.fromAsync(x.deserializeEach(kept, chunked(bytes, random), strict)),
    [x.deserialize(kept, bytes, strict)],
    "kept content from chunks",
  );
}

async function checkModel(bytes: Uint8Array, random: Random): Promise<boolean> {
  const options = { unknown: random.pick(["ignore", "error"] as const) };
  const write = (value: x.Infer<typeof shop> | undefined) => value && x.serialize(shop, value);
  const whole = await attempt(() => x.deserialize(shop, bytes, options));
  const streamed = await attempt(() => x.deserializeAsync(shop, chunked(bytes, random), options));
  assertEquals(issuesOf(streamed.error), issuesOf(whole.error), "the model's issues from chunks");
  const written = write(whole.value);
  if (written === undefined) return false;
  assertEquals(write(streamed.value), written, "the model's objects from chunks");
  // By content, since a namespace declaration may move within its tag.
  const again = write(x.deserialize(shop, written))!;
  assertEquals(read(again), read(written), "the model's second round trip");
  return true;
}

/** Throws on a finding. Otherwise gives the names of the tallies that the document counts in. */
export async function check(bytes: Uint8Array, random: Random): Promise<string[]> {
  const { value: lines, error } = await attempt(() => read(bytes));
  const streamed = await attempt(() =>
    Array.fromAsync(x.deserializeEach(absent, chunked(bytes, random), strict))
  );
  assertEquals(issuesOf(streamed.error), issuesOf(error), "the error from chunks");
  if (lines) await checkTree(bytes, lines, random);
  const tallies = await checkModel(bytes, random) ? ["also read into the model"] : [];

  const theirs = readWithLibxml2(bytes);
  if (theirs.lines?.join("\0") === lines?.join("\0")) {
    return [lines ? "read alike" : "refused by both", ...tallies];
  }
  const found = { text: looselyDecoded(bytes), error, lines, theirs };
  const known = Object.keys(DIFFERENCES).find((name) => DIFFERENCES[name](found));
  if (known) return [`known difference: ${known}`, ...tallies];
  if (lines && theirs.lines) assertEquals(lines, theirs.lines, "the content, against libxml2's");
  throw new Error(
    error ? `Only Graft refuses: ${error.message}` : `Only libxml2 refuses: ${theirs.errors}`,
  );
}
