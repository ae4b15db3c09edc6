import type { XmlIssue } from "../../../mod.ts";
import { AllFiles } from "../../discover/absent_files.ts";
import { type FileGroup, linkFiles } from "../../discover/between_files.ts";
import { findLinks } from "../../discover/find_links.ts";
import { type Links, referencesOf } from "../../discover/link.ts";
import type { Place } from "../../discover/places.ts";
import { Samples } from "../../discover/sample.ts";
import { groupBy } from "../../syntax/grouping.ts";
import { type Arguments, type Command, InputError, UsageError } from "../command.ts";
import {
  addSample,
  checkSelectors,
  checkTargets,
  fileOf,
  MOST_HELD,
  NO_LINKS,
  overridesOf,
  parseOptionsOf,
  READING,
  urlOf,
} from "../document/open.ts";
import { nameOf } from "../files/errors.ts";
import { describeLinks } from "../document/summary.ts";
import { readInput } from "../files/input.ts";
import { FileIssues, showIssue, withFlags } from "../terminal/issues.ts";
import { linkFaults } from "../document/link_issues.ts";
import type { Checked } from "../document/read_together.ts";
import { type Validator, validatorsOf } from "../document/validators.ts";
import { ClosedPipe, writeOutput } from "../files/output.ts";
import { counted, note, paintFor, printable } from "../terminal/text.ts";
import { isInferredClosely } from "./infer.ts";

/** The issues that a sound file gets from a model whose samples did not show all. */
const UNFIT = /^(missing-value|repeated-element|invalid-value|unknown-type|wrong-type)$/;

interface Report {
  readonly file: string;
  /** `undefined` if the file is not XML. */
  readonly counts?: Checked["counts"];
  /** What was found from the data, where no model says what the links are. */
  readonly links?: Links;
  readonly issues: readonly XmlIssue[];
  /** Whether the file could not be opened. */
  readonly isUnread?: boolean;
}

interface Opened extends FileGroup {
  readonly file: string;
  readonly bytes: Uint8Array;
}

async function open(file: string, args: Arguments): Promise<Opened | Report> {
  const samples = new Samples();
  try {
    const bytes = await readInput(file);
    addSample(samples, file, bytes, { ...parseOptionsOf(args), strict: args.has("strict") });
    // A model says what the links are. Only `--complete` looks at the text that it keeps.
    const isKnown = args.has("model") && !args.has("complete");
    const links = findLinks(samples, isKnown ? NO_LINKS : overridesOf(args));
    return { file, bytes, links, files: [fileOf(file, samples.documents[0])] };
  } catch (error) {
    if (error instanceof FileIssues) return { file, issues: error.issues };
    if (!(error instanceof InputError)) throw error;
    return {
      file,
      isUnread: true,
      issues: [{ code: "not-xml", message: error.message, path: "" }],
    };
  }
}

/** The reports of files that may link to each other, in order. */
function reportsOn(
  held: readonly (Opened | Report)[],
  args: Arguments,
  validators: Validator[],
): Report[] {
  const [options, hasModel] = [parseOptionsOf(args), args.has("model")];
  const all = args.has("complete") ? new AllFiles(args.files.map(urlOf)) : undefined;
  const opened = held.filter((one) => "bytes" in one);
  const linked = linkFiles(opened, overridesOf(args).references === undefined, all);
  const checked = opened.map(({ file, bytes }, i): Checked & Report => {
    const links = linked[i];
    const suspects = linkFaults(links, bytes, options);
    if (hasModel) return { file, bytes, suspects, counts: { ids: 0, references: 0 }, issues: [] };
    const counts = { ids: links.ids.size, references: referencesOf(links).length };
    return { file, bytes, suspects, counts, links, issues: suspects.map(({ issue }) => issue) };
  });
  for (const validator of validators) validator.apply(checked);
  for (const { issues } of checked) issues.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  const reports = checked.values();
  return held.map((one) => "bytes" in one ? reports.next().value! : one);
}

/** With `--complete`, a file that is named twice is still one of the files. */
function filesOf(args: Arguments): readonly string[] {
  if (!args.has("complete")) return args.files;
  return Array.from(groupBy(args.files, (file) => urlOf(file).href).values(), ([file]) => file);
}

/** One report for each file, in order. Files are held until their links to each other are known. */
async function* reportsOf(
  files: readonly string[],
  args: Arguments,
  validators: Validator[],
): AsyncGenerator<Report> {
  const most = args.has("complete") ? Infinity : args.has("model") ? 0 : MOST_HELD;
  let held: (Opened | Report)[] = [];
  let size = 0;
  for (const [index, file] of files.entries()) {
    const next = await open(file, args);
    held.push(next);
    size += "bytes" in next ? next.bytes.length : 0;
    const isLast = index === files.length - 1;
    if (!isLast && size < most) continue;
    if (!isLast && most > 0) {
      note(`Links between files are not followed past ${nameOf(file)}: they hold over 64 MiB`);
    }
    yield* reportsOn(held, args, validators);
    [held, size] = [[], 0];
  }
}

function asJson({ file, counts, issues }: Report): string {
  return `${
    printable(JSON.stringify({
      file,
      ids: counts?.ids ?? 0,
      references: counts?.references ?? 0,
      issues: issues.map(({ code, message, path, line, column, excerpt }) => {
        return { code, message: withFlags(message), path, line, column, excerpt };
      }),
    }))
  }\n`;
}

function* asText(report: Report, validators: Validator[]): Generator<string> {
  const { file, counts, links, issues } = report;
  const paint = paintFor("stdout");
  for (const issue of issues) yield showIssue(file, issue, paint);
  if (counts === undefined) return;
  const verdict = issues.length > 0
    ? paint.red(counted(issues.length, "issue"))
    : paint.green("no issues");
  const names = validators.map(({ path }) => nameOf(path)).join(" and ");
  yield `${paint.bold(`${nameOf(file)}:`)} ${verdict}${names && ` against ${names}`}\n`;
  for (const found of links ? describeLinks(links) : []) yield `  ${found}\n`;
}

export const check: Command = {
  name: "check",
  summary: "Find malformed XML, dangling references and duplicate IDs",
  operands: "FILE...",
  details: "Without --model, IDs and references are found from the data, also between the\nfiles.",
  options: {
    model: { value: "FILE", help: "Check against this module's default export" },
    xsd: { value: "FILE", help: "Also validate against this XML Schema" },
    strict: { help: "Refuse common slips, and content that the model does not name" },
    recover: { help: "With --model, go on past bad values, and list every issue" },
    complete: { help: "These are all the files, so a link to another is dangling" },
    json: { help: "Print one line of JSON for each file" },
    ...READING,
  },
  examples: [
    "graft check family.xml",
    "graft check parts/*.xml --complete",
    "graft check *.xml --model family.ts --json",
    "graft check shop.xml --id customer/@code --ref order/@buyer",
  ],
  async run(args) {
    const overrides = overridesOf(args);
    if (args.has("model") && (overrides.ids || overrides.references)) {
      throw new UsageError("--model says what the links are; leave out --id, --ref and --no-links");
    }
    if (args.has("recover") && !args.has("model")) {
      throw new UsageError("--recover goes on past values that a model refuses; give --model too");
    }
    if (args.has("complete") && args.has("no-links")) {
      throw new UsageError("--complete checks links; leave out --no-links");
    }
    const files = filesOf(args);
    const validators = await validatorsOf(args);
    const seen: Place[] = [];
    let [code, count, isClosed, isUnfit] = [0, 0, false, false];
    for await (const report of reportsOf(files, args, validators)) {
      count++;
      if (report.issues.length > 0) code = 1;
      isUnfit ||= report.issues.some(({ code }) => UNFIT.test(code));
      if (report.links && (overrides.ids || overrides.references)) {
        // One file of several may well lack a place, so a selector is a slip only if all do.
        for (const place of report.links.places) seen.push(place);
        if (count === files.length) checkSelectors(overrides, seen);
        if (referencesOf(report.links).length === 0 && files.length === 1) {
          checkTargets(overrides, report.links);
        }
      }
      if (report.isUnread && !args.has("json")) note(`graft: ${report.issues[0].message}`);
      else {
        const text = args.has("json") ? asJson(report) : asText(report, validators);
        // The exit code is the verdict, even for one who reads only the first lines.
        if (isClosed) continue;
        await writeOutput(undefined, text).catch((error) => {
          if (!(isClosed = error instanceof ClosedPipe)) throw error;
        });
      }
    }
    const model = args.text("model");
    if (isUnfit && model !== undefined && isInferredClosely(model)) {
      note(
        `${nameOf(model)} knows only its samples; if these files are right, ` +
          "infer it from them too, or with --loose",
      );
    }
    return code;
  },
};
