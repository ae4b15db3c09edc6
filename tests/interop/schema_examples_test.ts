// Needs Debian's libxml2-utils.

import * as x from "@graft/xml";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { graft } from "../cli/run.ts";
import { importModel, projectWith, ROOT, run } from "../schema/modules.ts";
import { dataPath } from "./shared_data.ts";

const EXAMPLES = {
  invoice: ["ubl/maindoc/UBL-Invoice-2.1.xsd", '<cbc:PayableAmount currencyID="EUR">54.00<'],
  payment: ["iso20022/pain.001.001.09.xsd", '<InstdAmt Ccy="EUR">54.00<'],
};

for (const [name, [path, amount]] of Object.entries(EXAMPLES)) {
  Deno.test(`the ${name} example type-checks, and xmllint accepts what it builds`, async () => {
    const xsd = dataPath(`schemas/${path}`);
    const { stdout: source } = await graft(["generate", xsd]);
    const main = await Deno.readTextFile(`${ROOT}/examples/${name}/main.ts`);
    await using folder = await projectWith({ "generated.ts": source, "main.ts": main });
    const built = await run(Deno.execPath(), ["run", "-q", "--check", "main.ts"], folder.path);
    assertEquals([built.code, built.stderr], [0, ""]);
    assertStringIncludes(built.stdout, amount);

    await Deno.writeTextFile(`${folder.path}/a.xml`, built.stdout);
    assertEquals(
      await run("xmllint", ["--nonet", "--noout", "--schema", xsd, "a.xml"], folder.path),
      { code: 0, stdout: "", stderr: "a.xml validates\n" },
    );
  });

  Deno.test(`a skeleton of the ${name}'s required parts is written, and reads back`, async () => {
    const { stdout } = await graft(["generate", dataPath(`schemas/${path}`)]);
    const model = await importModel(stdout);
    const value = x.skeleton(model, { required: true });
    assertEquals(x.deserialize(model, x.serialize(model, value)), value);
  });
}
