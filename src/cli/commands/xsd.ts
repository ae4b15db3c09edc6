import { basename, dirname, join } from "node:path";
import { type SchemaDocument, toXsd } from "../../schema/mod.ts";
import { type Command, InputError, OUTPUT, UsageError } from "../command.ts";
import { loadModel } from "../files/model.ts";
import { writeOutput } from "../files/output.ts";
import { note } from "../terminal/text.ts";

export const xsd: Command = {
  name: "xsd",
  summary: "Write an XML Schema for a model",
  operands: "MODULE",
  details: `MODULE is run, and its default export is the root model. IDs and references
become key and keyref. Each namespace needs a file of its own, so a model with
several needs -o, and the other files are written beside that one.`,
  options: { output: OUTPUT },
  examples: ["graft xsd model.ts", "graft xsd model.ts -o model.xsd"],
  async run(args) {
    const output = args.text("output") === "-" ? undefined : args.text("output");
    const model = await loadModel(args.files[0]);
    let documents: SchemaDocument[];
    try {
      documents = toXsd(model, { location: output && basename(output) });
    } catch (cause) {
      throw cause instanceof TypeError ? new InputError(cause.message, { cause }) : cause;
    }
    const [main, ...others] = documents;
    if (others.length > 0 && output === undefined) {
      throw new UsageError(
        `Cannot print the schema: it needs ${documents.length} files, one for each namespace; ` +
          "give -o FILE",
      );
    }
    await writeOutput(output, main.text);
    for (const { location, text } of others) {
      const path = join(dirname(output!), location);
      await writeOutput(path, text);
      note(`Also wrote ${path}, which the schema imports`);
    }
  },
};
