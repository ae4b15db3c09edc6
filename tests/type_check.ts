import { fileURLToPath } from "node:url";

/**
 * The arguments of `deno` that type-check the files named after them.
 *
 * Deno keeps the compiler's incremental state under the name of the first file. A temporary file
 * never has any, so the library goes first and is not checked anew each time: 1.8 s against 4.2 s.
 */
export const CHECK = ["check", fileURLToPath(new URL("../mod.ts", import.meta.url))];
