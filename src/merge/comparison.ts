// Reads the versions of a document, finds their links, and matches their nodes.

import { prepare } from "../plan/prepare.ts";
import { describe } from "../syntax/display.ts";
import type { XmlInput } from "../syntax/options.ts";
import { labelOf } from "./label.ts";
import { discoveredLinks } from "./links/discovered.ts";
import { type LinkSource, withPaths } from "./links/link_source.ts";
import { ModelledLinks } from "./links/modelled.ts";
import { Kinds } from "./match/kinds.ts";
import { matchVersions } from "./match/matcher.ts";
import type { DiffOptions } from "./types.ts";
import { Hasher } from "./version/hash.ts";
import type { Match, Node, Reference, Version } from "./version/node.ts";
import { readVersion } from "./version/read.ts";

export class Comparison {
  readonly hasher: Hasher = new Hasher();
  /** The base, and then each side. */
  readonly versions: Version[] = [];
  readonly links: LinkSource;
  kinds!: Kinds;
  matches!: Match[];
  readonly #options: DiffOptions;

  /** `inputs` has each version under the name that errors give it. */
  constructor(inputs: Readonly<Record<string, XmlInput>>, options: DiffOptions) {
    const { model, keys = [] } = this.#options = options;
    if (!Array.isArray(keys) || keys.some((key) => typeof key !== "string")) {
      throw new TypeError(`Cannot set keys to ${describe(keys)}: give an array such as ["@name"]`);
    }
    this.links = model ? new ModelledLinks(prepare(model), options) : discoveredLinks(keys);
    for (const [name, input] of Object.entries(inputs)) {
      this.versions.push(readVersion(name, input, options, this.hasher, this.versions[0]));
    }
    this.links.link(this.versions);
  }

  get hasPaths(): boolean {
    return this.versions.some(({ paths }) => paths.length > 0);
  }

  get hasModel(): boolean {
    return this.#options.model !== undefined;
  }

  /** A path changes whenever something is inserted before its target, so it is known by that target. */
  match(): this {
    if (this.hasPaths) {
      this.#hashPaths(() => "");
      this.#matchOnce();
      this.#hashPaths(({ target }) => `${target!.match.number}`);
    }
    this.#matchOnce();
    return this;
  }

  /** Reads a merged text, which is within the limits if its versions were. */
  readBack(text: string, copies: readonly (Node | undefined)[]): Version {
    const limits = { ...this.#options.limits, size: Infinity };
    const options = { ...this.#options, limits };
    return readVersion("merged", text, options, this.hasher, this.versions[0], copies);
  }

  /** What people would call an element that has an ID or a key; else `undefined`. */
  labelOf(node: Node): string | undefined {
    return labelOf(node, this.kinds);
  }

  #matchOnce(): void {
    this.kinds = new Kinds(this.versions, this.links, this.#options.keys ?? []);
    this.matches = matchVersions(this.versions, this.kinds);
  }

  #hashPaths(nameOf: (reference: Reference) => string): void {
    for (const { paths, nodes } of this.versions) {
      for (const value of paths) {
        const text = withPaths(value, (reference) => reference.target && `\0${nameOf(reference)}`);
        value.hash = this.hasher.ofText(value.name, text);
      }
      this.hasher.setNodes(nodes, "hash");
    }
  }
}
