import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { SAMPLES } from "./samples.ts";

const FOLDER = `${import.meta.dirname}/documents`;

for (const { name: release } of Deno.readDirSync(FOLDER)) {
  for (const { name } of Deno.readDirSync(`${FOLDER}/${release}`)) {
    Deno.test(`${name}, as ${release} wrote it, opens whole`, () => {
      const [model, value] = SAMPLES[name];
      const bytes = Deno.readFileSync(`${FOLDER}/${release}/${name}`);
      assertEquals(x.deserialize(model, bytes, { unknown: "error", strict: true }), value);
    });
  }
}
