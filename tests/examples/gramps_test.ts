import { assertEquals } from "@std/assert";
import { printing, runExample } from "./run_example.ts";

// Ada is her own grandmother, as happens in trees with a mistake in them.
const TREE = `<database xmlns="http://gramps-project.org/xml/1.7.1/">
  <events>
    <event handle="e"><type>Birth</type><dateval val="1901"/><place hlink="p"/></event>
  </events>
  <people home="a">
    <person handle="b" id="I2"><gender>M</gender><childof hlink="g"/></person>
    <person handle="a" id="I1">
      <gender>F</gender><name><first>Ada&#x9B;</first><surname>Holm</surname></name>
      <eventref hlink="e"/><childof hlink="f"/>
    </person>
  </people>
  <families>
    <family handle="f"><father hlink="b"/><childref hlink="a"/></family>
    <family handle="g"><mother hlink="a"/><childref hlink="b"/></family>
  </families>
  <places><placeobj handle="p"><pname value="Turku"/></placeobj></places>
</database>`;
const COUNTS = "2 people, 2 families, 1 events, 1 places\n";
const ADA = "Ada\uFFFD Holm (born 1901, Turku)";

Deno.test("the Gramps example reads a gzipped tree and prints ancestors", async (t) => {
  const path = await Deno.makeTempFile({ suffix: ".gramps" });
  const run = (...args: string[]) => runExample("gramps", ["--allow-read"], [path, ...args]);
  try {
    await Deno.writeFile(
      path,
      new Blob([TREE]).stream().pipeThrough(new CompressionStream("gzip")),
    );
    await t.step("of the home person, stopping at a loop", async () => {
      assertEquals(await run(), printing(`${COUNTS}${ADA}\n  Unknown\n    ${ADA}\n`));
    });
    await t.step("of the person asked for", async () => {
      assertEquals(await run("I2"), printing(`${COUNTS}Unknown\n  ${ADA}\n    Unknown\n`));
    });
    await t.step("or says that there is no such person", async () => {
      assertEquals(await run("I3"), {
        code: 1,
        stdout: COUNTS,
        stderr: "No person has the ID I3\n",
      });
    });
  } finally {
    await Deno.remove(path);
  }
});
