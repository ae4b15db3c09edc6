// Sets a folder up for `tsc`, with the declarations that are published.

import { CHECKOUT, npmProgram, run } from "./programs.ts";

const [, OLDEST] = Deno.readTextFileSync(`${CHECKOUT}docs/install.md`)
  .match(/TypeScript\s+(\d+\.\d+)\s+or\s+later/)!;

export const FLAGS = ("--strict --target es2022 --module nodenext --pretty false " +
  "--allowImportingTsExtensions").split(" ");

/** Gives the paths of the oldest compiler that is supported and of the newest, by version. */
export async function installCompilers(path: string): Promise<Record<string, string>> {
  await Deno.writeTextFile(`${path}/package.json`, '{ "private": true, "type": "module" }');
  await run(["npm", "install", "--no-audit", "--no-fund", `typescript@${OLDEST}`], path);

  const library = `${path}/node_modules/@graft/xml`;
  await Deno.mkdir(library, { recursive: true });
  await run([Deno.execPath(), "pack", "--allow-dirty", "-o", `${path}/packed.tgz`], CHECKOUT);
  await run(["tar", "-xzf", "packed.tgz", "--strip-components=1", "-C", library], path);
  return { [OLDEST]: `${path}/node_modules/.bin/tsc`, newest: await npmProgram("tsc") };
}
