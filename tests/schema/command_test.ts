import { generate } from "@graft/xml/schema";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { graft } from "../cli/run.ts";
import { complex, folderWith, schema } from "./modules.ts";
import { attribute } from "./parts.ts";

Deno.test("generate prints the module, and warns of what it does not cover", async () => {
  const part = schema(complex("r", '\n<xs:assert test="1"/>\n'));
  const main = schema('<xs:include schemaLocation="../part.xsd"/>');
  await using folder = await folderWith({ "a/main.xsd": main, "part.xsd": part });
  assertEquals(await graft(["generate", "a/main.xsd"], "", folder.path), {
    code: 0,
    stdout: (await generate(main, { load: () => part })).source,
    stderr: "part.xsd:2:1: warning: Cannot model this assert: it is not checked\n" +
      '    <xs:assert test="1"/>\n    ^\n',
  });
  const unknown = await graft(["generate", "a/main.xsd", "--root", "R"], "", folder.path);
  assertEquals(unknown.code, 2);
  assertStringIncludes(
    unknown.stderr,
    'Cannot use "R" as the root: expected a global element, such as "r"',
  );
});

Deno.test("a remote schema is not fetched, and is found once saved where the message says", async () => {
  const main = schema('\n<xs:include schemaLocation="https://localhost/v1/part.xsd?x=1"/>');
  await using folder = await folderWith({ "a/main.xsd": main });
  const { code, stderr } = await graft(["generate", "a/main.xsd"], "", folder.path);
  assertEquals([code, stderr.split("\n")[0]], [
    1,
    'a/main.xsd:2:1: Cannot include "https://localhost/v1/part.xsd?x=1": ' +
    "graft fetches nothing; download it, and save it as a/part.xsd",
  ]);
  await Deno.writeTextFile(`${folder.path}/a/part.xsd`, schema(complex("r", "")));
  assertStringIncludes(
    (await graft(["generate", "a/main.xsd"], "", folder.path)).stdout,
    "export default r;",
  );
});

Deno.test("xsd writes a file for each namespace, which check --xsd then applies", async () => {
  await using folder = await folderWith({
    "model.ts": `import * as x from "@graft/xml";
      export default x.model("r", { n: x.element(x.namespace("urn:b", "b")("n"), x.integer()) });`,
    "good.xml": '<r><n xmlns="urn:b">1</n></r>',
    "bad.xml": '<r>\n <n xmlns="urn:b">x</n></r>',
  });
  const printed = await graft(["xsd", "model.ts"], "", folder.path);
  assertEquals([printed.code, printed.stdout], [2, ""]);
  assertStringIncludes(printed.stderr, "it needs 2 files, one for each namespace; give -o FILE");

  assertEquals(await graft(["xsd", "model.ts", "-o", "my r.xsd"], "", folder.path), {
    code: 0,
    stdout: "",
    stderr: "Also wrote my r.b.xsd, which the schema imports\n",
  });
  assertEquals((await graft(["check", "--xsd", "my r.xsd", "good.xml"], "", folder.path)).code, 0);
  const bad = await graft(["check", "--xsd", "my r.xsd", "bad.xml"], "", folder.path);
  assertEquals(bad.code, 1);
  assertStringIncludes(
    bad.stdout + bad.stderr,
    "bad.xml:2:2: Element '{urn:b}n': 'x' is not a valid value",
  );
});

Deno.test("--type and --ref are the options types and refs", async () => {
  const xsd = schema(
    complex("r", attribute("id", "xs:ID") + attribute("n", "xs:integer") + attribute("to")),
  );
  await using folder = await folderWith({ "r.xsd": xsd });
  const run = (...flags: string[]) => graft(["generate", "r.xsd", ...flags], "", folder.path);
  const options = { types: { "xs:integer": "bigint" }, refs: { to: "r" } } as const;
  assertEquals(
    await run("--type", "xs:integer=bigint", "--ref=to=r"),
    { code: 0, stdout: (await generate(xsd, options)).source, stderr: "" },
  );
  for (
    const [flag, message] of [
      ["--type=bigint", '--type needs TYPE=VALUE, but got "bigint"'],
      ["--ref=to=R", 'Cannot refer to "R"'],
    ]
  ) {
    const { code, stderr } = await run(flag);
    assertEquals(code, 2);
    assertStringIncludes(stderr, message);
  }
});
