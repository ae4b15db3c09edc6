// What "an equal graph" means. These are the only differences that are allowed:
//
// - An object without an ID may have been given one, and a missing value has its default.
// - Parents and inverses are what the written graph implies, whatever its objects held.
// - Neighbouring strings of mixed content are one string.
// - An optional list is missing or empty alike, where XML cannot tell the two apart.
// - An object that cannot have an ID, and is contained twice, is two objects.
// - What was read with `track` has an origin.

import type * as x from "@graft/xml";
import {
  type Field,
  fieldsOf,
  isAmong,
  isList,
  keyOf,
  lineOf,
  type Model,
  sharedOf,
} from "../models/description.ts";
import { canonical } from "../models/values.ts";
import { Finding } from "../search.ts";
import { type IsUnread, leavesNoTrace } from "./doubts.ts";
import { containersOf, Graph, type Node, show } from "./graph.ts";
import { type Data, itemsOf, keysOf, targetsOf, valueOf } from "./properties.ts";

export interface Leeway {
  /** The document's elements may stand in another order than the fields. */
  readonly isReordered?: boolean;
  /** The document has unknown content that the expected graph lacks. */
  readonly ignoresRest?: boolean;
  /** It was linked in place, and not read: nothing is frozen, and no default is filled in. */
  readonly isInMemory?: boolean;
  /** A property whose value, or one of whose items, could not be read. It has no default. */
  readonly unread?: { readonly object: Data; readonly field: Field };
  /** The same for any number of properties. */
  readonly isUnread?: IsUnread;
  /** It was read with `track`, so each object must have an origin. */
  readonly isTracked?: boolean;
  /** Its objects may have origins, and need not. */
  readonly mayHaveOrigins?: boolean;
  /** The further objects that a link may lead to in the place of its target. */
  readonly heirsOf?: (target: Data) => readonly Data[];
}

function joined(field: Field, items: unknown[]): unknown[] {
  if (field.kind !== "mixed") return items;
  const parts: unknown[] = [];
  for (const item of items) {
    if (typeof item === "string" && typeof parts.at(-1) === "string") {
      parts.push(parts.pop() + item);
    } else if (item !== "") parts.push(item);
  }
  return parts;
}

/** Untyped nodes, without their namespace declarations and the white space between them. */
function outline(nodes: readonly x.XmlNode[], attributes: Record<string, string> = {}): string {
  const shown = Object.entries(attributes).filter(([name]) => !/^xmlns\b|:(type|nil)$/.test(name))
    .map(([name, value]) => `${name.replace(/.*:/, "")}="${value}" `);
  return shown.sort().join("") +
    nodes.map((node) =>
      node.type === "element"
        ? `<${node.name.local} ${outline(node.children, node.attributes)}>`
        : node.type === "comment"
        ? `<!--${node.text}-->`
        : node.text.trim()
    ).sort().join("");
}

class Comparison {
  readonly #expected: Graph;
  readonly #leeway: Leeway;
  readonly #nodes: Node[];
  readonly #actual = new Map<Node, Data>();

  constructor(expected: Graph, leeway: Leeway) {
    this.#expected = expected;
    this.#leeway = leeway;
    this.#nodes = expected.nodes();
  }

  run(root: unknown): Graph {
    const read = new Graph(this.#expected.models);
    read.root = root as Data;
    for (const node of this.#nodes) {
      const object = this.#counterpart(node, root);
      const { prototype } = read.models.classes[node.model.label] ?? Object;
      if (!object || Object.getPrototypeOf(object) !== prototype) {
        this.#fail("an object is lost or has another class", node.path, node.object, object);
      }
      if (read.modelOf(object)) {
        this.#fail("two objects became one", node.path, node.object, object);
      }
      this.#actual.set(node, read.adopt(object as Data, node.model));
    }
    for (const [node, object] of this.#actual) this.#compareObject(node, object);
    return read;
  }

  #fail(what: string, path: string, expected: unknown, actual: unknown): never {
    const detail = `at ${path}\nexpected ${show(expected)}\nbut read ${show(actual)}`;
    throw new Finding(`not an equal graph: ${what}`, detail);
  }

  #counterpart({ place }: Node, root: unknown): unknown {
    if (!place) return root;
    const { container, field, index } = place;
    const isObject = (item: unknown) => typeof item !== "string";
    const before = itemsOf(container.object, field).slice(0, index).filter(isObject).length;
    return itemsOf(this.#actual.get(container)!, field).filter(isObject)[before];
  }

  #compareObject(node: Node, actual: Data): void {
    const fields = fieldsOf(node.model);
    const { $origin, ...others } = actual;
    if (this.#leeway.isTracked && typeof $origin !== "string") {
      this.#fail("an object has no origin", node.path, "a string", $origin);
    }
    for (
      const [key, value] of Object.entries(
        this.#leeway.isTracked || this.#leeway.mayHaveOrigins ? others : actual,
      )
    ) {
      if (value !== undefined && !fields.some((field) => field.key === key)) {
        this.#fail("a property appears", `${node.path}.${key}`, undefined, value);
      }
    }
    const isFrozen = lineOf(node.model).some(({ freeze }) => freeze);
    if (!this.#leeway.isInMemory && isFrozen !== Object.isFrozen(actual)) {
      this.#fail("frozen or not", node.path, !Object.isFrozen(actual), Object.isFrozen(actual));
    }
    for (const field of fields) {
      if (this.#isEqual(node, field, actual)) continue;
      const { key, kind, content } = field;
      const what = content ? `${kind} of ${content.is}` : kind;
      const expected = kind === "inverse"
        ? this.#sources(node, field).map(({ path }) => path)
        : kind === "parent"
        ? this.#parent(node, field)?.path
        : node.object[key];
      this.#fail(what, `${node.path}.${key}`, expected, actual[key]);
    }
  }

  #isEqual(node: Node, field: Field, object: Data): boolean {
    const { kind, content } = field;
    const [expected, actual] = [valueOf(node.object, field), valueOf(object, field)];
    if (canonical(keysOf(node.object, field)) !== canonical(keysOf(object, field))) return false;
    if (kind === "parent") return this.#hasParent(node, field, actual);
    if (kind === "inverse") return this.#hasSources(node, field, actual as Data[]);
    if (kind === "rest") {
      const [a, b] = ([expected, actual] as (x.Rest | undefined)[])
        .map((rest) => outline(rest?.children ?? [], rest?.attributes));
      return this.#leeway.ignoresRest || a === b;
    }
    if (expected === undefined && content?.is === "id") return true;
    const { unread } = this.#leeway;
    const isUnread = unread?.object === node.object && unread.field === field ||
      this.#leeway.isUnread?.(node.object, field);
    if (isUnread && !isList(field)) return actual === undefined;
    const items = joined(field, itemsOf(node.object, field));
    if (actual === undefined) {
      if (expected !== undefined) return !!field.isOptional && leavesNoTrace(field, expected);
      return !!this.#leeway.isInMemory || !field.fallback && !(isList(field) && !field.isOptional);
    }
    if (expected === undefined && field.isOptional) {
      return isList(field) && sharesWrapper(node.model, field) && (actual as []).length === 0;
    }
    const found = joined(field, itemsOf(object, field));
    return isList(field) === Array.isArray(actual) || !isList(field)
      ? items.length === found.length &&
        items.every((item, i) => this.#isItem(node, field, item, found[i]))
      : false;
  }

  #isItem(from: Node, field: Field, expected: unknown, actual: unknown): boolean {
    const { content } = field;
    if (typeof expected !== "object" || expected === null) return Object.is(expected, actual);
    if (content === undefined) {
      return outline([expected as x.XmlNode]) === outline([actual as x.XmlNode]);
    }
    if (content.is === "value" || content.is === "id") {
      return canonical(expected) === canonical(actual);
    }
    if (content.is === "object") {
      return this.#nodes.some((node) =>
        node.object === expected && this.#actual.get(node) === actual
      );
    }
    const [targets, found] = [[expected].flat(), [actual].flat()];
    return Array.isArray(expected) === Array.isArray(actual) && targets.length === found.length &&
      targets.every((target, i) =>
        found[i] &&
        (typeof target === "string"
            ? target
            : this.#actual.get(this.#meant(target, from, field)!)) ===
          found[i]
      );
  }

  /** A reference to an object that is gone can only mean its copy, or an heir. */
  #meant(target: unknown, from: Node, field: Field): Node | undefined {
    const graph = this.#expected;
    const heirs = graph.modelOf(target) && this.#leeway.heirsOf?.(target as Data) || [];
    const index = targetsOf(from.object, field).indexOf(target);
    const found = heirs.length > 0 && targetsOf(this.#actual.get(from)!, field)[index];
    return this.#nodes.find((node) =>
      heirs.includes(node.object) && this.#actual.get(node) === found
    ) ??
      graph.nodeFor(target, this.#nodes, from) ??
      this.#nodes.find(({ object }) => graph.originOf(object) === graph.originOf(target as Data));
  }

  #parent(node: Node, { relative }: Field): Node | undefined {
    return containersOf(node).find(({ model }) => isAmong(model, [relative!]));
  }

  #hasParent(node: Node, field: Field, actual: unknown): boolean {
    // The order decides where a shared object is written in full.
    const isUnsure = this.#leeway.isReordered &&
      [node, ...containersOf(node)].some(({ model }) => sharedOf(model));
    return isUnsure || this.#actual.get(this.#parent(node, field)!) === actual;
  }

  #sources(node: Node, { relative, keys }: Field): Node[] {
    const leadsHere = (source: Node, field: Field) =>
      field.content?.is !== "object"
        ? targetsOf(source.object, field).some((target) =>
          this.#meant(target, source, field) === node
        )
        : sharedOf(node.model)
        ? itemsOf(source.object, field).includes(node.object)
        : node.place?.container === source && node.place.field === field;
    return this.#nodes.filter((source) =>
      isAmong(source.model, [relative!]) &&
      fieldsOf(source.model).some((field) => keys!.includes(field.key) && leadsHere(source, field))
    );
  }

  #hasSources(node: Node, field: Field, actual: Data[] | undefined): boolean {
    const sources = this.#sources(node, field).map((source) => this.#actual.get(source)!);
    return sources.length === actual?.length &&
      sources.every((source, i) =>
        this.#leeway.isReordered ? actual.includes(source) : actual[i] === source
      );
  }
}

/** Whether another field can make the list's wrapper appear. */
function sharesWrapper(model: Model, field: Field): boolean {
  const pathOf = ({ wrappers = [] }: Field) => wrappers.map((name) => `${keyOf(name)}/`).join("");
  return field.wrappers !== undefined &&
    fieldsOf(model).some((other) => other !== field && pathOf(other).startsWith(pathOf(field)));
}

/** Throws a `Finding` unless what was read equals the graph. Gives what was read, as a graph. */
export function assertEqualGraph(expected: Graph, read: unknown, leeway: Leeway = {}): Graph {
  return new Comparison(expected, leeway).run(read);
}
