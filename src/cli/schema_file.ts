// Finds a schema's files on the disk.

import { dirname, isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import { isUrl, type SchemaOptions } from "../schema/files/load.ts";
import { SchemaError } from "../schema/files/node.ts";
import { Validator } from "../schema/validate/validator.ts";
import type { ParseOptions } from "../../mod.ts";
import { codeOf } from "./files/errors.ts";
import { readInput } from "./files/input.ts";
import { FileIssues } from "./terminal/issues.ts";

function isRemote(location: string): boolean {
  return isUrl(location) && !location.startsWith("file:///");
}

/** Where one of a schema's files lies. A remote one is looked for beside the main schema. */
export function pathOf(location: string, main: string): string {
  if (location === "") return main;
  if (isRemote(location)) {
    const name = location.replace(/[?#].*/s, "").split(/[/\\:]/).findLast(Boolean)!;
    return join(dirname(main), name.endsWith(".xsd") ? name : `${name}.xsd`);
  }
  if (isUrl(location)) return fileURLToPath(location);
  return isAbsolute(location) ? location : join(dirname(main), location);
}

/** Hands a schema to a function, and shows its faults in the file that has them. */
export async function withSchema<T>(
  main: string,
  use: (xsd: Uint8Array, options: SchemaOptions) => Promise<T>,
  onImport?: (path: string) => void,
): Promise<T> {
  const load = async (location: string): Promise<Uint8Array> => {
    const path = pathOf(location, main);
    onImport?.(path);
    try {
      return await readInput(path === "-" ? "./-" : path);
    } catch (error) {
      const isMissing = codeOf((error as Error).cause) === "ENOENT";
      if (!isMissing) throw error;
      throw new Error(
        isRemote(location)
          ? `graft fetches nothing; download it, and save it as ${path}`
          : `there is no file ${path}`,
      );
    }
  };
  try {
    return await use(await readInput(main), { load });
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
    throw new FileIssues(pathOf(error.location, main), error.issues);
  }
}

/** Gives a function that throws an `XmlError` unless a document is valid. */
export async function loadValidator(
  path: string,
): Promise<(xml: Uint8Array | string, options?: ParseOptions) => void> {
  const validator = await withSchema(path, Validator.of);
  return (xml, options) => validator.check(xml, options);
}
