import { Bindings } from "./bindings.ts";
import { XML_URI } from "./namespace.ts";

/** Epochs are unique among all writers, because they share the tags that remember one. */
let lastEpoch = 0;

/** The writer's namespace bindings, and the choice of a prefix for a URI. */
export class Prefixes {
  /** Changes whenever the bindings do, and comes back when they do. */
  epoch = 0;
  readonly bindings: Bindings = new Bindings();
  /** The latest prefix of each URI, under a key that no prefix can be. */
  readonly #byUri = new Bindings();
  readonly #saved: { depth: number; epoch: number; height: number; byUri: number }[] = [];
  #savedDepth = -1;
  #invented = 0;

  /** Binds a prefix on the element at this depth. */
  bind(prefix: string, uri: string, depth: number): void {
    if (this.#savedDepth !== depth) {
      const { epoch, bindings: { height } } = this;
      this.#saved.push({ depth, epoch, height, byUri: this.#byUri.height });
      this.#savedDepth = depth;
    }
    this.bindings.bind(prefix, uri);
    if (prefix !== "") this.#byUri.bind(` ${uri}`, prefix);
    this.epoch = ++lastEpoch;
  }

  /** Undoes the bindings of the element at this depth. */
  leave(depth: number): void {
    if (this.#savedDepth !== depth) return;
    const { epoch, height, byUri } = this.#saved.pop()!;
    this.epoch = epoch;
    this.bindings.unwind(height);
    this.#byUri.unwind(byUri);
    this.#savedDepth = this.#saved.at(-1)?.depth ?? -1;
    if (this.#savedDepth <= 1) this.#invented = 0;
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
    while (!wanted || this.bindings.lookup(wanted) !== undefined) wanted = `ns${++this.#invented}`;
    return wanted;
  }
}
