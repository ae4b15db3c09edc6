import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { dataPath } from "./shared_data.ts";

const cases: { id: string; file: string; wellFormed: boolean }[] = JSON.parse(
  Deno.readTextFileSync(dataPath("xmlconf/cases.json")),
);

async function wrongCases(read: (bytes: Uint8Array) => unknown) {
  const wrong = [];
  for (const { id, file, wellFormed } of cases) {
    let refusal;
    try {
      await read(Deno.readFileSync(dataPath(`xmlconf/${file}`)));
    } catch (error) {
      if (!(error instanceof x.XmlError)) throw error;
      refusal = error.message;
    }
    if (wellFormed !== (refusal === undefined)) wrong.push(`${id} ${file}: ${refusal ?? "read"}`);
  }
  return wrong;
}

Deno.test("all 1,310 W3C cases are read or refused as the suite says", async () => {
  assertEquals(cases.length, 1310);
  assertEquals(await wrongCases((bytes) => x.parseTree(bytes, { strict: true })), []);
});

Deno.test("the W3C cases come out the same when they arrive byte by byte", async () => {
  const absent = x.model("absent", {});
  const wrong = await wrongCases((bytes) => {
    const stream = ReadableStream.from(Array.from(bytes, (byte) => Uint8Array.of(byte)));
    return Array.fromAsync(x.deserializeEach(absent, stream, { strict: true }));
  });
  assertEquals(wrong, []);
});
