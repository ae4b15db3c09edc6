import process from "node:process";
import { generate as generateModule } from "../../schema/mod.ts";
import { type Command, OUTPUT, UsageError } from "../command.ts";
import { showIssue } from "../issues.ts";
import { writeOutput } from "../output.ts";
import { pathOf, withSchema } from "../schema_file.ts";
import { paintFor } from "../terminal.ts";

export const generate: Command = {
  name: "generate",
  summary: "Write TypeScript models for an XML Schema",
  operands: "SCHEMA",
  details: `The module's default export is the root model. IDs, keys and their references
become links. What the models do not cover is listed on standard error, and is
kept when a document is read. Nothing is fetched: a remote schema is looked for
beside SCHEMA, under the last part of its URL.`,
  options: {
    root: {
      value: "NAME",
      repeats: true,
      help: "The root element (default: any global element)",
    },
    output: OUTPUT,
  },
  examples: ["graft generate shop.xsd -o shop.ts", "graft generate BPMN20.xsd --root definitions"],
  async run(args) {
    const [path] = args.files;
    const { source, notices } = await withSchema(
      path,
      (xsd, options) => generateModule(xsd, { ...options, root: args.texts("root") }),
    ).catch((error) => {
      throw error instanceof RangeError && args.has("root") ? new UsageError(error.message) : error;
    });
    for (const notice of notices) {
      const warning = { ...notice, message: `warning: ${notice.message}` };
      process.stderr.write(showIssue(pathOf(notice.location, path), warning, paintFor("stderr")));
    }
    await writeOutput(args.text("output"), source);
  },
};
