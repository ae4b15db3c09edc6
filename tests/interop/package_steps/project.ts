// Makes a user's project from the files in ../package, and installs the tools that work on it.

import { cpSync } from "node:fs";
import { dirname } from "node:path";
import { CHECKOUT, emptyFolder, NPM_PROGRAMS, run } from "../runtime/programs.ts";

export const NPM_FLAGS = ["--no-audit", "--no-fund"];

/** All are installed at once. A second version of a tool has an alias. */
const TOOLS = [
  "@hono/node-server@1.19.20",
  "@hono/standard-validator@0.4.1",
  "@standard-schema/spec@1.1.0",
  "esbuild@0.28.2",
  "hono@4.13.28",
  "jest@30.5.2",
  NPM_PROGRAMS.tsc,
  "typescript5@npm:typescript@5.7.3",
  "vite@8.4.6",
  "vite5@npm:vite@5.4.21",
  // Vitest 5 needs Node 22, and Vitest 2 runs on Vite 5.
  "vitest@4.1.12",
  "vitest2@npm:vitest@2.1.9",
  "webpack@5.114.5",
];

/** Writes files into a folder. Content that is not a string is written as JSON. */
export async function writeFiles(folder: string, files: Record<string, unknown>): Promise<void> {
  for (const [name, content] of Object.entries(files)) {
    const text = typeof content === "string" ? content : JSON.stringify(content);
    await Deno.mkdir(dirname(`${folder}/${name}`), { recursive: true });
    await Deno.writeTextFile(`${folder}/${name}`, text);
  }
}

/** Gives a folder the user's programs, a good and a bad document, and these files. */
export async function fill(folder: string, files: Record<string, unknown>): Promise<void> {
  cpSync(`${CHECKOUT}tests/interop/package`, folder, { recursive: true });
  const tree = '<Member ID="ann" FriendID="bob">\n<Member ID="bob" Age="7"/></Member>';
  await writeFiles(folder, { ...files, "good.xml": tree, "bad.xml": tree.replace("7", "old") });
}

export async function project(files: Record<string, unknown>) {
  const folder = await emptyFolder();
  await fill(folder.path, files);
  return folder;
}

/** Installs the tools, and `family-model`, a CommonJS package that depends on Graft. */
export async function installTools(app: string): Promise<void> {
  const model = (await run(["npm", "pack", "--silent", "./family-model"], app)).trim();
  // The two versions of Vitest ask for different versions of optional peers, which nothing uses.
  const flags = [...NPM_FLAGS, "--ignore-scripts", "--legacy-peer-deps"];
  await run(["npm", "install", ...flags, ...TOOLS, `./${model}`], app);
}

/** The command for a tool's script, such as `vite5/bin/vite.js`. Two versions share one bin link. */
export function tool(app: string, script: string): string[] {
  return ["node", `${app}/node_modules/${script}`];
}
