// What `diff` and `merge` share: their flags, and naming a version's file in an error.

import { XmlError } from "../../../mod.ts";
import type { DiffOptions } from "../../merge/mod.ts";
import type { Arguments, Option } from "../command.ts";
import { parseOptionsOf, PARSING } from "../document/open.ts";
import { loadModel } from "../files/model.ts";
import { FileIssues } from "../terminal/issues.ts";

export const MATCHING: Readonly<Record<string, Option>> = {
  id: { value: "PLACE", repeats: true, help: "These values identify elements, such as @sku" },
  model: { value: "FILE", help: "Take the IDs and links from this module's default export" },
  ...PARSING,
};

export async function diffOptionsOf(args: Arguments): Promise<DiffOptions> {
  return {
    ...parseOptionsOf(args),
    keys: args.texts("id").flatMap((text) => text.split(",")),
    model: args.has("model") ? await loadModel(args.text("model")!) : undefined,
  };
}

/** Runs some work on versions. `files` has the file of each, under the library's name for it. */
export function inVersions<T>(files: Readonly<Record<string, string>>, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const file = error instanceof XmlError && files[error.issues[0].file ?? ""];
    throw file ? new FileIssues(file, (error as XmlError).issues) : error;
  }
}
