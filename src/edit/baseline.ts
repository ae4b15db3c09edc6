import type { SourceElement } from "../document/source_file.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { Origins } from "./match/origins.ts";
import type { LoadOptions } from "./options.ts";
import { anchorChildren } from "./read/anchors.ts";
import { type Identity, type NamedInput, Sources } from "./read/sources.ts";
import { Markers } from "./record/markers.ts";
import { Passes } from "./record/passes.ts";
import type { Recording } from "./record/recording.ts";
import { SharedPlaces } from "./record/shared_places.ts";

/** Some files as they were loaded, and what their graphs would then have been written as. */
export class Baseline {
  readonly root: PlanSet;
  readonly options: LoadOptions;
  readonly sources: Sources;
  readonly markers: Markers;
  readonly shared: SharedPlaces;
  /** The objects that had no ID in their file. They get one only if something refers to them. */
  readonly withoutId: Set<Identity> = new Set();
  /** The ID of each object that lost it to an earlier one in its file. */
  readonly duplicateIds: Map<Identity, string> = new Map();
  /** Unset until the walk at load is done. */
  recording!: Recording;
  readonly #anchors = new Map<number, SourceElement | undefined>();

  constructor(
    root: PlanSet,
    inputs: readonly NamedInput[],
    options: LoadOptions,
    markers?: Markers,
  ) {
    this.root = root;
    this.options = options;
    this.sources = new Sources(root, inputs, options);
    this.markers = markers ?? new Markers();
    this.shared = new SharedPlaces(this.sources);
  }

  record(): this {
    this.recording = new Passes(new Origins(this)).atLoad();
    this.recording.readFrom = (origin) => this.sources.objectOf(origin);
    return this;
  }

  /** Whether an element holds an object that was read, and not made by a conversion or a getter. */
  wasRead(element: number): boolean {
    const identity = this.recording.identity(element);
    return typeof identity === "string" ||
      !this.options.track && this.sources.find(identity) !== undefined;
  }

  /** The entry of the object that was read from an element. */
  entryAt({ file, element }: SourceElement): number | undefined {
    const notes = this.sources.notesOn(file);
    const object = notes.objectAt(element);
    const { recording } = this;
    return object &&
      (recording.withIdentity(notes.originAt(element) ?? object) ?? recording.withIdentity(object));
  }

  /** The element that each of these children of an entry was read from, or -1. */
  anchors(children: readonly number[], source: SourceElement, onGuess?: () => void): number[] {
    return anchorChildren(this.recording, children, source, this.sources, onGuess);
  }

  /** The element that any entry was read from. */
  sourceOf(entry: number): SourceElement | undefined {
    const { recording, sources } = this;
    const chain: number[] = [];
    let source: SourceElement | undefined;
    for (let at = entry; source === undefined; at = recording.parent(at)) {
      source = recording.object(at) && sources.find(recording.identity(at));
      if (recording.parent(at) < 0) {
        source = { file: sources.files[recording.fileOf(at)], element: 0 };
      } else if (source === undefined) chain.push(at);
    }
    for (const at of chain.reverse()) {
      if (source === undefined) break;
      if (!this.#anchors.has(at)) {
        const { file } = source;
        const siblings = recording.children(recording.parent(at));
        this.anchors(siblings, source).forEach((element, i) =>
          this.#anchors.set(siblings[i], element < 0 ? undefined : { file, element })
        );
      }
      source = this.#anchors.get(at);
    }
    return source;
  }
}
