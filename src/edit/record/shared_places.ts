import type { WriteFrame } from "../../session/write_frame.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import { findSource, type SourceFile } from "../../document/source_file.ts";
import { nameKey } from "./recording.ts";

/** Says whether a place is to hold only a reference, although the full form is yet to come. */
export type Deferrer = (object: object, tag: Tag) => boolean;

/**
 * Says where a shared object is written in full. A walk would do that at the first place that it
 * comes to, but a file may have its fields in another order, or refer to an object further on.
 */
export class SharedPlaces {
  readonly #files: readonly SourceFile[];
  /**
   * For each object, the places that came before its full form at load: by their owner and their
   * name, how many. In another field than that of the full form, any number may.
   */
  readonly #references = new Map<object, Map<object, Map<string, number>>>();
  /** The objects of this walk that were put off, and have not been written yet. */
  readonly #awaited = new Set<object>();
  /** Those whose full form has lost its place, and so goes to the first one. */
  readonly #displaced = new Set<object>();
  #originalOf: ((object: object) => object) | undefined;
  #retries = 0;

  constructor(files: readonly SourceFile[]) {
    this.#files = files;
  }

  /** Whether any full form is not at the first place. */
  get isInUse(): boolean {
    return this.#references.size > 0;
  }

  /** Starts on a save, in which objects may be copies. */
  restart(originalOf: (object: object) => object): void {
    this.#originalOf = originalOf;
    this.#awaited.clear();
    this.#displaced.clear();
    this.#retries = 0;
  }

  /** For one walk. Unless it is only a survey, it must `define` each shared object that it writes. */
  deferrer(openFrame: () => WriteFrame | undefined, isSurvey: boolean): Deferrer {
    /** How often each object has been put off in the list that has its full form. */
    const counts = new Map<object, number>();
    return (object, tag) => {
      const frame = openFrame();
      // Each retry may displace the objects inside a displaced one, which must not go on for ever.
      if (frame === undefined || this.#displaced.has(object) || this.#retries > 3) return false;
      const count = counts.get(object) ?? 0;
      const originalOf = this.#originalOf;
      const name = nameKey(tag);
      const most = originalOf === undefined
        ? this.#learn(object, frame, tag, count)
        : this.#references.get(originalOf(object))?.get(originalOf(frame.object))?.get(name) ?? 0;
      if (count >= most) return false;
      if (most < Infinity) counts.set(object, count + 1);
      if (!isSurvey) this.#awaited.add(object);
      return true;
    };
  }

  define(object: object): void {
    if (this.#awaited.size > 0) this.#awaited.delete(object);
  }

  /** Ends a walk. Gives false if it left an object out, and must be made again. */
  settle(): boolean {
    if (this.#awaited.size === 0) return true;
    for (const object of this.#awaited) this.#displaced.add(object);
    this.#awaited.clear();
    this.#retries++;
    return false;
  }

  /** Looks up a place of the walk at load in the file. Gives how many like it are references. */
  #learn(object: object, frame: WriteFrame, tag: Tag, count: number): number {
    const source = findSource(this.#files, object);
    // The owner may be one that a getter or a conversion made, which says nothing of the file.
    if (source === undefined || findSource(this.#files, frame.object) === undefined) return 0;
    const { file, element } = source;
    const isItsField = file.objectAround(file.index.parent(element)) === frame.object &&
      file.index.name(element).local === tag.localName && file.index.uri(element) === tag.namespace;
    const isAhead = frame.items !== undefined && frame.count <= file.namesakesBefore(element);
    if (isItsField && !isAhead) return 0;
    const most = isItsField ? count + 1 : Infinity;
    const places = this.#references.get(object) ?? new Map<object, Map<string, number>>();
    const names = places.get(frame.object) ?? new Map<string, number>();
    this.#references.set(object, places.set(frame.object, names.set(nameKey(tag), most)));
    return most;
  }
}
