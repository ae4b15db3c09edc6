import { Bindings } from "../bindings.ts";
import { type Declaration, type QName, XML_URI } from "../namespace.ts";

/** Epochs are unique among all writers, because they share the tags that remember one. */
let lastEpoch = 0;

/** The writer's namespace bindings, and the choice of a prefix for a URI. */
export class Prefixes {
  /** Changes whenever the bindings do, and comes back when they do. */
  epoch: number;
  readonly bindings: Bindings = new Bindings();
  /** The latest prefix of each URI, under a key that no prefix can be. */
  readonly #byUri = new Bindings();
  readonly #saved: { depth: number; epoch: number; height: number; byUri: number }[] = [];
  /** The depth of the innermost element that has bindings. */
  savedDepth = -1;
  #generatedCount = 0;

  /** Writers share their first epoch, in which nothing is bound, unless they ask for their own. */
  constructor(hasOwnEpoch: boolean) {
    this.epoch = hasOwnEpoch ? ++lastEpoch : 0;
  }

  /**
   * Makes the bindings of a start tag, and gives its name's prefix. The `required` ones hold as they
   * are. A `wanted` one gets another prefix if its own is taken.
   */
  bindElement(
    name: QName,
    required: readonly (readonly [string, string])[],
    wanted: readonly Declaration[],
    depth: number,
  ): string {
    const { bindings } = this;
    const bind = (prefix: string, uri: string): void => {
      if (bindings.lookup(prefix) !== uri) this.bind(prefix, uri, depth);
    };
    let isDefaultFixed = name.namespace === "";
    if (isDefaultFixed) bind("", "");
    for (const [prefix, uri] of required) {
      if (prefix !== "" || name.namespace !== "") bind(prefix, uri);
      isDefaultFixed ||= prefix === "";
    }
    for (const [prefix, uri] of wanted) {
      if (uri === "" || prefix !== undefined && bindings.lookup(prefix) === uri) continue;
      if (prefix === "" && !isDefaultFixed) {
        bind("", uri);
        isDefaultFixed = true;
      } else if (prefix && bindings.lookup(prefix) === undefined) bind(prefix, uri);
      else if (this.find(uri, undefined, true) === undefined) bind(this.unused(""), uri);
    }
    let prefix = this.find(name.namespace, name.prefix, false);
    if (prefix === undefined) {
      prefix = name.prefix || isDefaultFixed ? this.unused(name.prefix) : "";
      bind(prefix, name.namespace);
    }
    return prefix;
  }

  /** Binds a prefix on the element at this depth. */
  bind(prefix: string, uri: string, depth: number): void {
    if (this.savedDepth !== depth) {
      const { epoch, bindings: { height } } = this;
      this.#saved.push({ depth, epoch, height, byUri: this.#byUri.height });
      this.savedDepth = depth;
    }
    this.bindings.bind(prefix, uri);
    if (prefix !== "") this.#byUri.bind(` ${uri}`, prefix);
    this.epoch = ++lastEpoch;
  }

  /** Undoes the bindings of the element at `savedDepth`. */
  leave(): void {
    const { epoch, height, byUri } = this.#saved.pop()!;
    this.epoch = epoch;
    this.bindings.unwind(height);
    this.#byUri.unwind(byUri);
    this.savedDepth = this.#saved.at(-1)?.depth ?? -1;
    if (this.savedDepth <= 1) this.#generatedCount = 0;
  }

  /** A prefix in scope for the URI. An attribute cannot use the default namespace. */
  find(uri: string, wanted: string | undefined, isAttribute: boolean): string | undefined {
    const { bindings } = this;
    if (wanted && bindings.lookup(wanted) === uri) return wanted;
    if (uri === (isAttribute ? "" : bindings.unprefixed)) return "";
    const latest = uri === XML_URI ? "xml" : this.#byUri.lookup(` ${uri}`);
    return latest !== undefined && bindings.lookup(latest) === uri ? latest : undefined;
  }

  /** The wanted prefix if it is not in use, or else a new one. */
  unused(wanted: string | undefined): string {
    while (!wanted || this.bindings.lookup(wanted) !== undefined) {
      wanted = `ns${++this.#generatedCount}`;
    }
    return wanted;
  }
}
