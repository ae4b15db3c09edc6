// The entry point that turns a schema into a module of models.

import { printModule } from "../../codegen/print.ts";
import type { XmlIssue } from "../../syntax/error.ts";
import type { XmlInput } from "../../syntax/options.ts";
import { docOf } from "../components/annotations.ts";
import { chosenTypes, type ValueTypeName } from "../components/chosen_types.ts";
import { Components } from "../components/components.ts";
import { Definitions } from "../components/definitions.ts";
import { SimpleTypes } from "../components/simple_types.ts";
import { rootsOf, Usage } from "../components/usage.ts";
import { loadSchema, type SchemaOptions } from "../files/load.ts";
import { locate } from "../files/locate.ts";
import { operationsNotice, portTypesIn, typedPartsIn } from "../files/wsdl.ts";
import { DeclaredRefs } from "./links/declared_refs.ts";
import { Keys } from "./links/keys.ts";
import { fillWith, idFieldOf } from "./links/targets.ts";
import { Models } from "./models.ts";
import { prefixesFor, prefixesForNames } from "./prefixes.ts";

/** What to generate, and where the schema's other files come from. */
export interface GenerateOptions extends SchemaOptions {
  /**
   * The global elements that a document may begin with, each by its local name or as `{uri}name`.
   * Default: all in the main schema's namespace, or those of a WSDL file's messages.
   */
  readonly root?: string | readonly string[];
  /**
   * The value type for a schema type, and for those derived from it that have none of their own:
   * `{ "xs:integer": "bigint", "xs:decimal": "number" }`.
   */
  readonly types?: Readonly<Record<string, ValueTypeName>>;
  /**
   * The attributes and elements that are references, each with the type or element that it refers
   * to: `{ incoming: "sequenceFlow", "BPMNShape/@bpmnElement": "tFlowNode | tLane" }`. With
   * `xs:string` among the targets, text that is no link stays text.
   */
  readonly refs?: Readonly<Record<string, string>>;
  /** Also link the keys that hold within each occurrence of a repeating element, with `idScope`. */
  readonly scopedKeys?: boolean;
  /**
   * Gives a smaller module with plainer names, for use with `load`, which keeps what the models do
   * not name. `deserialize` and `serialize` would lose that.
   */
  readonly lean?: boolean;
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

const DOC = "Models generated from an XML Schema.";
const LEAN_DOC = "Lean models generated from an XML Schema. Edit a document with `load`, which " +
  "keeps what they do not name.";

function noticesOf({ notices, namespaces }: Definitions): SchemaNotice[] {
  return [...namespaces.keys()].flatMap((file) => {
    const findings = [...notices].filter(([node]) => node.file === file)
      .map(([{ ordinal }, message]) => ({ ordinal, message }));
    const issues = findings.length > 0 ? locate(file.input, findings) : [];
    return issues.map((issue) => ({ ...issue, location: file.location }));
  });
}

/**
 * Writes a TypeScript module of models for an XML Schema, or for the schemas in a WSDL 1.1 file.
 * Rejects with an `XmlError` if the schema has a fault, and with a `RangeError` if an option names
 * something that the schema lacks.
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
  const files = await loadSchema(xsd, options);
  const [main] = files;
  const definitions = new Definitions(main);
  for (const part of files.flatMap(typedPartsIn)) {
    definitions.notices.set(part, "Cannot model this part: it has a type, and no element");
  }
  for (const portType of files.flatMap(portTypesIn)) {
    definitions.notices.set(portType, operationsNotice(portType));
  }
  const simple = new SimpleTypes(definitions, chosenTypes(definitions, options.types ?? {}));
  const isLean = options.lean === true;
  const components = new Components(definitions, simple, isLean);
  const usage = new Usage(components, rootsOf(components, [options.root ?? []].flat()));
  const refs = new DeclaredRefs(usage, options.refs ?? {});
  const models = new Models(usage, new Keys(usage, options.scopedKeys === true), refs, isLean);
  const { root, origins } = models.build();
  const all = [...origins.keys()];
  fillWith(
    simple.identified,
    all.filter((model) => idFieldOf(model) && !models.keyFields.has(idFieldOf(model)!)),
  );
  // Some schemas allow an ID on nearly everything, and each new object would then need its `kind`.
  if (isLean) simple.identified.untagged = all.filter((model) => idFieldOf(model)?.optional);
  refs.resolve(root, origins);
  const doc = `${isLean ? LEAN_DOC : DOC}\n\n${docOf(main.root) ?? ""}`;
  const lean = isLean
    ? { home: usage.roots[0].name.namespace, prefixes: prefixesForNames(definitions) }
    : undefined;
  return {
    source: printModule({ root, doc, prefixes: prefixesFor(definitions, all), lean }),
    notices: noticesOf(definitions).map((notice) =>
      isLean ? { ...notice, message: notice.message.replace(/by rest\(\)$/, "by load") } : notice
    ),
  };
}
