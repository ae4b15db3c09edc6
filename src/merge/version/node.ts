// The content of a document as it is compared: with its comments, and without its layout.

import type { SourceFile } from "../../document/source_file.ts";
import type { Datum, Element, Samples, Tag } from "../../discover/sample.ts";

/** The place of each version in a comparison. A diff has only the first two. */
export const BASE = 0;
export const OURS = 1;
export const THEIRS = 2;
export type Side = typeof OURS | typeof THEIRS;

export function otherSide(side: Side): Side {
  return side === OURS ? THEIRS : OURS;
}

export function nameOf(side: Side): string {
  return side === OURS ? "ours" : "theirs";
}

function tagOf(localName: string): Tag {
  return { namespace: "", localName, prefix: "" };
}

/** The tags of the nodes that are no elements. */
export const DOCUMENT: Tag = tagOf("#document");
export const DOCTYPE: Tag = tagOf("#doctype");
export const COMMENT: Tag = tagOf("#comment");
export const INSTRUCTION: Tag = tagOf("#instruction");
/** A `<key>` and the element after it, which stay together. It has no tags of its own. */
export const ENTRY: Tag = tagOf("#entry");

/** The names of the values that are no attributes: the text before a node's children, and after it. */
export const TEXT: Tag = tagOf("#text");
export const TAIL: Tag = tagOf("#tail");

/** Content is compared by hash. The two differ only where there are paths. */
export interface Hashed {
  /** Takes a path for its target. */
  hash: number;
  /** Takes a path as it is spelled. */
  exactHash: number;
}

/** An attribute, or a stretch of text. */
export interface Value extends Hashed {
  readonly name: Tag;
  readonly text: string;
  readonly node: Node;
  readonly datum: Datum | undefined;
  /** Its references, if they are paths. */
  paths: Reference[] | undefined;
  /** Whether its text is in no version, but was worked out for the merged document. */
  readonly isRespelled?: boolean;
}

/** A value that identifies its holder, which is its node or that node's parent. */
export interface Id {
  readonly value: Value;
  readonly holder: Node;
  /** A name for the set of IDs that it is one of, which is the same in every version. */
  readonly scope: string;
  /** Whether it must be unique even if nothing refers to it, as a mere name need not be. */
  readonly isAlwaysUnique: boolean;
  /** Tells the elements in each of which such IDs start afresh. */
  readonly startsAfresh?: (node: Node) => boolean;
}

/** One mention of an element, by its ID or its path. */
export interface Reference {
  readonly value: Value;
  readonly id: string;
  readonly target: Node | undefined;
  /** The value that it spells, if that is not the target's ID. */
  readonly key?: Value;
}

/** One version of a document. */
export interface Version {
  readonly file: SourceFile;
  readonly samples: Samples;
  /** In document order, so the first is the document. */
  readonly nodes: readonly Node[];
  /** By their numbers in the file's index. */
  readonly elements: readonly Node[];
  readonly ids: Id[];
  /** Those by ID. */
  readonly references: Reference[];
  /** The values that hold paths. */
  readonly paths: Value[];
}

/** The nodes that are one thing in the versions. */
export interface Match {
  readonly number: number;
  /** By side. */
  readonly nodes: [Node | undefined, Node | undefined, Node | undefined];
  /** The sides whose node may as well be a replacement of the base's, as bits. */
  doubts: number;
  /** Whether that is because the keys of its whole list seem to have been given out anew. */
  isRenumbered: boolean;
}

const NONE: readonly never[] = [];
/** More values than this are looked up in a table. */
const FEW_VALUES = 32;

let tables: WeakMap<readonly Value[], Map<Tag, Value>> | undefined;

export class Node implements Hashed {
  readonly tag: Tag;
  readonly version: Version;
  readonly element: Element | undefined;
  parent: Node | undefined = undefined;
  /** Its place among its parent's children. */
  position = 0;
  children: readonly Node[] = NONE;
  /** Its attributes, and then its `TEXT` if it has any. */
  values: readonly Value[] = NONE;
  tail: Value | undefined = undefined;
  /** Where it lies in the file. A node that came from an entity has the extent of the reference. */
  start = 0;
  end = 0;
  hash!: number;
  exactHash!: number;
  id: Id | undefined = undefined;
  /** Unset until it has been matched, or found to be new. */
  match!: Match;

  constructor(tag: Tag, version: Version, element?: Element) {
    this.tag = tag;
    this.version = version;
    this.element = element;
  }

  value(name: Tag): Value | undefined {
    if (name === TAIL) return this.tail;
    const { values } = this;
    if (values.length > FEW_VALUES) {
      const table = (tables ??= new WeakMap()).get(values) ??
        new Map(values.map((one) => [one.name, one]));
      return tables.set(values, table).get(values)!.get(name);
    }
    for (const value of values) if (value.name === name) return value;
  }

  adopt(children: readonly Node[]): void {
    this.children = children;
    for (let i = 0; i < children.length; i++) {
      children[i].parent = this;
      children[i].position = i;
    }
  }

  /** Whether it has text, so that white space in it is data. */
  get hasText(): boolean {
    return this.values.at(-1)?.name === TEXT || this.children.some(({ tail }) => tail);
  }
}

/** A node and all inside it, in document order. */
export function nodesIn(top: Node): Node[] {
  const nodes: Node[] = [];
  for (const pending = [top]; pending.length > 0;) {
    const node = pending.pop()!;
    nodes.push(node);
    for (let i = node.children.length; i-- > 0;) pending.push(node.children[i]);
  }
  return nodes;
}

/** The children that have markup of their own. */
export function partsOf({ children }: Node): readonly Node[] {
  return children.some(({ tag }) => tag === ENTRY)
    ? children.flatMap((child) => child.tag === ENTRY ? child.children : child)
    : children;
}

/** Those by ID, and then those by path. */
export function allReferences({ references, paths }: Version): Reference[] {
  return references.concat(paths.flatMap((value) => value.paths!));
}

/** The value of a version that a datum of its samples is. */
export function valueOf({ elements }: Version, datum: Datum): Value | undefined {
  return elements[datum.element.index].value(datum.attribute ?? TEXT);
}

/** Whether two lists have the same things in the same order. */
export function areSameNodes(a: readonly Node[], b: readonly Node[]): boolean {
  return a.length === b.length && a.every(({ match }, i) => match === b[i].match);
}

/** Whether two nodes have the same attributes and the same first text. */
export function haveSameValues(a: Node, b: Node): boolean {
  return a.values.length === b.values.length &&
    a.values.every(({ name, hash }) => b.value(name)?.hash === hash);
}

/** The text before a node's first child, and after each. */
export function textsIn(node: Node): (Value | undefined)[] {
  return [node.value(TEXT), ...node.children.map(({ tail }) => tail)];
}

/** For each child of a node, its position in the base's `old`, or -1 if it was not there. */
export function positionsIn(old: Node | undefined, { children }: Node): number[] {
  return children.map(({ match }) => {
    const child = match?.nodes[BASE];
    return child && child.parent === old ? child.position : -1;
  });
}

/** Each name that any of the nodes has a value for, with the value of each node. */
export function valuesByName(
  nodes: readonly (Node | undefined)[],
): Map<Tag, (Value | undefined)[]> {
  const table = new Map<Tag, (Value | undefined)[]>();
  nodes.forEach((node, side) => {
    for (const value of node?.values ?? []) {
      if (!table.has(value.name)) table.set(value.name, nodes.map(() => undefined));
      table.get(value.name)![side] = value;
    }
  });
  return table;
}
