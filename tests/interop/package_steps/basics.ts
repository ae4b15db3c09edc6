// What must work wherever the package is installed: the library, its dependencies and the command.

import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import * as x from "@graft/xml";
import config from "../../../deno.json" with { type: "json" };
import { attempt, run } from "../runtime/programs.ts";

export async function checkImport(runtime: string[], folder: string) {
  assertEquals(JSON.parse(await run([...runtime, "round_trip.js"], folder)), {
    exports: Object.keys(x),
    links: [true, true],
    xml: '<Member ID="a" FriendID="b"><Member ID="b"/></Member>',
  });
}

export async function checkValidate(runtime: string[], folder: string) {
  const printed = await run([...runtime, "validate.js"], folder);
  assertEquals(JSON.parse(printed), [true, "schema", "/age", 2]);
}

export async function checkSelect(runtime: string[], folder: string) {
  const printed = await run([...runtime, "select.js"], folder);
  assertEquals(printed, "<a xmlns='urn:a'><b n='1'/><b n='2'>x</b></a>\n");
}

export async function checkGraph(graft: string[], folder: string) {
  await run([...graft, "graph", "good.xml", "-o", "x.svg"], folder);
  const picture = x.parseTree(await Deno.readFile(`${folder}/x.svg`)).root;
  await Deno.remove(`${folder}/x.svg`);
  assertEquals(picture.name.local, "svg");
  for (const id of ["ann", "bob"]) assertStringIncludes(x.textOf(picture), id);
}

export async function checkCommand(graft: string[], folder: string) {
  assertEquals(await attempt([...graft, "--version"], folder), {
    code: 0,
    stdout: `graft ${config.version}\n`,
    stderr: "",
  });
  assertMatch(await run([...graft, "--help"], folder), /^ +graph +\S/m);

  assertEquals(await run([...graft, "get", "good.xml", "//@Age"], folder), "7\n");

  await checkGraph(graft, folder);

  await checkModel(graft, "family.js", folder);
}

export async function checkModel(graft: string[], model: string, folder: string) {
  await run([...graft, "check", "good.xml", "--model", model], folder);
  const bad = await attempt([...graft, "check", "bad.xml", "--model", model], folder);
  assertEquals(bad.code, 1);
  assertMatch(bad.stdout + bad.stderr, /^bad\.xml:2:18: .*"old"/m);
}
