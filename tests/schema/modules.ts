// Builds small schemas, and imports and checks the modules that are generated from them.

import * as x from "@graft/xml";
import { generate, type GenerateOptions, validate } from "@graft/xml/schema";
import { assert, assertEquals } from "@std/assert";
import { contentOf } from "./content.ts";

export const ROOT = `${import.meta.dirname}/../..`;
export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

// A generated model's type exists only at run time.
// deno-lint-ignore no-explicit-any
export type AnyModel = x.Model<any>;

export function schema(body: string, attributes = ""): string {
  return `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${body}</xs:schema>`;
}

/** An element with an anonymous complex type. */
export function complex(name: string, body: string, attributes = "", after = ""): string {
  return `<xs:element name="${name}" ${attributes}><xs:complexType>${body}</xs:complexType>${after}</xs:element>`;
}

export async function importModel(source: string): Promise<AnyModel> {
  return (await import(`data:application/typescript,${encodeURIComponent(source)}`)).default;
}

export async function modelFor(xsd: string, options?: GenerateOptions): Promise<AnyModel> {
  return await importModel((await generate(xsd, options)).source);
}

/**
 * Requires that a lean model saves a document as it came, and that all it has read is right: what
 * it writes by itself is the document's content in order, with some parts left out.
 */
export function assertLeanReads(model: AnyModel, xml: string | Uint8Array): void {
  const file = x.load(model, xml);
  assertEquals(typeof xml === "string" ? file.save() : file.saveBytes(), xml);
  // It does not keep the document's prefixes, so it may spell a QName with another.
  const linesOf = (text: x.XmlInput) =>
    contentOf(text).map((line) => line.replace(/(^text |=)[\w.-]+:(?=[\w.-]+$)/, "$1"));
  const lines = linesOf(xml);
  let at = 0;
  for (const line of linesOf(x.serialize(model, file.value))) {
    at = lines.indexOf(line, at) + 1;
    assert(at > 0, `The lean model wrote ${line}, which the document does not have there`);
  }
}

/**
 * Reads a valid document, and requires that what is written is valid and has the same content. The
 * lean model must read it too.
 */
// deno-lint-ignore no-explicit-any
export async function roundTrip(xsd: string, xml: string, options?: GenerateOptions): Promise<any> {
  await validate(xml, xsd, options);
  const model = await modelFor(xsd, options);
  const value = x.deserialize(model, xml);
  const written = x.serialize(model, value);
  assertEquals(contentOf(written), contentOf(xml));
  await validate(written, xsd, options);
  assertLeanReads(await modelFor(xsd, { ...options, lean: true }), xml);
  return value;
}

export async function run(program: string, args: string[], cwd?: string) {
  const env = { NO_COLOR: "1" };
  const { code, stdout, stderr } = await new Deno.Command(program, { args, cwd, env }).output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

export async function folderWith(files: Record<string, string>) {
  const path = await Deno.makeTempDir();
  for (const [name, text] of Object.entries(files)) {
    await Deno.mkdir(`${path}/${name}`.replace(/[^/]*$/, ""), { recursive: true });
    await Deno.writeTextFile(`${path}/${name}`, text);
  }
  return { path, [Symbol.asyncDispose]: () => Deno.remove(path, { recursive: true }) };
}

/** A folder whose modules can import this checkout as `@graft/xml`. */
export function projectWith(sources: Record<string, string>) {
  const imports = { "@graft/xml": new URL("../../mod.ts", import.meta.url).href };
  return folderWith({ ...sources, "deno.json": JSON.stringify({ imports }) });
}
