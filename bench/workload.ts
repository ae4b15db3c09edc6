import type { Model } from "@graft/xml";

/** A peer that has only untyped trees, behind the calls that hand-written mapping needs. */
export interface Dom<Node = unknown> {
  parse(text: string): Node;
  attribute(node: Node, name: string): string | undefined;
  text(node: Node): string;
  /** The first child with this name. */
  child(node: Node, name: string): Node | undefined;
  /** What `convert` makes of each child with this name. */
  map<T>(node: Node, name: string, convert: (child: Node) => T): T[];
  create(name: string, attributes: Record<string, string>, text?: string): Node;
  append(parent: Node, name: string, child: Node): void;
  stringify(name: string, root: Node): string;
}

/** One way from text to linked instances, and from instances to text. */
export interface Mapper<T> {
  read(text: string): T | Promise<T>;
  write(value: T): string;
}

/** One job, with the mapping that each kind of contender needs for it. */
export interface Workload<T> {
  model: Model<T>;
  /** All of the data and links, in a form that can be compared. */
  digest(value: T): unknown;
  json: Mapper<T>;
  byHand(dom: Dom): Mapper<T>;
  moddle: {
    packages: object[];
    root: string;
    /** Gives moddle's objects the shape that `digest` takes. It is not timed. */
    reshape?(root: never): T;
  };
}

/** A seeded source of whole numbers below a bound. */
export function randomSource(seed: number): (bound: number) => number {
  return (bound) => {
    seed = Math.imul(seed, 1_664_525) + 1_013_904_223 >>> 0;
    return Math.floor(seed / 2 ** 32 * bound);
  };
}
