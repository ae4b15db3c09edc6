import { XML_URI } from "./namespace.ts";

/** The prefixes in scope, with a log that undoes them when their element ends. */
export class Bindings {
  /** The default namespace. */
  unprefixed = "";
  /** An unbound prefix keeps its key, because deleting and adding one key slows a large map down. */
  #uris: Map<string, string | undefined> | undefined;
  /** Each prefix bound, with the URI that it had before. */
  readonly #log: { prefix: string; before: string | undefined }[] = [];

  /** Pass this to `unwind` or `since` later. */
  get height(): number {
    return this.#log.length;
  }

  lookup(prefix: string): string | undefined {
    if (prefix === "") return this.unprefixed;
    return this.#uris?.get(prefix) ?? (prefix === "xml" ? XML_URI : undefined);
  }

  bind(prefix: string, uri: string): void {
    this.#log.push({ prefix, before: this.lookup(prefix) });
    if (this.#uris !== undefined && this.#uris.size > 2 * this.#log.length + 1000) {
      this.#uris = new Map([...this.#uris].filter(([, bound]) => bound !== undefined));
    }
    this.#set(prefix, uri);
  }

  unwind(height: number): void {
    const log = this.#log;
    while (log.length > height) {
      const { prefix, before } = log.pop()!;
      this.#set(prefix, before);
    }
  }

  /** The prefixes bound since then, with their URIs. */
  since(height: number): [prefix: string, uri: string][] {
    return this.#log.slice(height).map(({ prefix }) => [prefix, this.lookup(prefix)!]);
  }

  #set(prefix: string, uri: string | undefined): void {
    if (prefix === "") this.unprefixed = uri!;
    else (this.#uris ??= new Map()).set(prefix, uri);
  }
}
