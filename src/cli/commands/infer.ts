import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { inferModule } from "../../infer/infer.ts";
import { type Command, OUTPUT } from "../command.ts";
import { openDocuments, READING } from "../document/open.ts";
import { summaryOf } from "../document/summary.ts";
import { writeOutput } from "../files/output.ts";
import { located } from "../host.ts";
import { counted, note, shorten } from "../terminal/text.ts";

const LOOSE = "Made with `graft infer --loose`, to `load` files that differ from the samples. " +
  "All is optional, objects and links are in lists, values are strings, and a reference that finds " +
  "no object stays text. Narrow the fields that you know more about.";

/** Whether a module's header says that this command wrote it, without `--loose`. */
export function isInferredClosely(path: string): boolean {
  const [header] = readFileSync(located(path), "utf8").split("*/", 1);
  return header.includes("Models inferred from") && !header.includes("--loose");
}

function sourceOf(files: readonly string[]): string {
  if (files.length > 1) return counted(files.length, "sample document");
  return files[0] === "-" ? "a sample document" : shorten(basename(files[0]), 60);
}

export const infer: Command = {
  name: "infer",
  summary: "Write a typed TypeScript model from sample documents",
  operands: "FILE...",
  details: "The more samples, the better it tells what is optional and what repeats. If the\n" +
    "model refuses another file of the same format, add that file or give --loose.",
  options: {
    output: OUTPUT,
    loose: { help: "Take all as optional, and each child object or link as a list" },
    ...READING,
  },
  examples: [
    "graft infer family.xml -o family.ts",
    "graft infer family.xml --loose -o family.ts",
    "graft infer orders/*.xml --id @number --ref @order",
  ],
  async run(args) {
    const { samples, links } = await openDocuments(args);
    const isLoose = args.has("loose");
    const doc = `Models inferred from ${sourceOf(args.files)}.${isLoose ? `\n\n${LOOSE}` : ""}`;
    await writeOutput(args.text("output"), inferModule(samples, links, doc, isLoose));
    note(summaryOf(links));
  },
};
