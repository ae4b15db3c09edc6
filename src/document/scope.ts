/** The prefixes in scope. It never changes, and shares the scope around it. */
export class Scope {
  readonly #outer: Scope | undefined;
  /** A prefix that is no longer bound has `undefined`. */
  readonly #own: ReadonlyMap<string, string | undefined>;
  /** What has been found further out. */
  #found: Map<string, string | undefined> | undefined;

  constructor(bindings: Iterable<readonly [string, string | undefined]>, outer?: Scope) {
    this.#own = new Map(bindings);
    this.#outer = outer;
  }

  get(prefix: string): string | undefined {
    if (this.#own.has(prefix)) return this.#own.get(prefix);
    let at = this.#outer;
    while (at && !at.#own.has(prefix) && !at.#found?.has(prefix)) at = at.#outer;
    const uri = at && (at.#own.has(prefix) ? at.#own : at.#found!).get(prefix);
    (this.#found ??= new Map()).set(prefix, uri);
    return uri;
  }

  with(prefix: string, uri: string | undefined): Scope {
    return new Scope([[prefix, uri]], this);
  }

  /** Each prefix with its URI, the innermost first. */
  *[Symbol.iterator](): Generator<[prefix: string, uri: string]> {
    const seen = new Set<string>();
    for (let own = this.#own, outer = this.#outer;; own = outer.#own, outer = outer.#outer) {
      for (const [prefix, uri] of own) {
        if (seen.size < seen.add(prefix).size && uri !== undefined) yield [prefix, uri];
      }
      if (outer === undefined) return;
    }
  }
}
