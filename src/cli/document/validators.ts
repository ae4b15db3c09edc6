// The model and the schema that `check` holds files to.

import { deserialize, XmlError, type XmlIssue } from "../../../mod.ts";
import type { CountingOptions } from "../../identity/options.ts";
import { type Arguments, InputError } from "../command.ts";
import { nameOf } from "../files/errors.ts";
import { loadModel } from "../files/model.ts";
import { loadValidator } from "../schema_file.ts";
import { parseOptionsOf } from "./open.ts";

export interface Counts {
  ids: number;
  references: number;
}

interface Findings {
  readonly counts: Counts;
  readonly issues: XmlIssue[];
}

/** A model or a schema that files must meet. It throws an `XmlError` for one that does not. */
export interface Validator {
  readonly path: string;
  /** A model adds what it linked, and the issues that it went on from, even if it then throws. */
  apply(bytes: Uint8Array, findings: Findings): void;
}

export async function validatorsOf(args: Arguments): Promise<Validator[]> {
  const [modelPath, xsdPath] = [args.text("model"), args.text("xsd")];
  const options = parseOptionsOf(args);
  const validators: Validator[] = [];
  if (modelPath !== undefined) {
    const model = await loadModel(modelPath);
    const unknown = args.has("strict") ? "error" : "ignore";
    const recover = args.has("recover");
    validators.push({
      path: modelPath,
      apply(bytes, { counts, issues }) {
        const counting: CountingOptions = {
          onLinks(ids, references) {
            counts.ids += ids;
            counts.references += references;
          },
        };
        const onIssue = recover ? (issue: XmlIssue) => void issues.push(issue) : undefined;
        try {
          deserialize(model, bytes, { ...options, ...counting, unknown, recover, onIssue });
        } catch (cause) {
          if (cause instanceof XmlError) throw cause;
          const reason = Object(cause).message ?? cause;
          throw new InputError(`Cannot use the model in ${nameOf(modelPath)}: ${reason}`);
        }
      },
    });
  }
  if (xsdPath !== undefined) {
    const validate = await loadValidator(xsdPath);
    validators.push({ path: xsdPath, apply: (bytes) => validate(bytes, options) });
  }
  return validators;
}

export function issuesOf({ apply }: Validator, bytes: Uint8Array, counts: Counts): XmlIssue[] {
  const issues: XmlIssue[] = [];
  try {
    apply(bytes, { counts, issues });
    return issues;
  } catch (error) {
    if (error instanceof XmlError) return issues.concat(error.issues);
    throw error;
  }
}
