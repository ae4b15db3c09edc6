// What a small program costs to ship and to start.

import { type Figures, interleaved } from "./measure.ts";

const PROGRAMS = {
  "JSON": "json",
  "Graft": "graft",
  "txml": "txml",
  "@std/xml": "std_xml",
  "fast-xml-parser": "fast_xml_parser",
  "moddle-xml": "moddle_xml",
};
const ROUNDS = 21;

async function deno(...args: string[]): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

/** Milliseconds from the start of a new process to its end. */
function timeRuns(programs: { name: string; args: string[] }[]): Promise<Figures> {
  return interleaved(programs, ROUNDS, async ({ args }) => {
    const start = performance.now();
    await deno("run", "--allow-read", ...args);
    return performance.now() - start;
  });
}

/** `config` is the file that gives a child process this one's imports. */
export async function measureStartup(
  names: string[],
  config: string,
  release: string | undefined,
): Promise<Record<"source" | "bundled" | "size", Figures>> {
  const folder = await Deno.makeTempDir();
  const programs = Object.entries(PROGRAMS).filter(([name]) => names.includes(name))
    .map(([name, file]) => ({
      name,
      source: `${import.meta.dirname}/programs/${file}.ts`,
      bundle: `${folder}/${file}.js`,
      config,
    }));
  if (release !== undefined) {
    programs.push({
      name: "Release",
      source: `${release}/bench/programs/graft.ts`,
      bundle: `${folder}/release.js`,
      config: `${release}/deno.json`,
    });
  }
  // The bundler cannot follow the indirect import of @std/xml.
  const bundled = programs.filter(({ name }) => name !== "@std/xml");
  try {
    const size: Figures = {};
    for (const { name, source, bundle, config } of bundled) {
      await deno("bundle", "--quiet", "--minify", "--config", config, "--output", bundle, source);
      const packed = (await Deno.open(bundle)).readable.pipeThrough(new CompressionStream("gzip"));
      size[name] = (await new Response(packed).bytes()).length;
    }
    return {
      size,
      source: await timeRuns(
        programs.map(({ name, source, config }) => ({ name, args: ["--config", config, source] })),
      ),
      bundled: await timeRuns(
        bundled.map(({ name, bundle }) => ({ name, args: ["--no-config", bundle] })),
      ),
    };
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
