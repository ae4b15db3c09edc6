// Validates documents with libxml2, and gives its reports their positions.

import { printable } from "../../syntax/display.ts";
import { XmlError } from "../../syntax/error.ts";
import { qualify } from "../../syntax/namespace.ts";
import { type ParseOptions, resolveLimits, type XmlInput } from "../../syntax/options.ts";
import { descendants, type XmlElement } from "../../tree/nodes.ts";
import { parseTree } from "../../tree/parse.ts";
import { loadSchema, type SchemaOptions } from "../files/load.ts";
import { type Finding, locate } from "../files/locate.ts";
import { SchemaError, type SchemaFile } from "../files/node.ts";
import { addressOf, compile, type Engine, indexOf, type Report } from "./libxml.ts";
import { reserialize, type Reserialized } from "./reserialize.ts";

/** How to read the document, and where the schema's other files come from. */
export interface ValidateOptions extends ParseOptions, SchemaOptions {}

/** libxml2 keeps an element's line in 16 bits. */
const MOST_LINES = 60_000;
const LONGEST_MESSAGE = 600;

function findingOf({ message, line }: Report, { ordinals }: Reserialized): Finding {
  const [, uri = "", local] =
    /^Element '[^']*', attribute '(?:\{([^}]*)\})?([^']*)'/.exec(message) ??
      [];
  const text = message.trim();
  return {
    ordinal: ordinals[line] ?? 0,
    attribute: local === undefined ? undefined : qualify(uri, local),
    message: printable(
      text.length > LONGEST_MESSAGE ? `${text.slice(0, 400)}…${text.slice(-150)}` : text,
    ),
  };
}

function reserializeSchema({ root }: SchemaFile, files: readonly SchemaFile[]): Reserialized {
  const replaced = new Map<XmlElement, Record<string, string>>();
  for (const { element, target } of root.children) {
    if (target === undefined) continue;
    const schemaLocation = addressOf(files.indexOf(target));
    replaced.set(element, { ...element.attributes, schemaLocation });
  }
  return reserialize(root.element, (ordinal) => ordinal < MOST_LINES, replaced);
}

/** A compiled schema, for any number of documents. */
export class Validator {
  readonly #engine: Engine;

  private constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Throws a `SchemaError` if the schema has a fault. */
  static async of(xsd: XmlInput, options: SchemaOptions): Promise<Validator> {
    const files = await loadSchema(xsd, options);
    if (files[0].isWsdl) files[0].refuse();
    const reserialized = files.map((file) => reserializeSchema(file, files));
    const result = await compile(reserialized.map(({ bytes }) => bytes));
    if (!Array.isArray(result)) return new Validator(result);
    const index = indexOf(result[0].file);
    const findings = result.filter(({ file }) => indexOf(file) === index)
      .map((report) => findingOf(report, reserialized[index]));
    throw new SchemaError(files[index].location, locate(files[index].input, findings));
  }

  /** Throws an `XmlError` unless the document is valid. */
  check(xml: XmlInput, options: ParseOptions = {}): void {
    const { root } = parseTree(xml, options);
    let count = 0;
    for (const node of descendants(root)) if (node.type === "element") count++;
    const stride = Math.ceil(count / MOST_LINES);
    const most = Math.min(resolveLimits(options.limits).issues, MOST_LINES / (stride + 1));
    const run = (startsLine: (ordinal: number) => boolean): Finding[] => {
      const reserialized = reserialize(root, startsLine);
      return this.#engine.check(reserialized.bytes).slice(0, Math.max(most, 1))
        .map((report) => findingOf(report, reserialized));
    };

    let findings = run((ordinal) => ordinal % stride === 0);
    if (findings.length === 0) return;
    if (stride > 1) {
      // Several elements shared each line. Only those on the lines at fault get their own now.
      const starts = new Set(findings.map(({ ordinal }) => ordinal));
      findings = run((ordinal) => starts.has(ordinal - ordinal % stride));
    }
    throw new XmlError(locate(xml, findings, options));
  }

  dispose(): void {
    this.#engine.dispose();
  }
}

/**
 * Checks a document against an XML Schema 1.0, with libxml2. Rejects with an `XmlError` whose
 * issues have the code `"schema"` and their positions. It loads no external entity, opens no file
 * and uses no network.
 *
 * @example
 * ```ts
 * import { assertEquals, assertRejects } from "@std/assert";
 * import { XmlError } from "@graft/xml";
 * import { validate } from "@graft/xml/schema";
 *
 * const xsd = `<schema xmlns="http://www.w3.org/2001/XMLSchema">
 *   <element name="age" type="unsignedByte"/>
 * </schema>`;
 * await validate("<age>36</age>", xsd);
 *
 * const error = await assertRejects(() => validate("<age>-1</age>", xsd), XmlError);
 * assertEquals([error.code, error.path, error.line], ["schema", "/age", 1]);
 * ```
 */
export async function validate(
  xml: XmlInput,
  xsd: XmlInput,
  options: ValidateOptions = {},
): Promise<void> {
  const validator = await Validator.of(xsd, options);
  try {
    validator.check(xml, options);
  } finally {
    validator.dispose();
  }
}
