import type { Model } from "../../model/types.ts";

/** An object that a graph contains, as `walk` gives it. */
export interface Visit {
  /** The object itself. */
  readonly object: object;
  /** The model that it is written with, which may be a subtype of its field's. */
  readonly model: Model<unknown>;
  /** The object that contains it. The root has none. */
  readonly parent: object | undefined;
  /** The parent's property that holds it. The root has none. */
  readonly key: string | undefined;
  /** Its JSON Pointer, such as `/children/1`. The root's is empty. */
  readonly path: string;
}

/** One reference to an object. */
export interface Referrer {
  /** The object that has the reference. */
  readonly from: object;
  /** Its property. It is empty where a hook keeps the reference out of Graft's sight. */
  readonly key: string;
  /** The JSON Pointer of the reference, such as `/families/3/children/0`. */
  readonly path: string;
  /** The name of its document among the files of `loadAll`. */
  readonly file?: string;
}

/** How objects are taken out of a graph. */
export interface RemoveOptions {
  /** Also remove each object with an ID that cannot do without a removed one. Default `false`. */
  readonly cascade?: boolean;
  /** Only tell what would be done, or throw what would be thrown. Default `false`. */
  readonly dryRun?: boolean;
}

/** What `remove` or `replace` did. */
export interface RemoveResult {
  /** Every object that has left the graph, in document order. */
  readonly removed: object[];
  /** The references of the other objects that were cut or redirected, with the paths that they had. */
  readonly unlinked: Referrer[];
}

/** How far `extract` goes. */
export interface ExtractOptions {
  /** Says whether a link brings its target along. One that is left out loses the links into it. */
  readonly follow?: (target: object, from: object, key: string) => boolean;
  /** Also leave out each object with an ID that cannot do without such a target. Default `false`. */
  readonly cascade?: boolean;
}
