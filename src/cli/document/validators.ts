// The model and the schema that `check` holds files to.

import { deserialize, type DeserializeOptions } from "../../../mod.ts";
import type { CountingOptions } from "../../identity/options.ts";
import { type Arguments, InputError } from "../command.ts";
import { nameOf } from "../files/errors.ts";
import { loadModel } from "../files/model.ts";
import { loadValidator } from "../schema_file.ts";
import { parseOptionsOf } from "./open.ts";
import { type Checked, noting, readTogether } from "./read_together.ts";

/** A model or a schema that files must meet. */
export interface Validator {
  readonly path: string;
  /** Adds to each file's issues. A model also counts what it linked. */
  apply(files: readonly Checked[]): void;
}

async function modelValidator(path: string, args: Arguments): Promise<Validator> {
  const model = await loadModel(path);
  const [options, recover] = [parseOptionsOf(args), args.has("recover")];
  const optionsFor = ({ counts, issues }: Checked): DeserializeOptions & CountingOptions => ({
    ...options,
    unknown: args.has("strict") ? "error" : "ignore",
    recover,
    onIssue: recover ? (issue) => void issues.push(issue) : undefined,
    // A later pass over the same file finds no new IDs, and only the references that were left.
    onLinks(ids, references) {
      counts.ids = Math.max(counts.ids, ids);
      counts.references += references;
    },
  });
  return {
    path,
    apply(files) {
      try {
        if (args.has("complete")) return readTogether(model, files, optionsFor);
        for (const one of files) noting(one, () => deserialize(model, one.bytes, optionsFor(one)));
      } catch (cause) {
        const reason = Object(cause).message ?? cause;
        throw new InputError(`Cannot use the model in ${nameOf(path)}: ${reason}`);
      }
    },
  };
}

async function schemaValidator(path: string, args: Arguments): Promise<Validator> {
  const [validate, options] = [await loadValidator(path), parseOptionsOf(args)];
  return {
    path,
    apply(files) {
      for (const one of files) noting(one, () => validate(one.bytes, options));
    },
  };
}

export async function validatorsOf(args: Arguments): Promise<Validator[]> {
  const [modelPath, xsdPath] = [args.text("model"), args.text("xsd")];
  return [
    ...modelPath === undefined ? [] : [await modelValidator(modelPath, args)],
    ...xsdPath === undefined ? [] : [await schemaValidator(xsdPath, args)],
  ];
}
