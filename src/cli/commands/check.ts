import { deserialize, XmlError, type XmlIssue } from "../../../mod.ts";
import { findLinks, type Links, referencesOf } from "../../schema/infer/links.ts";
import type { Place } from "../../schema/infer/places.ts";
import { Samples } from "../../schema/infer/sample.ts";
import { type Arguments, type Command, InputError, UsageError } from "../command.ts";
import {
  addSample,
  checkSelectors,
  checkTargets,
  overridesOf,
  parseOptionsOf,
  READING,
} from "../document.ts";
import { nameOf } from "../file_errors.ts";
import { findings } from "../findings.ts";
import { readInput } from "../input.ts";
import { FileIssues, showIssue, withFlags } from "../issues.ts";
import { linkIssues } from "../link_issues.ts";
import { loadModel } from "../model_file.ts";
import { ClosedPipe, writeOutput } from "../output.ts";
import { loadValidator } from "../schema_file.ts";
import { counted, note, paintFor, printable } from "../terminal.ts";

/** A model or a schema that files must meet. It throws an `XmlError` for one that does not. */
interface Standard {
  readonly path: string;
  apply(bytes: Uint8Array): void;
}

interface Report {
  readonly file: string;
  /** `undefined` if the file is not XML. */
  readonly links?: Links;
  readonly issues: readonly XmlIssue[];
}

async function standardsOf(args: Arguments): Promise<Standard[]> {
  const [modelPath, xsdPath] = [args.text("model"), args.text("xsd")];
  const options = parseOptionsOf(args);
  const standards: Standard[] = [];
  if (modelPath !== undefined) {
    const model = await loadModel(modelPath);
    const unknown = args.has("strict") ? "error" : "ignore";
    standards.push({
      path: modelPath,
      apply(bytes) {
        try {
          deserialize(model, bytes, { ...options, unknown });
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
    standards.push({ path: xsdPath, apply: (bytes) => validate(bytes, options) });
  }
  return standards;
}

function issuesOf({ apply }: Standard, bytes: Uint8Array): readonly XmlIssue[] {
  try {
    apply(bytes);
    return [];
  } catch (error) {
    if (error instanceof XmlError) return error.issues;
    throw error;
  }
}

function inspect(file: string, bytes: Uint8Array, args: Arguments, all: Standard[]): Report {
  const options = parseOptionsOf(args);
  const samples = new Samples();
  try {
    addSample(samples, file, bytes, { ...options, strict: args.has("strict") });
  } catch (error) {
    if (error instanceof FileIssues) return { file, issues: error.issues };
    throw error;
  }
  const links = findLinks(samples, overridesOf(args));
  // A model says what the links are, so guesses must not fail a file that it accepts.
  const issues = [
    ...args.has("model") ? [] : linkIssues(links, bytes, options),
    ...all.flatMap((standard) => issuesOf(standard, bytes)),
  ];
  return { file, links, issues: issues.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)) };
}

function asJson({ file, links, issues }: Report): string {
  return `${
    printable(JSON.stringify({
      file,
      ids: links?.ids.size ?? 0,
      references: links ? referencesOf(links).length : 0,
      issues: issues.map(({ code, message, path, line, column, excerpt }) => {
        return { code, message: withFlags(message), path, line, column, excerpt };
      }),
    }))
  }\n`;
}

function* asText(report: Report, standards: Standard[], hasModel: boolean): Generator<string> {
  const { file, links, issues } = report;
  const paint = paintFor("stdout");
  for (const issue of issues) yield showIssue(file, issue, paint);
  if (links === undefined) return;
  const verdict = issues.length > 0
    ? paint.red(counted(issues.length, "issue"))
    : paint.green("no issues");
  const names = standards.map(({ path }) => nameOf(path)).join(" and ");
  yield `${paint.bold(`${nameOf(file)}:`)} ${verdict}${names && ` against ${names}`}\n`;
  if (!hasModel) { for (const found of findings(links)) yield `  ${found}\n`; }
}

export const check: Command = {
  name: "check",
  summary: "Find malformed XML, dangling references and duplicate IDs",
  operands: "FILE...",
  details: "Without --model, IDs and references are found from the data.",
  options: {
    model: { value: "FILE", help: "Check against this module's default export" },
    xsd: { value: "FILE", help: "Also validate against this XML Schema" },
    strict: { help: "Refuse common slips, and content that the model does not name" },
    json: { help: "Print one line of JSON for each file" },
    ...READING,
  },
  examples: [
    "graft check family.xml",
    "graft check *.xml --model family.ts --json",
    "graft check shop.xml --id customer/@code --ref order/@buyer",
  ],
  async run(args) {
    const overrides = overridesOf(args);
    if (args.has("model") && (overrides.ids || overrides.references)) {
      throw new UsageError("--model says what the links are; leave out --id, --ref and --no-links");
    }
    const standards = await standardsOf(args);
    const seen: Place[] = [];
    let [code, isClosed] = [0, false];
    for (const [index, file] of args.files.entries()) {
      const bytes = await readInput(file).catch((error: InputError) => error);
      const report = bytes instanceof InputError
        ? { file, issues: [{ code: "not-xml" as const, message: bytes.message, path: "" }] }
        : inspect(file, bytes, args, standards);
      if (report.issues.length > 0) code = 1;
      if (report.links && (overrides.ids || overrides.references)) {
        // One file of several may well lack a place, so a selector is a slip only if all do.
        for (const place of report.links.places) seen.push(place);
        if (index === args.files.length - 1) checkSelectors(overrides, seen);
        if (referencesOf(report.links).length === 0 && args.files.length === 1) {
          checkTargets(overrides, report.links);
        }
      }
      if (bytes instanceof InputError && !args.has("json")) note(`graft: ${bytes.message}`);
      else {
        const text = args.has("json")
          ? asJson(report)
          : asText(report, standards, args.has("model"));
        // The exit code is the verdict, even for one who reads only the first lines.
        if (isClosed) continue;
        await writeOutput(undefined, text).catch((error) => {
          if (!(isClosed = error instanceof ClosedPipe)) throw error;
        });
      }
    }
    return code;
  },
};
