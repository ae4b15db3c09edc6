import type { XmlIssue } from "../../syntax/error.ts";
import type { XmlInput } from "../../syntax/options.ts";
import { loadSchema, type SchemaOptions } from "../files/load.ts";
import { locate } from "../files/locate.ts";
import {
  allFieldsOf,
  type ModelSource,
  type TypeSource,
  type UnionSource,
} from "../source/description.ts";
import { printModule } from "../source/print.ts";
import { declarationsOf } from "../source/survey.ts";
import { Components } from "./components.ts";
import { Definitions, docOf } from "./definitions.ts";
import { Models } from "./models.ts";
import { prefixesFor } from "./prefixes.ts";
import { rootsOf, Usage } from "./usage.ts";

/** What to generate, and where the schema's other files come from. */
export interface GenerateOptions extends SchemaOptions {
  /**
   * The global elements that a document may begin with, each by its local name or as `{uri}name`.
   * Default: all in the main schema's namespace.
   */
  readonly root?: string | readonly string[];
}

/** A construct that the models do not cover, with its position in the schema. */
export interface SchemaNotice extends XmlIssue {
  /** The file, as `load` was asked for it, or `""` for the main schema. */
  readonly location: string;
}

/** A module of models. */
export interface Generated {
  /** TypeScript, whose default export is the root model. */
  readonly source: string;
  /** What the models do not cover. Such content is still kept, and written back. */
  readonly notices: readonly SchemaNotice[];
}

function modelsIn(root: TypeSource): ModelSource[] {
  return declarationsOf({ root }).filter((part) => part.type === "model");
}

function fillIdentified(union: UnionSource, all: ModelSource[], { keyFields }: Models): void {
  const holders = new Set(
    all.filter((model) =>
      allFieldsOf(model).some((field) => field.content?.type === "id" && !keyFields.has(field))
    ),
  );
  union.members = [...holders].filter(({ base }) => !holders.has(base!));
  union.subtypes = [...holders];
}

function noticesOf({ notices, namespaces }: Definitions): SchemaNotice[] {
  return [...namespaces.keys()].flatMap((file) => {
    const findings = [...notices].filter(([node]) => node.file === file)
      .map(([{ ordinal }, message]) => ({ ordinal, message }));
    const issues = findings.length > 0 ? locate(file.input, findings) : [];
    return issues.map((issue) => ({ ...issue, location: file.location }));
  });
}

/**
 * Writes a TypeScript module of models for an XML Schema. Rejects with an `XmlError` if the schema
 * has a fault, and with a `RangeError` if it has no such `root`.
 *
 * @example
 * ```ts
 * import { assertStringIncludes } from "@std/assert";
 * import { generate } from "@graft/xml/schema";
 *
 * const { source } = await generate(`<schema xmlns="http://www.w3.org/2001/XMLSchema">
 *   <element name="age" type="unsignedByte"/>
 * </schema>`);
 * assertStringIncludes(source, "value: x.text(x.integer())");
 * ```
 */
export async function generate(xsd: XmlInput, options: GenerateOptions = {}): Promise<Generated> {
  const [main] = await loadSchema(xsd, options);
  const definitions = new Definitions(main);
  const components = new Components(definitions);
  const models = new Models(
    new Usage(components, rootsOf(components, [options.root ?? []].flat())),
  );
  const root = models.root();
  const all = modelsIn(root);
  fillIdentified(components.simple.identified, all, models);
  const doc = `Models generated from an XML Schema.\n\n${docOf(main.root) ?? ""}`;
  return {
    source: printModule({ root, doc, prefixes: prefixesFor(definitions, all) }),
    notices: noticesOf(definitions),
  };
}
