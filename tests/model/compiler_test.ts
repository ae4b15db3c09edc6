import { CHECK } from "../type_check.ts";
import { assertMessages, SOURCE } from "./compiler/mistakes.ts";

Deno.test("the compiler's message about a mistake names the field, and no overload", async () => {
  const file = await Deno.makeTempFile({ suffix: ".ts" });
  try {
    await Deno.writeTextFile(file, SOURCE);
    const { stderr } = await new Deno.Command(Deno.execPath(), {
      args: [...CHECK, "--quiet", "--config", `${import.meta.dirname}/../../deno.json`, file],
      env: { NO_COLOR: "1" },
    }).output();
    const found = new TextDecoder().decode(stderr)
      .matchAll(/^TS\d+ \[ERROR\]: (\S.*)[^]*?^ +at \S+:(\d+):\d+$/gm);
    assertMessages(Array.from(found, ([, text, line]) => ({ line: Number(line), text })));
  } finally {
    await Deno.remove(file);
  }
});
