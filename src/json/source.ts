import { stepFor } from "../graph/places.ts";
import { supply } from "../syntax/input/input.ts";
import type { Limits } from "../syntax/options.ts";
import { NONE, START, Tokenizer } from "../syntax/parse/tokenizer.ts";
import type { XmlNode } from "../tree/nodes.ts";
import { type Data, ORIGIN_ATTRIBUTE } from "./form.ts";
import type { Cursor } from "./untyped.ts";

/**
 * A tokenizer whose place is a value in JSON data, so that the code that reads XML can note objects,
 * links and issues there. It holds the data to the limits. Only hooked objects have tokens.
 */
export class JsonSource extends Tokenizer implements Cursor {
  /** About how long the data passed so far would be as text. */
  #size = 0;
  /** How many objects are open. */
  levels = 0;
  /** By depth, the origin that each open element of XML has carried. */
  readonly origins: (string | undefined)[] = [];

  constructor(limits: Limits | undefined) {
    super({ limits, doctype: "reject" });
    this.hasLines = false;
  }

  /** Takes an element's origin out of its attributes, so that no hook or field sees it. */
  override next(): number {
    const kind = super.next();
    if (kind === START) this.origins[this.depth] = this.#takeOrigin();
    return kind;
  }

  #takeOrigin(): string | undefined {
    const { attributes } = this;
    const at = attributes.find("", ORIGIN_ATTRIBUTE);
    if (at < 0) return undefined;
    for (const list of [attributes.names, attributes.uris, attributes.offsets]) list.splice(at, 1);
    attributes.end--;
    return attributes.values.splice(at, 1)[0];
  }

  /** Offsets only put issues in order, and nodes are numbered in that order. */
  override offsetOf(): number {
    return this.paths.length - 1;
  }

  moveTo(node: number): void {
    this.element.offset = this.nodes[0] = node;
  }

  /** Moves to a property or an item of the value at `parent`. */
  enterKey(parent: number, key: string | number, value?: unknown): void {
    this.moveTo(this.paths.add(stepFor(key), parent));
    if (typeof key === "string" && key.length > this.limits.nameLength) {
      this.exceed("a key is too long", "nameLength");
    }
    this.count(value);
  }

  /** Counts a value, but not those in it, towards the size. */
  count(value: unknown): void {
    this.#size += typeof value === "string" || Array.isArray(value) ? value.length + 2 : 1;
    if (this.#size > this.limits.size) this.exceed("the data is too large", "size");
  }

  countAll(items: readonly unknown[]): void {
    for (const item of items) this.count(item);
  }

  /** Holds nodes that were parsed elsewhere to the limits. */
  checkNodes(nodes: readonly XmlNode[]): void {
    const { levels } = this;
    for (let level = nodes; level.some(({ type }) => type === "element");) {
      this.descend();
      level = level.flatMap((node) => {
        if (node.type !== "element") return [];
        this.checkAttributes(node.attributes);
        return node.children;
      });
    }
    this.levels = levels;
  }

  descend(): void {
    if (++this.levels > this.limits.depth) this.exceed("objects are nested too deeply", "depth");
  }

  ascend(): void {
    this.levels--;
  }

  checkAttributes(attributes: Data): void {
    const names = Object.keys(attributes);
    this.countAll(Object.values(attributes));
    if (names.length > this.limits.attributes) {
      this.exceed("an element has too many attributes", "attributes");
    }
    if (names.some(({ length }) => length > this.limits.nameLength)) {
      this.exceed("a name is too long", "nameLength");
    }
  }

  /** Takes the string at hand as a document, and moves to its root's start tag. */
  beginXml(xml: string): void {
    this.hasBegun = this.hasRoot = false;
    supply(this, xml, true);
    while (this.next() !== START);
  }

  /** Checks what follows the root's end tag. */
  endXml(): void {
    while (this.next() !== NONE);
  }
}
