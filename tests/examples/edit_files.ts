import { changedLines } from "../edit/edited.ts";
import { runExample } from "./run_example.ts";

/** Runs an example on a file with this text. Gives what it printed, and what it made of the file. */
export async function runOnCopy(name: string, text: string, ...args: string[]) {
  const path = await Deno.makeTempFile();
  try {
    await Deno.writeTextFile(path, text);
    const result = await runExample(name, ["--allow-read", "--allow-write"], [path, ...args]);
    const saved = await Deno.readTextFile(path);
    return { ...result, saved, diff: changedLines(text, saved) };
  } finally {
    await Deno.remove(path);
  }
}
