// Installs the package as users do, in empty folders outside the checkout.

import { assertEquals } from "@std/assert";
import { copyCheckout } from "./checkout.ts";
import {
  checkCommand,
  checkGraph,
  checkImport,
  checkSelect,
  checkValidate,
} from "./package_steps/basics.ts";
import { checkBundlers } from "./package_steps/bundlers.ts";
import { checkOneCopy } from "./package_steps/one_copy.ts";
import { fill, installTools, NPM_FLAGS, project } from "./package_steps/project.ts";
import { checkStrictest } from "./package_steps/strictest.ts";
import { checkTestRunners } from "./package_steps/test_runners.ts";
import { checkTypes } from "./package_steps/types.ts";
import { attempt, CHECKOUT, emptyFolder, npmProgram, run } from "./runtime/programs.ts";

const DENO = Deno.execPath();
const GRAFT = ["node_modules/.bin/graft"];
const ESM_PROJECT = { "package.json": { private: true, type: "module" } };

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

async function checkInstalled(t: Deno.TestContext, path: string) {
  await t.step("it holds only JavaScript, declarations, the manual and the licence", async () => {
    const files = await run(["find", ".", "-type", "f"], `${path}/node_modules/@graft/xml`);
    const others = files.trim().split("\n").filter((file) =>
      !/^.\/(dist\/.*\.([cm]?js|d\.[cm]?ts)$|docs\/|examples\/)/.test(file)
    );
    assertEquals(others.sort(), [
      "./LICENSE",
      "./README.md",
      "./dist/cjs/package.json",
      "./package.json",
    ]);
  });
  await t.step("validate works on Node and Deno", async () => {
    await checkValidate(["node"], path);
    await checkValidate([DENO, "run"], path);
  });
  await t.step("select works on Node and Deno, also where code may not be generated", async () => {
    await checkSelect(["node", "--disallow-code-generation-from-strings"], path);
    await checkSelect([DENO, "run"], path);
  });
  await t.step("graft works on Node", () => checkCommand(GRAFT, path));
  await t.step("graft works on Deno", async () => {
    await checkCommand([DENO, "run", "-RWE", "npm:@graft/xml"], path);
  });
  await t.step("tsc and deno check accept its types", async () => {
    const tsc = [await npmProgram("tsc"), "--noEmit", "--strict", "--target", "es2022", "types.ts"];
    await run([...tsc, "--module", "nodenext"], path);
    await run([...tsc, "--module", "esnext", "--moduleResolution", "bundler"], path);
    await run([DENO, "check", "types.ts"], path);
  });
}

/** Leaves the project without the package's dependencies and the tools. */
async function checkAlone(t: Deno.TestContext, path: string) {
  await t.step("the library works on Node and Deno with its dependencies removed", async () => {
    for (const { name } of Deno.readDirSync(`${path}/node_modules`)) {
      if (name !== "@graft") await Deno.remove(`${path}/node_modules/${name}`, { recursive: true });
    }
    await checkImport(["node"], path);
    await checkImport([DENO, "run"], path);
  });
}

/** The command with which a page installs the package from a clone. */
function installLineOf(page: string): string {
  return Deno.readTextFileSync(CHECKOUT + page).match(/npm install [^`\n]*\.\.\/graft[^`\n]*/)![0];
}

Deno.test("the README's line installs the package into an ordinary project", async (t) => {
  await using top = await emptyFolder();
  const path = `${top.path}/app`;
  await copyCheckout(`${top.path}/graft`);
  await fill(path, ESM_PROJECT);
  assertEquals(installLineOf("docs/install.md"), installLineOf("README.md"));
  await run(["sh", "-c", installLineOf("README.md")], path);
  await Deno.remove(`${top.path}/graft`, { recursive: true });

  const later = {
    "npm install": () => run(["npm", "install", ...NPM_FLAGS], path),
    "npm ci": () => run(["npm", "ci", ...NPM_FLAGS], path),
    "the installing of other packages": () => installTools(path),
  };
  for (const [name, change] of Object.entries(later)) {
    await t.step(`it survives ${name}`, async () => {
      await change();
      await checkValidate(["node"], path);
      await checkGraph(GRAFT, path);
    });
  }

  await checkInstalled(t, path);
  await checkOneCopy(t, path);
  await checkTestRunners(t, path);
  await checkBundlers(t, path);
  await checkTypes(t, path);
  await checkStrictest(t, path);
  await checkAlone(t, path);
});

Deno.test("a git URL installs", async (t) => {
  await using source = await snapshot();
  await using app = await project(ESM_PROJECT);
  await run(["npm", "install", ...NPM_FLAGS, `git+file://${source.path}`], app.path);
  await checkInstalled(t, app.path);
  await checkAlone(t, app.path);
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
