/**
 * The `graft` command: see, check and model any linked XML file. Importing this module runs it.
 *
 * ```sh
 * deno run --allow-read --allow-write --allow-env jsr:@graft/xml/cli --help
 * ```
 *
 * @module
 */

import process from "node:process";
import { check } from "./commands/check.ts";
import { fromCsv } from "./commands/from_csv.ts";
import { generate } from "./commands/generate.ts";
import { graph } from "./commands/graph.ts";
import { infer } from "./commands/infer.ts";
import { toJson } from "./commands/to_json.ts";
import { tree } from "./commands/tree.ts";
import { xsd } from "./commands/xsd.ts";
import { run } from "./run.ts";

const COMMANDS = [check, tree, graph, infer, toJson, fromCsv, generate, xsd];

// A failed write is handled where it was made. Without a listener it would also end the process.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});
const code = await run(COMMANDS, process.argv.slice(2));
// Input that is still open, or a timer in a user's module, must not keep the process alive.
process.stderr.write("", () => process.exit(code));
