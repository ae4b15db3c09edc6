// What every inferred module must do.

import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { deno, ROOT } from "./run.ts";

/** One line for each element, with its expanded name, attributes and text, in document order. */
export function contentOf(xml: string | Uint8Array): string[] {
  const reader = new x.XmlReader(xml);
  const lines: string[] = [];
  const open: { index: number; path: string; text: string }[] = [];
  while (reader.next()) {
    if (reader.kind === "start") {
      const path = `${open.at(-1)?.path ?? ""}/{${reader.namespace}}${reader.localName}`;
      const attributes = reader.attributes().map(({ namespace, localName, value }) =>
        `{${namespace}}${localName}=${value}`
      );
      open.push({
        index: lines.push(`${path} ${attributes.sort().join(" ")}`) - 1,
        path,
        text: "",
      });
    } else if (reader.kind === "text" && open.length > 0) open.at(-1)!.text += reader.text();
    else if (reader.kind === "end") {
      const { index, text } = open.pop()!;
      if (text.trim() !== "") lines[index] += ` "${text}"`;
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
  for (const tool of [["check", ...config], ["lint"], ["fmt", "--check"]]) {
    const { code, stdout, stderr } = await deno([...tool, ...names], folder);
    assertEquals(code, 0, stdout + stderr);
  }
}
