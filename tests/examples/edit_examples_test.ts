import { assertEquals } from "@std/assert";
import { lines } from "../edit/edited.ts";
import { runOnCopy } from "./edit_files.ts";

const POM = lines`
  <project xmlns="http://maven.apache.org/POM/4.0.0">
    <!-- Licensed to all -->
    <properties><b.version>1</b.version></properties>
    <dependencies>
      <dependency><artifactId>a</artifactId><version>1</version><scope>test</scope></dependency>
      <dependency><artifactId>b</artifactId><version>\${b.version}</version></dependency>
    </dependencies>
  </project>
`;

Deno.test("the pom.xml example sets a version, or the property that holds it", async () => {
  assertEquals(
    (await runOnCopy("edit_pom", POM, "a", "2")).saved,
    POM.replace("<version>1", "<version>2"),
  );
  assertEquals(
    (await runOnCopy("edit_pom", POM, "b", "2")).saved,
    POM.replace(".version>1", ".version>2"),
  );
  const { code, stderr, saved } = await runOnCopy("edit_pom", POM, "c", "2");
  assertEquals([code, stderr, saved], [1, "The project does not depend on c\n", POM]);
});

const TREE = lines`
  <database xmlns="http://gramps-project.org/xml/1.7.1/">
    <people>
      <person handle="a" id="I1" change="1">
        <gender>F</gender>
        <name><first>Ada</first><surname>Holm</surname></name>
        <parentin hlink="f"/>
      </person>
    </people>
    <families>
      <family handle="f">
        <mother hlink="a"/>
      </family>
    </families>
  </database>
`;

Deno.test("the Gramps example renames a person and adds a child", async () => {
  const { stdout, diff } = await runOnCopy("edit_gramps", TREE, "I1", "Ida", "Eli");
  const handle = /^Added Eli with the handle (\w+)\n$/.exec(stdout)![1];
  assertEquals(diff.filter((line) => line[0] === "-").length, 1);
  assertEquals(diff.filter((line) => /Ida|Eli|childref/.test(line)), [
    "+      <name><first>Ida</first><surname>Holm</surname></name>",
    "+        <first>Eli</first>",
    `+      <childref hlink="${handle}"/>`,
  ]);
});
