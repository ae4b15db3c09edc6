import { assertEquals, assertStringIncludes } from "@std/assert";
import * as x from "@graft/xml";
import { member, outline, sampleFamily } from "../../examples/family.ts";
import { runExample } from "./run_example.ts";

Deno.test("the demo writes a family, reads it in both ways, and edits one line", async () => {
  const { code, stdout } = await runExample("demo");
  const [, written, declared, hooked, edited] = stdout.split(/^# .*\n\n/m);
  const xml = x.serialize(member, sampleFamily(), { indent: 2 });
  const links = outline(x.deserialize(member, xml)).join("\n");
  assertStringIncludes(links, "Otto (child of Mira; refers to Cora)");
  assertEquals([code, written, declared, hooked], [
    0,
    `${xml}\n\n`,
    `${links}\n\n`,
    `${links}\nIt writes the same XML: true\n\n`,
  ]);
  assertEquals(edited.trim().split("\n"), [
    `-    <Member ID="id3" Name='Cora' Born='1934'> <!-- added by hand -->`,
    `+    <Member ID="id3" Name='Cora Holm' Born='1934'> <!-- added by hand -->`,
  ]);
});
