import { generate as generateModule, type ValueTypeName } from "../../schema/mod.ts";
import { quote } from "../../syntax/display.ts";
import { type Arguments, type Command, OUTPUT, UsageError } from "../command.ts";
import { showIssue } from "../terminal/issues.ts";
import { writeOutput } from "../files/output.ts";
import { checkIsNoInput } from "../files/same_file.ts";
import { host } from "../host.ts";
import { pathOf, withSchema } from "../schema_file.ts";
import { paintFor } from "../terminal/text.ts";

/** Splits each of a flag's values at its first `=` that is not inside a `{uri}`. */
function pairsOf(args: Arguments, flag: string): Record<string, string> {
  return Object.fromEntries(
    args.texts(flag).map((text) => {
      const pair = /^((?:\{[^}]*\}|[^={])+)=(.+)$/s.exec(text);
      if (pair) return pair.slice(1);
      throw new UsageError(
        `--${flag} needs ${generate.options[flag].value}, but got ${quote(text)}`,
      );
    }),
  );
}

export const generate: Command = {
  name: "generate",
  summary: "Write TypeScript models for an XML Schema or a WSDL file",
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
    type: {
      value: "TYPE=VALUE",
      repeats: true,
      help: "The value type for a schema type and its subtypes",
    },
    ref: {
      value: "NAME=TYPE",
      repeats: true,
      help: "Link this attribute or element to objects of a type",
    },
    "scoped-keys": { help: "Also link keys that hold within a repeating element" },
    lean: { help: "Fewer types and plainer names, for editing with load" },
    output: OUTPUT,
  },
  examples: [
    "graft generate shop.xsd -o shop.ts",
    "graft generate wml.xsd --root document --lean -o word.ts",
    "graft generate service.wsdl --type xs:integer=bigint --type xs:decimal=number",
    "graft generate BPMN20.xsd --root definitions --ref incoming=sequenceFlow",
  ],
  async run(args) {
    const [path] = args.files;
    const choices = {
      root: args.texts("root"),
      types: pairsOf(args, "type") as Record<string, ValueTypeName>,
      refs: pairsOf(args, "ref"),
      scopedKeys: args.has("scoped-keys"),
      lean: args.has("lean"),
    };
    const imported: string[] = [];
    const { source, notices } = await withSchema(
      path,
      (xsd, options) => generateModule(xsd, { ...options, ...choices }),
      (file) => imported.push(file),
    ).catch((error) => {
      const hasNames = ["root", "type", "ref"].some((name) => args.has(name));
      throw error instanceof RangeError && hasNames ? new UsageError(error.message) : error;
    });
    checkIsNoInput(args.text("output"), imported);
    for (const notice of notices) {
      const warning = { ...notice, message: `warning: ${notice.message}` };
      host().stderr.write(showIssue(pathOf(notice.location, path), warning, paintFor("stderr")));
    }
    await writeOutput(args.text("output"), source);
  },
};
