import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { LINKED_SAMPLES } from "./linked_samples.ts";
import { SAMPLES } from "./samples.ts";

const FOLDER = `${import.meta.dirname}/documents`;

/** For each path to an object, the first path that leads to that very object. */
function identities(root: unknown): string[] {
  const first = new Map<unknown, string>();
  const found: string[] = [];
  const queue: [string, unknown][] = [["", root]];
  for (const [path, value] of queue) {
    if (typeof value !== "object" || value === null) continue;
    if (first.has(value)) found.push(`${path} is ${first.get(value)}`);
    else {
      first.set(value, path);
      for (const key of Object.keys(value).sort()) {
        queue.push([`${path}/${key}`, Reflect.get(value, key)]);
      }
    }
  }
  return found;
}

for (const { name: release } of Deno.readDirSync(FOLDER)) {
  for (const { name } of Deno.readDirSync(`${FOLDER}/${release}`)) {
    Deno.test(`${name}, as ${release} wrote it, opens whole`, () => {
      const [stem, format] = name.split(".");
      const [model, value] = SAMPLES[`${stem}.xml`] ?? LINKED_SAMPLES[stem];
      const bytes = Deno.readFileSync(`${FOLDER}/${release}/${name}`);
      const read = format === "json"
        ? x.fromJson(model, JSON.parse(new TextDecoder().decode(bytes)), { unknown: "error" })
        : x.deserialize(model, bytes, { unknown: "error", strict: true });
      assertEquals(read, value);
      assertEquals(identities(read), identities(value));
      if (format === "xml") assertEquals(x.load(model, bytes).saveBytes(), bytes);
    });
  }
}
