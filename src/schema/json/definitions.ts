import type { Schema } from "./keywords.ts";

/** The `$defs` of one schema. Each is built after the one that named it, so depth costs no stack. */
export class Definitions {
  readonly #prefix: string;
  readonly #names = new Map<unknown, string>();
  /** In lower case, since generators make a file of each. */
  readonly #taken = new Set<string>();
  readonly #builders = new Map<string, () => Schema>();

  constructor(prefix: string) {
    this.#prefix = prefix;
  }

  /** The name of a thing, in the characters that OpenAPI allows in that of a component. */
  nameOf(thing: unknown, preferred: string): string {
    let name = this.#names.get(thing);
    if (name !== undefined) return name;
    const plain = name = preferred.replace(/[^\w.-]/gu, "_").replace(/^__proto__$/, "proto");
    for (let count = 2; this.#taken.has(name.toLowerCase()); count++) name = `${plain}_${count}`;
    this.#taken.add(name.toLowerCase());
    this.#names.set(thing, name);
    return name;
  }

  refer(thing: unknown, preferred: string, build: () => Schema): Schema {
    const name = this.nameOf(thing, preferred);
    if (!this.#builders.has(name)) this.#builders.set(name, build);
    return { $ref: this.#prefix + name };
  }

  /** All that has been referred to, and all that this refers to in turn. */
  finish(): Record<string, Schema> {
    const built: Record<string, Schema> = {};
    for (const [name, build] of this.#builders) built[name] = build();
    return built;
  }
}
