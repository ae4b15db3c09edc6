// The operations of `graph/` as methods of a loaded file, which know its source and the other files.

import { type Edge, GraphNode } from "../graph/edges.ts";
import { GraphIndex, type IndexOptions } from "../graph/graph_index.ts";
import { Copier } from "../graph/operations/copier.ts";
import type { Kept } from "../graph/operations/copy_identity.ts";
import type { Edit } from "../graph/operations/edit.ts";
import { planExtraction } from "../graph/operations/extract.ts";
import { nodesOf, referrersIn, visitOf } from "../graph/operations/look_up.ts";
import { planRemoval } from "../graph/operations/remove.ts";
import { planReplacement } from "../graph/operations/replace.ts";
import type {
  ExtractOptions,
  Referrer,
  RemoveOptions,
  RemoveResult,
  Visit,
} from "../graph/operations/types.ts";
import { placeOfIssue } from "../graph/places.ts";
import { withIssues, type XmlIssue } from "../syntax/error.ts";
import { checkMentionsOfRemoved } from "./check/mentions.ts";
import type { Editor } from "./editor.ts";
import { positionOf } from "./look_up.ts";

export class FileOperations {
  readonly #editor: Editor;
  readonly #file: number;

  constructor(editor: Editor, file: number) {
    this.#editor = editor;
    this.#file = file;
  }

  walk(): IterableIterator<Visit> {
    return this.#located(() => this.#indexOfFile().nodes.map(visitOf).values());
  }

  referrers(target: object): Referrer[] {
    return this.#located(() => referrersIn(this.#indexOfAll(), target, this.#names));
  }

  remove(objects: unknown, options: RemoveOptions): RemoveResult {
    return this.#located(() =>
      this.#apply(planRemoval(this.#indexOfAll(), objects, options), options)
    );
  }

  replace(old: object, kept: object, options: RemoveOptions): RemoveResult {
    return this.#located(() => {
      const edit = planReplacement(this.#indexOfAll(), old, kept, options);
      const result = this.#apply(edit, options);
      const { redirects } = edit.removal.rules;
      const edges = edit.edges.filter((edge) => redirects!.has(edge));
      if (options.dryRun || edges.length === 0) return result;
      this.#editor.replacements.push({
        old: new Set([old, ...edges.map(({ object }) => object)]),
        kept: redirects!.get(edges[0])!.object,
        fields: edges.map(({ property }) => [property!.holder.object, property!.slot?.key]),
      });
      return result;
    });
  }

  copy(object: object): object {
    return this.#located(() => {
      const all = this.#indexOfAll();
      const [node] = nodesOf(all, "copy", [object]);
      const index = this.#indexOfPart(all, node);
      return this.#copyOf(index, { ids: false, origins: true });
    });
  }

  extract(objects: unknown, options: ExtractOptions): object {
    return this.#located(() => {
      const all = this.#indexOfAll();
      const index = all.roots.length > 1 ? this.#indexOfPart(all, all.roots[this.#file]) : all;
      const edit = planExtraction(index, objects, options);
      const root = this.#copyOf(edit.after(), { ids: true, origins: true });
      this.#check(edit, () => {
        const { values } = this.#editor.baseline.sources;
        const [whole] = values.splice(this.#file, 1, root);
        return () => values[this.#file] = whole;
      });
      return root;
    });
  }

  get #names(): (string | undefined)[] {
    return this.#editor.baseline.sources.files.map(({ name }) => name);
  }

  #indexOfAll(): GraphIndex {
    const { last, baseline: { root, sources, recording } } = this.#editor;
    const identities: IndexOptions["identities"] = {
      of: (object) => last.identityOf(object),
      fileOf(object) {
        const entry = last.entryOf(object);
        return entry === undefined ? entry : recording.fileOf(entry);
      },
    };
    return new GraphIndex(root, sources.values, { identities });
  }

  #indexOfFile(): GraphIndex {
    const { root, sources } = this.#editor.baseline;
    return new GraphIndex(root, [sources.values[this.#file]]);
  }

  /** An index of what lies in one node. An object that stands in full elsewhere is only linked to. */
  #indexOfPart(all: GraphIndex, part: GraphNode): GraphIndex {
    const isOutside = (object: object): boolean => {
      const node = all.linkTo(object)?.to;
      return node !== undefined && !part.contains(node);
    };
    const of = (object: object): unknown => this.#editor.last.identityOf(object);
    return new GraphIndex(part.planSet, [part.object], {
      isOutside,
      identities: { of, fileOf: () => 0 },
    });
  }

  #copyOf(index: GraphIndex, kept: Kept): object {
    const { copies } = new Copier(index, kept);
    for (const { object, number } of index.nodes) this.#editor.noteCopy(copies[number], object);
    return copies[0];
  }

  #apply(edit: Edit, { dryRun }: RemoveOptions): RemoveResult {
    const result = edit.apply({ dryRun: true }, this.#names);
    this.#check(edit, () => edit.changes.tryOut());
    if (!dryRun) edit.changes.commit();
    return result;
  }

  /** Refuses an edit that would harm unknown content. `tryOut` makes it, and gives the step back. */
  #check(edit: Edit, tryOut: () => () => void): void {
    const editor = this.#editor;
    if (editor.baseline.options.outside !== "keep") {
      checkMentionsOfRemoved(editor.last, edit.removal);
    }
    if (!edit.movesShared) return;
    // Which place gets the full form depends on the order in the file, which only a save works out.
    const undo = tryOut();
    try {
      editor.checkSharedPlaces();
    } finally {
      undo();
    }
  }

  /** Gives each issue the line of its object or property, if that was read from a file. */
  #located<T>(run: () => T): T {
    try {
      return run();
    } catch (error) {
      throw withIssues(error, (issue) => this.#locate(issue));
    }
  }

  #locate(issue: XmlIssue): XmlIssue {
    const edge = placeOfIssue(issue) as Edge | undefined;
    const [node, key] = edge instanceof GraphNode ? [edge] : [edge?.outer, edge?.property?.key];
    if (!(node instanceof GraphNode) || Object(node.object) !== node.object) return issue;
    return { ...issue, ...positionOf(this.#editor, node.object, key) };
  }
}
