/** Runs a file of examples/ as a user would, with only the permissions given. */
export async function runExample(name: string, flags: string[] = [], args: string[] = []) {
  const path = `${import.meta.dirname}/../../examples/${name}.ts`;
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "--quiet", "--no-prompt", ...flags, path, ...args],
  }).output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** What `runExample` gives for a run that prints this and succeeds. */
export function printing(stdout: string) {
  return { code: 0, stdout, stderr: "" };
}
