// Calls `observe(input)` of a bundled module inside each runtime, and gives back its result.

import { bundle, emptyFolder, npmProgram, run } from "./programs.ts";
import { workerd } from "./servers.ts";

const MAIN = 'import { observe } from "./probe.js"; import input from "./input.js";\n';

async function inProcess(command: string[], folder: string): Promise<string> {
  await Deno.writeTextFile(
    `${folder}/main.js`,
    `${MAIN}process.stdout.write(JSON.stringify(await observe(input)));`,
  );
  return await run([...command, "main.js"], folder);
}

async function inWorkerd(folder: string): Promise<string> {
  await Deno.writeTextFile(
    `${folder}/main.js`,
    `${MAIN}export default { fetch: async () => Response.json(await observe(input)) };`,
  );
  await bundle(`${folder}/main.js`, `${folder}/worker.js`);
  await using server = await workerd(folder);
  return await (await fetch(server.url)).text();
}

async function inChromium(folder: string): Promise<string> {
  const page = `<!doctype html><meta charset="utf-8"><script type="module">
    const body = await Promise.all([import("./probe.js"), import("./input.js")])
      .then(([probe, input]) => probe.observe(input.default))
      .then(JSON.stringify, (error) => String(error.stack));
    await fetch("/", { method: "POST", body });
  </script>`;
  const result = Promise.withResolvers<string>();
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const { pathname } = new URL(request.url);
    if (request.method === "POST") {
      return request.text().then(result.resolve).then(() => new Response());
    }
    const [body, type] = /^\/(probe|input)\.js$/.test(pathname)
      ? [Deno.readFileSync(folder + pathname), "text/javascript"]
      : [page, "text/html"];
    return new Response(body, { headers: { "content-type": type } });
  });
  const browser = new Deno.Command(Deno.env.get("CHROMIUM") ?? "chromium", {
    args: [
      "--headless",
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      `--user-data-dir=${folder}/profile`,
      // Chromium does not start as root with its sandbox on.
      ...Deno.uid() === 0 ? ["--no-sandbox"] : [],
      `http://127.0.0.1:${server.addr.port}/`,
    ],
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
    signal: AbortSignal.timeout(300_000),
  }).spawn();
  // The pipes close only when all of its processes have ended, and let go of the profile.
  const ended = browser.output().then(({ stderr }) =>
    result.reject(new Error(`Chromium ended:\n${new TextDecoder().decode(stderr)}`))
  );
  const text = await result.promise;
  browser.kill();
  await ended;
  return text;
}

export const HOSTS = {
  Deno: (folder: string) => inProcess([Deno.execPath(), "run"], folder),
  Node: (folder: string) => inProcess(["node", "--disallow-code-generation-from-strings"], folder),
  Bun: async (folder: string) => inProcess([await npmProgram("bun"), "--no-install"], folder),
  workerd: inWorkerd,
  Chromium: inChromium,
};

export async function observeOn(host: keyof typeof HOSTS, probe: string, input: unknown) {
  await using folder = await emptyFolder();
  await bundle(probe, `${folder.path}/probe.js`);
  await Deno.writeTextFile(`${folder.path}/input.js`, `export default ${JSON.stringify(input)};`);
  await Deno.writeTextFile(`${folder.path}/package.json`, '{ "type": "module" }');
  const text = await HOSTS[host](folder.path);
  if (!text.startsWith("{")) throw new Error(`${host} failed: ${text}`);
  return JSON.parse(text);
}
