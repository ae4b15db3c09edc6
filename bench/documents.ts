// Real documents, each with the model that a checkout's own command makes for it.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import type { Checkout } from "./checkout.ts";

/** A document that is mapped whole. It is plain data, so that a Bun process can be given it. */
export interface RealDocument {
  label: string;
  xml: string;
  /** The source of a module that exports the root's model as its default, by checkout. */
  modules: Record<string, string>;
  repeats: number;
}

/** The text of the example that comes with Gramps, or `undefined` where that is not installed. */
export function grampsExample(): string | undefined {
  let listing: string;
  try {
    listing = execFileSync("dpkg", ["-L", "gramps"], { encoding: "utf8", stdio: "pipe" });
  } catch {
    return undefined;
  }
  const path = listing.match(/^.*example\.gramps(\.gz)?$/m)?.[0];
  if (path === undefined) return undefined;
  const bytes = readFileSync(path);
  return (bytes[0] === 0x1f ? gunzipSync(bytes) : bytes).toString();
}

function modulesFrom(checkouts: Checkout[], ...args: string[]): Record<string, string> {
  return Object.fromEntries(checkouts.map(({ name, folder }) => [
    name,
    execFileSync(
      Deno.execPath(),
      ["run", "-A", "--config", `${folder}/deno.json`, `${folder}/src/cli/main.ts`, ...args],
      { encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 26 },
    ),
  ]));
}

/** Those that are at hand. `scratch` is a folder for temporary files. */
export function realDocuments(
  checkouts: Checkout[],
  scratch: string,
): { gramps?: RealDocument; invoice?: RealDocument } {
  const found: ReturnType<typeof realDocuments> = {};
  const xml = grampsExample();
  if (xml !== undefined) {
    writeFileSync(`${scratch}/example.xml`, xml);
    const modules = modulesFrom(checkouts, "infer", `${scratch}/example.xml`);
    found.gramps = { label: "whole Gramps example", xml, modules, repeats: 3 };
  }
  const ubl = `${
    Deno.env.get("GRAFT_DATA") ?? `${import.meta.dirname}/../../shared/data`
  }/schemas/ubl`;
  if (existsSync(ubl)) {
    found.invoice = {
      label: "UBL invoice",
      xml: readFileSync(`${ubl}/UBL-Invoice-2.1-Example.xml`, "utf8"),
      modules: modulesFrom(checkouts, "generate", `${ubl}/maindoc/UBL-Invoice-2.1.xsd`),
      repeats: 200,
    };
  }
  return found;
}
