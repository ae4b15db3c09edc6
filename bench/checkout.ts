// Loads Graft from a folder, so that two versions can run side by side, on Deno or on Bun.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type * as graft from "@graft/xml";

export type Graft = typeof graft;

/** One version of Graft. `name` heads its column. */
export class Checkout {
  readonly name: string;
  readonly folder: string;
  readonly x: Graft;

  private constructor(name: string, folder: string, x: Graft) {
    this.name = name;
    this.folder = folder;
    this.x = x;
  }

  static async open(name: string, folder: string): Promise<Checkout> {
    return new Checkout(name, resolve(folder), await import(urlOf(folder, "mod.ts")));
  }

  /** A new copy of a module, in which `@graft/xml` is this version. */
  async importSource<T>(source: string): Promise<T> {
    const folder = mkdtempSync(`${tmpdir()}/graft-bench-`);
    try {
      writeFileSync(
        `${folder}/module.ts`,
        source.replaceAll('"@graft/xml"', JSON.stringify(urlOf(this.folder, "mod.ts")))
          .replace('"../workload.ts"', JSON.stringify(import.meta.resolve("./workload.ts"))),
      );
      return await import(urlOf(folder, "module.ts"));
    } finally {
      rmSync(folder, { recursive: true });
    }
  }

  /** A new copy of one of `workloads/`. */
  importWorkload<T>(name: string): Promise<T> {
    return this.importSource(readFileSync(`${import.meta.dirname}/workloads/${name}.ts`, "utf8"));
  }

  /** The quickest way to UTF-8 that this version has. */
  toBytes(
    model: graft.Model<unknown>,
    value: unknown,
    options?: graft.SerializeOptions,
  ): Uint8Array {
    const { serializeBytes, serialize } = this.x as Graft & { serializeBytes?: never };
    return (serializeBytes as typeof serialize | undefined)?.(model, value, options) as never ??
      new TextEncoder().encode(serialize(model, value, options));
  }
}

function urlOf(folder: string, file: string): string {
  return pathToFileURL(resolve(folder, file)).href;
}
