// Loads the module that `--model` or `graft xsd` is given.

import { statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Model } from "../../../mod.ts";
import { InputError } from "../command.ts";
import { located } from "../host.ts";
import { codeOf, fileError, nameOf } from "./errors.ts";

/** Runs a module, and gives the model that is its default export. */
export async function loadModel(path: string): Promise<Model<unknown>> {
  const refuse = (reason: string): InputError =>
    new InputError(`Cannot load a model from ${nameOf(path)}: ${reason}`);
  try {
    statSync(located(path));
  } catch (error) {
    throw fileError("read", path, error);
  }
  const module = await import(pathToFileURL(resolve(located(path))).href).catch((error) => {
    if (codeOf(error) === "ERR_UNKNOWN_FILE_EXTENSION" && /\.[cm]?ts$/.test(path)) {
      throw refuse("this Node cannot run TypeScript; use Node 22.18 or Deno, or give a .js file");
    }
    // Deno colours its messages, and puts source lines and a stack after the first.
    // deno-lint-ignore no-control-regex
    throw refuse(String(Object(error).message ?? error).replace(/\x1b\[\d+m/g, "").split("\n")[0]);
  });
  // Where `export default` was compiled to CommonJS, the default export is all of `exports`.
  for (const value of [module.default, module.default?.default]) {
    if (value?.["~kind"] === "model") return value;
  }
  throw refuse("its default export is not a model; add `export default` with the root model");
}
