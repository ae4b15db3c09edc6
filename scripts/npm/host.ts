// The files and programs that the build uses.

import { dirname, join, relative } from "node:path";

export async function run(program: string, ...args: string[]): Promise<void> {
  const { success, stderr } = await new Deno.Command(program, { args }).output();
  if (!success) {
    throw new Error(`${program} ${args[0]} failed:\n${new TextDecoder().decode(stderr)}`);
  }
}

export function* filesIn(folder: string): Generator<string> {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    if (isDirectory) yield* filesIn(join(folder, name));
    else yield join(folder, name);
  }
}

export function write(path: string, text: string): void {
  Deno.mkdirSync(dirname(path), { recursive: true });
  Deno.writeTextFileSync(path, text);
}

/** What one file must write to import another. */
export function specifierOf(file: string, importer: string): string {
  return relative(dirname(importer), file).replaceAll("\\", "/").replace(/^(?!\.)/, "./");
}
