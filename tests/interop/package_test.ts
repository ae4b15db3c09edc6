// Installs the package as users do, in empty folders outside the checkout.

import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { cpSync } from "node:fs";
import * as x from "@graft/xml";
import config from "../../deno.json" with { type: "json" };
import { copyCheckout } from "./checkout.ts";
import { attempt, CHECKOUT, emptyFolder, npmProgram, run } from "./runtime/programs.ts";

const DENO = Deno.execPath();

/** A git repository of the checkout's files as they are now, committed or not. */
async function snapshot() {
  const folder = await emptyFolder();
  await copyCheckout(folder.path);
  const git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  for (const step of [["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Snapshot"]]) {
    await run([...git, ...step], folder.path);
  }
  return folder;
}

async function project(files: Record<string, unknown>) {
  const folder = await emptyFolder();
  cpSync(`${CHECKOUT}tests/interop/package`, folder.path, { recursive: true });
  const tree = '<Member ID="ann" FriendID="bob">\n<Member ID="bob" Age="7"/></Member>';
  files = { ...files, "good.xml": tree, "bad.xml": tree.replace("7", "old") };
  for (const [name, content] of Object.entries(files)) {
    const text = typeof content === "string" ? content : JSON.stringify(content);
    await Deno.writeTextFile(`${folder.path}/${name}`, text);
  }
  return folder;
}

async function checkImport(runtime: string[], folder: string) {
  assertEquals(JSON.parse(await run([...runtime, "round_trip.js"], folder)), {
    exports: Object.keys(x),
    links: [true, true],
    xml: '<Member ID="a" FriendID="b"><Member ID="b"/></Member>',
  });
}

async function checkValidate(runtime: string[], folder: string) {
  const printed = await run([...runtime, "validate.js"], folder);
  assertEquals(JSON.parse(printed), [true, "schema", "/age", 2]);
}

async function checkSelect(runtime: string[], folder: string) {
  const printed = await run([...runtime, "select.js"], folder);
  assertEquals(printed, "<a xmlns='urn:a'><b n='1'/><b n='2'>x</b></a>\n");
}

async function checkCommand(graft: string[], folder: string) {
  assertEquals(await attempt([...graft, "--version"], folder), {
    code: 0,
    stdout: `graft ${config.version}\n`,
    stderr: "",
  });
  assertMatch(await run([...graft, "--help"], folder), /^ +graph +\S/m);

  assertEquals(await run([...graft, "get", "good.xml", "//@Age"], folder), "7\n");

  await run([...graft, "graph", "good.xml", "-o", "x.svg"], folder);
  const picture = x.parseTree(await Deno.readFile(`${folder}/x.svg`)).root;
  await Deno.remove(`${folder}/x.svg`);
  assertEquals(picture.name.local, "svg");
  for (const id of ["ann", "bob"]) assertStringIncludes(x.textOf(picture), id);

  await run([...graft, "check", "good.xml", "--model", "family.js"], folder);
  const bad = await attempt([...graft, "check", "bad.xml", "--model", "family.js"], folder);
  assertEquals(bad.code, 1);
  assertMatch(bad.stdout + bad.stderr, /^bad\.xml:2:18: .*"old"/m);
}

async function checkInstall(t: Deno.TestContext, source: string) {
  await using app = await project({ "package.json": { private: true, type: "module" } });
  const { path } = app;
  await run(["npm", "install", "--no-audit", "--no-fund", source], path);

  await t.step("it holds only JavaScript, declarations, the manual and the licence", async () => {
    const files = await run(["find", ".", "-type", "f"], `${path}/node_modules/@graft/xml`);
    const others = files.trim().split("\n").filter((file) =>
      !/^.\/(dist\/.*\.(js|d\.ts)$|docs\/|examples\/)/.test(file)
    );
    assertEquals(others.sort(), ["./LICENSE", "./README.md", "./package.json"]);
  });
  await t.step("validate works on Node and Deno", async () => {
    await checkValidate(["node"], path);
    await checkValidate([DENO, "run"], path);
  });
  await t.step("select works on Node and Deno, also where code may not be generated", async () => {
    await checkSelect(["node", "--disallow-code-generation-from-strings"], path);
    await checkSelect([DENO, "run"], path);
  });
  await t.step("graft works on Node", () => checkCommand(["node_modules/.bin/graft"], path));
  await t.step("graft works on Deno", async () => {
    await checkCommand([DENO, "run", "-RWE", "npm:@graft/xml"], path);
  });
  await t.step("tsc and deno check accept its types", async () => {
    const tsc = [await npmProgram("tsc"), "--noEmit", "--strict", "--target", "es2022", "types.ts"];
    await run([...tsc, "--module", "nodenext"], path);
    await run([...tsc, "--module", "esnext", "--moduleResolution", "bundler"], path);
    await run([DENO, "check", "types.ts"], path);
  });
  await t.step("the library works on Node and Deno with its dependencies removed", async () => {
    for (const { name } of Deno.readDirSync(`${path}/node_modules`)) {
      if (name !== "@graft") await Deno.remove(`${path}/node_modules/${name}`, { recursive: true });
    }
    await checkImport(["node"], path);
    await checkImport([DENO, "run"], path);
  });
}

Deno.test("the npm tarball installs", async (t) => {
  await using source = await snapshot();
  await run(["npm", "pack"], source.path);
  await checkInstall(t, `${source.path}/graft-xml-${config.version}.tgz`);
});

Deno.test("a git URL installs", async (t) => {
  await using source = await snapshot();
  await checkInstall(t, `git+file://${source.path}`);
});

Deno.test("a clone that deno.json links stands in for the JSR package", async () => {
  await using source = await snapshot();
  await using app = await project({
    "deno.json": { links: [source.path], imports: { "@graft/xml": "jsr:@graft/xml" }, lock: false },
  });
  await checkImport([DENO, "run"], app.path);
  await checkValidate([DENO, "run"], app.path);
  await checkSelect([DENO, "run"], app.path);
  await checkCommand([DENO, "run", "-RWE", "jsr:@graft/xml/cli"], app.path);
});

Deno.test("the JSR package holds only the library, the README and the licence", async () => {
  const { code, stderr } = await attempt([DENO, "publish", "--dry-run", "--allow-dirty"], CHECKOUT);
  assertEquals(code, 0, stderr);
  const root = new URL("../../", import.meta.url).href;
  const files = Array.from(
    stderr.matchAll(/^ +(file:\S+) \(/gm),
    ([, url]) => url.replace(root, ""),
  );
  assertEquals(
    files.filter((file) => !/^src\/.*\.ts$/.test(file)).sort(),
    ["LICENSE", "README.md", "deno.json", "mod.ts"],
  );
});
