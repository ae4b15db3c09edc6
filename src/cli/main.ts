/**
 * The `graft` command: edit, see, check and model any linked XML file. Importing this module runs it.
 *
 * ```sh
 * deno run --allow-read --allow-write --allow-env jsr:@graft/xml/cli --help
 * ```
 *
 * @module
 */

import process from "node:process";
import { run } from "./run.ts";

// A failed write is handled where it was made. Without a listener it would also end the process.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});
const code = await run(process.argv.slice(2));
// Input that is still open, or a timer in a user's module, must not keep the process alive.
process.stderr.write("", () => process.exit(code));
