import { basename } from "node:path";
import { inferModule } from "../../infer/infer.ts";
import { type Command, OUTPUT } from "../command.ts";
import { openDocuments, READING } from "../document/open.ts";
import { summaryOf } from "../document/summary.ts";
import { writeOutput } from "../files/output.ts";
import { counted, note, shorten } from "../terminal/text.ts";

function sourceOf(files: readonly string[]): string {
  if (files.length > 1) return counted(files.length, "sample document");
  return files[0] === "-" ? "a sample document" : shorten(basename(files[0]), 60);
}

export const infer: Command = {
  name: "infer",
  summary: "Write a typed TypeScript model from sample documents",
  operands: "FILE...",
  details: "The more samples, the better it tells what is optional and what repeats.",
  options: { output: OUTPUT, ...READING },
  examples: [
    "graft infer family.xml -o family.ts",
    "graft infer orders/*.xml --id @number --ref @order",
  ],
  async run(args) {
    const { samples, links } = await openDocuments(args);
    const doc = `Models inferred from ${sourceOf(args.files)}.`;
    await writeOutput(args.text("output"), inferModule(samples, links, doc));
    note(summaryOf(links));
  },
};
