// The command on a terminal, which util-linux's `script` provides.

import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { ARGS, inFolder, SHOP } from "../cli/run.ts";

const GRAFT = [Deno.execPath(), ...ARGS].map((word) => `'${word}'`).join(" ");

function onTerminal(line: string, noColor = ""): Promise<string> {
  return inFolder({ "a.xml": SHOP }, async (_, cwd) => {
    const env = { TERM: "xterm", NO_COLOR: noColor, SHELL: "/bin/sh" };
    const args = ["--quiet", "--return", "--command", line, "/dev/null"];
    const { code, stdout } = await new Deno.Command("script", { args, cwd, env }).output();
    assertEquals(code, 0);
    return new TextDecoder().decode(stdout);
  });
}

Deno.test("colour is for a terminal, and never under NO_COLOR or in a pipe", async () => {
  assertStringIncludes(await onTerminal(`${GRAFT} tree a.xml`), "\x1b[36mJoel\x1b[39m");
  for (
    const plain of [
      await onTerminal(`${GRAFT} tree a.xml`, "1"),
      await onTerminal(`${GRAFT} tree a.xml | cat`),
    ]
  ) {
    assertStringIncludes(plain, "buyer → Joel");
    assert(!plain.includes("\x1b"));
  }
});

Deno.test("long work shows its progress on a terminal, and wipes it at the end", async () => {
  const slowly =
    "(for i in 1 2 3 4 5 6 7 8 9 10 11 12; do yes a,b | head -n 20000; sleep 0.1; done)";
  const shown = await onTerminal(`${slowly} | ${GRAFT} from-csv - -o out.xml`);
  assertMatch(shown, /^\rConverting <stdin> \d\.\d MB/);
  assert(shown.endsWith("\r\x1b[K"));
});
