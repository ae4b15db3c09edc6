// What every inferred module must do.

import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { deno, ROOT } from "../cli/run.ts";
import { CHECK } from "../type_check.ts";

/** As `contentOf`, with each prefix in a value replaced by the URI that it stands for there. */
export function meaningOf(xml: string | Uint8Array): string[] {
  return contentOf(xml, (text, reader, name) => {
    const uriOf = (prefix: string) => reader.lookupNamespace(prefix);
    if (name === "http://www.w3.org/2001/XMLSchema-instance type" && !text.includes(":")) {
      return `{${uriOf("")}}${text}`;
    }
    return text.replace(
      /([\w.-]+):(?!\/)/g,
      (all, prefix) => uriOf(prefix) ? `{${uriOf(prefix)}}` : all,
    );
  });
}

/** One line for each element, with its expanded name, attributes and text, in document order. */
export function contentOf(
  xml: string | Uint8Array,
  show = (text: string, _reader: x.XmlReader, _name?: string) => text,
): string[] {
  const reader = new x.XmlReader(xml);
  const lines: string[] = [];
  const open: { index: number; path: string; text: string }[] = [];
  while (reader.next()) {
    if (reader.kind === "start") {
      const path = `${open.at(-1)?.path ?? ""}/{${reader.namespace}}${reader.localName}`;
      const attributes = reader.attributes().map(({ namespace, localName, value }) =>
        `{${namespace}}${localName}=${show(value, reader, `${namespace} ${localName}`)}`
      );
      open.push({
        index: lines.push(`${path} ${attributes.sort().join(" ")}`) - 1,
        path,
        text: "",
      });
    } else if (reader.kind === "text" && open.length > 0) open.at(-1)!.text += reader.text();
    else if (reader.kind === "end") {
      const { index, text } = open.pop()!;
      if (text.trim() !== "") lines[index] += ` "${show(text, reader)}"`;
    }
  }
  return lines;
}

// deno-lint-ignore no-explicit-any
export async function importModel(path: string): Promise<x.Model<any>> {
  return (await import(`file://${path}`)).default;
}

/** Reads a document, with nothing left unread, and gives the object and what is written for it. */
export function roundTrip<T>(model: x.Model<T>, xml: string | Uint8Array): [T, string] {
  const value = x.deserialize(model, xml, { unknown: "error" });
  return [value, x.serialize(model, value)];
}

/** Holds modules to `deno check` and `deno lint`, and to `deno fmt` as a new project has it. */
export async function assertWellMade(folder: string, names: string[]): Promise<void> {
  const config = ["--config", `${ROOT}/deno.json`];
  for (const tool of [[...CHECK, ...config], ["lint"], ["fmt", "--check"]]) {
    const { code, stdout, stderr } = await deno([...tool, ...names], folder);
    assertEquals(code, 0, stdout + stderr);
  }
}
