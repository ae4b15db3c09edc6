// Serves an `export default { fetch }` module on a free loopback port.

import { CHECKOUT, npmProgram } from "./programs.ts";

/** Starts a program, and waits until it prints its port. */
async function start([program, ...args]: string[], cwd: string, portPattern: RegExp) {
  const child = new Deno.Command(program, {
    args,
    cwd,
    env: { NO_COLOR: "1" },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
    signal: AbortSignal.timeout(300_000),
  }).spawn();
  const port = Promise.withResolvers<string>();
  let log = "";
  const ended = Promise.all([child.stdout, child.stderr].map(async (stream) => {
    for await (const text of stream.pipeThrough(new TextDecoderStream())) {
      const match = portPattern.exec(log += text);
      if (match) port.resolve(match[1]);
    }
  })).then(() => child.status).then(() => port.reject(new Error(`${program} ended:\n${log}`)));
  return {
    url: `http://127.0.0.1:${await port.promise}/`,
    async [Symbol.asyncDispose]() {
      try {
        child.kill("SIGKILL");
      } catch (cause) {
        throw new Error(`${program} ended early:\n${log}`, { cause });
      }
      await ended;
    },
  };
}

/** Serves a module of the checkout as it is, with no permissions. */
export function denoServe(entry: string) {
  const command = [Deno.execPath(), "serve", "--host=127.0.0.1", "--port=0", entry];
  return start(command, CHECKOUT, /127\.0\.0\.1:(\d+)\//);
}

/** Serves `worker.js` in a folder, with no compatibility flag and no way out to the network. */
export async function workerd(folder: string) {
  await Deno.writeTextFile(
    `${folder}/config.capnp`,
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "2026-01-01",
        )),
        (name = "internet", network = (allow = [])),
      ],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`,
  );
  const command = [await npmProgram("workerd"), "serve", "config.capnp", "--control-fd=1"];
  return await start(command, folder, /"port":(\d+)\}/);
}
