// A bundle has one copy of the library, validates, and leaves out what the program does not use.

import { assert, assertEquals } from "@std/assert";
import { existsSync } from "node:fs";
import { HOSTS } from "../runtime/hosts.ts";
import { CHECKOUT, run } from "../runtime/programs.ts";
import { checkReport, REPORT } from "./one_copy.ts";
import { tool, writeFiles } from "./project.ts";

/** `deno task test:package` runs where there may be no browser. */
const IS_PORTABLE = Deno.args.includes("--portable");

/** Serves the page that Vite built in a folder, and gives what it reports in Chromium. */
async function openInChromium(folder: string): Promise<unknown> {
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const file = `${folder}/dist${new URL(url).pathname}`;
    if (!existsSync(file)) return new Response(null, { status: 404 });
    const type = file.endsWith(".html") ? "text/html" : "text/javascript";
    return new Response(Deno.readFileSync(file), { headers: { "content-type": type } });
  });
  const page = `http://127.0.0.1:${server.addr.port}/index.html`;
  await writeFiles(folder, { "input.js": `export default "${page}";` });
  return JSON.parse(await HOSTS.Chromium(folder));
}

export async function checkBundlers(t: Deno.TestContext, app: string): Promise<void> {
  const folder = `${app}/one_copy`;
  const esbuild = [...tool(app, "esbuild/bin/esbuild"), "--bundle"];
  // Conditions of one's own take the place of `module`. These are Cloudflare's.
  const settings = ["--platform=browser", "--platform=node", "--conditions=workerd,worker,browser"];
  for (const flag of settings) {
    await t.step(`esbuild ${flag} bundles one copy`, async () => {
      await run([...esbuild, flag, "print.mjs", "--outfile=bundle.cjs"], folder);
      await checkReport(["node", "bundle.cjs"], folder);
    });
    await t.step(`esbuild ${flag} shakes the package as it does the source`, async () => {
      const small = [...esbuild, flag, "--minify", "small/main.js"];
      const packed = await run(small, app);
      const source = await run([...small, `--alias:@graft/xml=${CHECKOUT}mod.ts`], app);
      assert(packed.length < source.length * 1.02, `${packed.length} against ${source.length}`);
    });
  }
  for (const mode of ["production", "development"]) {
    await t.step(`webpack bundles one copy for ${mode}`, async () => {
      await run(["node", "../webpack.cjs", mode, "./print.mjs", `${folder}/${mode}`], folder);
      await checkReport(["node", `${mode}/main.cjs`], folder);
    });
  }
  for (const name of ["vite", "vite5"]) {
    await t.step(`${name} builds a page with no configuration`, async (t) => {
      await run([...tool(app, `${name}/bin/vite.js`), "build"], folder);
      await t.step({
        name: "which has one copy, and validates in Chromium",
        ignore: IS_PORTABLE,
        fn: async () => assertEquals(await openInChromium(folder), REPORT),
      });
    });
  }
}
