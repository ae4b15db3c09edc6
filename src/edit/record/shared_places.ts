// Where each shared object is written in full. XStream and .NET need that to be its first place in
// the file, which a walk does not come to first if the file has the fields in another order.

import type { SourceElement } from "../../document/source_file.ts";
import { Link } from "../../identity/link.ts";
import type { Content } from "../../plan/slot.ts";
import type { WriteFrame } from "../../session/write_frame.ts";
import { nameKey } from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import type { Origins } from "../match/origins.ts";
import { slotIn, sourceSlot } from "../read/anchors.ts";
import type { Sources } from "../read/sources.ts";
import { SHARED } from "./entries.ts";
import type { Recording } from "./recording.ts";

/** A child of an object, by its name and by how many of that name refer to one object before it. */
interface Place {
  readonly owner: object;
  readonly name: string;
  readonly skips: number;
}

/** For each file, the place of each shared object's full form. One with none takes its first. */
export type FullForms = readonly ReadonlyMap<object, Place>[];

/** Says whether a place is to hold only a reference, although the full form is yet to come. */
export type Deferrer = (object: object, tag: Tag) => boolean;

/** For one walk of one file. */
export function deferrer(
  places: ReadonlyMap<object, Place> | undefined,
  openFrame: () => WriteFrame | undefined,
): Deferrer {
  const counts = new Map<object, number>();
  return (object, tag) => {
    const [place, frame] = [places?.get(object), openFrame()];
    if (place === undefined || frame === undefined) return false;
    if (frame.object !== place.owner || nameKey(tag) !== place.name) return true;
    const count = counts.get(object) ?? 0;
    counts.set(object, count + 1);
    return count < place.skips;
  };
}

interface Visit {
  readonly entry: number;
  readonly owner: object | undefined;
  /** For a wrapper, its source and its fields. */
  readonly source?: SourceElement;
  readonly content?: Content;
  /** Set once the place has been passed over. */
  readonly skips?: number;
}

export class SharedPlaces {
  /** Those of the baseline. */
  atLoad: FullForms = [];
  /** How many references the files have before their objects. Those stay references. */
  forwardCount = 0;
  /** For each object's element, those references, counted by their owner's element and their name. */
  readonly #forward = new Map<object, Map<string, number>>();
  readonly #sources: Sources;

  constructor(sources: Sources) {
    this.#sources = sources;
  }

  /** Finds the references that stand before their objects. */
  noteForward(): void {
    for (const file of this.#sources.files) {
      const notes = this.#sources.notesOn(file);
      const seen = new Set<unknown>();
      for (let element = 0; element < file.index.length; element++) {
        const given = notes.givenBy(element);
        if (!(given instanceof Link)) seen.add(notes.objectAt(element));
        else if (notes.slotAt(element)?.planSet && given.object && !seen.has(given.object)) {
          const counts = this.#forward.get(given.object) ?? new Map<string, number>();
          const key = `${notes.ownerOf(element)} ${nameKey(file.nameOf(element))}`;
          this.#forward.set(given.object, counts.set(key, (counts.get(key) ?? 0) + 1));
          this.forwardCount++;
        }
      }
    }
  }

  /** The places for the graphs of a recording, unless it has each full form in its place already. */
  find(recording: Recording, origins: Origins): FullForms | undefined {
    let isAsRecorded = true;
    const fulls = recording.roots.map(() => new Map<object, number>());
    recording.forEachObject((object, element) => {
      if (recording.plan(element).shared) fulls[recording.fileOf(element)].set(object, element);
    });
    const found = recording.roots.map((root, file) => {
      const places = new Map<object, Place>();
      const counts = new Map<object, Map<string, number>>();
      // What is passed over comes last, in case the full form has lost its place.
      const [pending, passed]: Visit[][] = [[{ entry: root, owner: undefined }], []];
      for (let visit, next = 0; (visit = pending.pop() ?? passed[next++]);) {
        const { entry, owner } = visit;
        const object = recording.object(entry) ?? recording.part(entry, SHARED) as object;
        const full = fulls[file].get(object);
        if (full !== undefined) {
          if (places.has(object)) continue;
          const name = nameKey(recording.tag(entry));
          let { skips } = visit;
          if (skips === undefined && owner && this.forwardCount > 0) {
            const key = `${this.#sources.find(origins.identityOf(owner))?.element} ${name}`;
            const seen = counts.get(object) ?? new Map<string, number>();
            counts.set(object, seen.set(key, (skips = seen.get(key) ?? 0) + 1));
            if (skips < (this.#forward.get(origins.readObjectOf(object))?.get(key) ?? 0)) {
              passed.push({ entry, owner, skips });
              continue;
            }
          }
          places.set(object, { owner: owner!, name, skips: skips ?? 0 });
          isAsRecorded &&= full === entry;
        }
        const children = this.#inFileOrder(recording, { ...visit, entry: full ?? entry }, origins);
        for (let i = children.length; i-- > 0;) pending.push(children[i]);
      }
      return places;
    });
    return isAsRecorded ? undefined : found;
  }

  /** A field's items take the places that its items had, and a new field follows the one before. */
  #inFileOrder(recording: Recording, visit: Visit, origins: Origins): Visit[] {
    const children = recording.children(visit.entry).filter((child) => recording.isElement(child));
    if (children.length === 0) return [];
    const object = recording.object(visit.entry);
    const source = object ? this.#sources.find(origins.identityOf(object)) : visit.source;
    const content = object ? recording.plan(visit.entry).content : visit.content;
    const byField = new Map<unknown, number[]>();
    for (const element of source?.file.index.children(source.element).reverse() ?? []) {
      const { file } = source!;
      const field = sourceSlot(content, { file, element }) ?? nameKey(file.nameOf(element));
      if (!byField.get(field)?.push(element)) byField.set(field, [element]);
    }
    let rank = -1;
    return children.map((entry) => {
      const slot = slotIn(content, recording.tag(entry));
      const element = byField.get(slot ?? nameKey(recording.tag(entry)))?.pop();
      const inner = element === undefined ? element : { file: source!.file, element };
      rank = element ?? rank;
      return { entry, owner: object ?? visit.owner, source: inner, content: slot?.content, rank };
    }).sort((a, b) => a.rank - b.rank);
  }
}
