// What becomes of a holder that cannot do without an object which is being removed.

import type { XmlIssue } from "../../syntax/error.ts";
import type { Edge, GraphNode } from "../edges.ts";
import type { GraphIndex } from "../graph_index.ts";
import { issueAt } from "../places.ts";
import { entityTest } from "./entities.ts";
import { named } from "./look_up.ts";

export interface RemovalRules {
  /** The verb for messages. */
  readonly action: string;
  readonly cascade: boolean | undefined;
  /** The edges that are not cut, but lead to another object. */
  readonly redirects?: ReadonlyMap<Edge, GraphNode>;
  /** For `extract`: the objects that must stay. Those that it leaves out count for nothing. */
  readonly isNeeded?: (node: GraphNode) => boolean;
}

/** A holder that cannot do without an edge, and cannot go with it. */
interface Obstacle {
  readonly edge: Edge;
  readonly reason: string;
}

const OUT_OF_SIGHT = "holds it, and its hook writes that from a place where Graft cannot change " +
  "it, such as a private field or a nested object; take it out there first";

export class Holders {
  readonly #index: GraphIndex;
  readonly #asked: ReadonlySet<GraphNode>;
  readonly #rules: RemovalRules;
  /** For a holder that goes only as a part of a link, that link. */
  readonly #causes = new Map<Edge, Edge>();
  readonly #obstacles: Obstacle[] = [];
  #entityTest: ((node: GraphNode) => boolean) | undefined;
  #holdsEntity: Uint8Array | undefined;

  /** `asked` are the nodes that the removal began with. */
  constructor(index: GraphIndex, asked: readonly GraphNode[], rules: RemovalRules) {
    this.#index = index;
    this.#asked = new Set(asked);
    this.#rules = rules;
  }

  /** Whether the holder of a required edge goes with it. If not, it is noted as an obstacle. */
  goesWith(edge: Edge): boolean {
    const property = edge.property!;
    const { holder } = property;
    const { cascade, isNeeded } = this.#rules;
    const isEntity = this.#isEntity(holder);
    const isOwnPart = !isNeeded && !edge.isLink && this.#asked.has(edge.to!);
    const mayGo = holder.outer !== undefined && !isNeeded?.(holder) && !isOwnPart &&
      (isEntity || !this.#containsEntity(holder));
    if (mayGo && !isEntity) this.#causes.set(holder, this.#causeOf(edge));
    if (mayGo && (cascade || !isEntity)) return true;
    const first = isNeeded
      ? "follow that link"
      : mayGo
      ? "remove that too"
      : "give it another first";
    const reason = `requires it in "${property.key}"; ${first}${
      mayGo ? ", or give cascade: true" : ""
    }`;
    this.#obstacles.push({ edge, reason });
    return false;
  }

  /** Notes an edge that only a hook knows of, and that can therefore not be changed. */
  noteUnseen(edge: Edge): void {
    this.#obstacles.push({ edge, reason: OUT_OF_SIGHT });
  }

  /** An issue for each obstacle whose holder has stayed, in document order. */
  issues(isGone: (node: GraphNode) => boolean): XmlIssue[] {
    return this.#obstacles.filter(({ edge }) => !isGone(edge.outer!))
      .sort((a, b) => a.edge.outer!.number - b.edge.outer!.number)
      .map(({ edge, reason }) => {
        const { holder, key } = edge.property!;
        const cause = this.#causeOf(edge);
        const code = key === undefined
          ? "hook"
          : cause.isLink
          ? "dangling-reference"
          : "missing-value";
        const start = `Cannot ${this.#rules.action} ${named(cause.to!)}`;
        return issueAt(cause, code, `${start}: ${named(holder)} ${reason}`);
      });
  }

  #causeOf(edge: Edge): Edge {
    return this.#causes.get(edge) ?? edge;
  }

  #isEntity(node: GraphNode): boolean {
    return (this.#entityTest ??= entityTest(this.#index))(node);
  }

  /** The place of a shared object that is being removed counts as a link, and not as content. */
  #containsEntity(holder: GraphNode): boolean {
    if (this.#holdsEntity === undefined) {
      const { nodes } = this.#index;
      const holds = this.#holdsEntity = new Uint8Array(nodes.length);
      for (const node of nodes.toReversed()) {
        const isIgnored = this.#asked.has(node) && (this.#rules.isNeeded || node.plan.shared);
        if (!node.outer || isIgnored || !holds[node.number] && !this.#isEntity(node)) continue;
        holds[node.outer.number] = 1;
      }
    }
    return this.#holdsEntity[holder.number] === 1;
  }
}
