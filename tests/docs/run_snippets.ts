// Runs the snippets of some pages in order, each page in a folder of its own. This is a process
// apart because it changes the working directory, which test files share.
//
// Arguments: a folder to work in, the file to write the outcomes to as JSON, and the pages.

import { assert } from "@std/assert";
import { pathToFileURL } from "node:url";
import { format } from "node:util";
import { checkOutput, ROOT, saveIn, snippetsOf } from "./snippets.ts";

export interface Outcome {
  place: string;
  /** The path that a program was saved under. Commands have none. */
  program?: string;
  /** Why the snippet failed, if it did. */
  failure?: string;
}

async function runCommands(source: string): Promise<string[]> {
  const graft = 'graft() { "$DENO" run -qRWE -c "$ROOT/deno.json" "$ROOT/src/cli/main.ts" "$@"; }';
  const { success, stdout, stderr } = await new Deno.Command("bash", {
    args: ["-ec", `${graft}\n${source}`],
    env: { NO_COLOR: "1", DENO: Deno.execPath(), ROOT },
  }).output();
  assert(success, new TextDecoder().decode(stderr));
  return stdout.length > 0 ? [new TextDecoder().decode(stdout)] : [];
}

async function runProgram(path: string): Promise<string[]> {
  const printed: string[] = [];
  console.log = (...values) => printed.push(format(...values));
  await import(pathToFileURL(path).href);
  return printed;
}

const [top, report, ...pages] = Deno.args;
const outcomes: Outcome[] = [];
for (const page of pages) {
  const folder = `${top}/${page.replace(/\W/g, "_")}`;
  Deno.mkdirSync(folder);
  Deno.chdir(folder);
  for (const snippet of snippetsOf(page)) {
    const { place, name, source } = snippet;
    const program = name && `${folder}/${name}`;
    saveIn(folder, snippet);
    try {
      checkOutput(source, await (program ? runProgram(program) : runCommands(source)));
      outcomes.push({ place, program });
    } catch (error) {
      outcomes.push({ place, program, failure: Deno.inspect(error) });
    }
  }
}
Deno.writeTextFileSync(report, JSON.stringify(outcomes));
// A timer or a server that a snippet left must not keep the process alive.
Deno.exit();
