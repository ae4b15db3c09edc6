// What discovery gives: the IDs and references of some documents.

import type { Place } from "./places.ts";
import type { Datum, Element, Tag } from "./sample.ts";
import type { Scope } from "./scope.ts";
import type { Spelling } from "./spellings.ts";

/** A place whose values refer to IDs. */
export interface IdLink extends Spelling {
  readonly form: "id";
  readonly place: Place;
  readonly scope: Scope;
  /** Whether a value that is no ID is a fault. Otherwise it is just text. */
  readonly isStrict: boolean;
}

/** A place whose values are paths: by features, as `//@a.0`, or by names, as `../a[2]`. */
export interface PathLink extends Spelling {
  readonly form: "feature path" | "element path";
  readonly place: Place;
  /** The attribute whose value names a step, as in `#//Book/title`. */
  readonly stepName?: Tag;
}

/** A place that refers only to other files, as `b.xml#p7` does. */
export interface FileLink extends Spelling {
  readonly form: "file";
  readonly place: Place;
}

export type Link = IdLink | PathLink | FileLink;

/** One mention of an element. */
export interface Reference {
  readonly datum: Datum;
  /** The ID or path, without the link's prefix and suffix. */
  readonly id: string;
  /** `undefined` if the reference dangles. */
  readonly target: Element | undefined;
  readonly link: Link;
  /** The other file that it leads into. */
  readonly file?: string;
  /** Whether it dangles because it names a file that is not among all that there are. */
  readonly lacksFile?: boolean;
}

export interface Links {
  readonly places: readonly Place[];
  readonly scopes: readonly Scope[];
  /** Where each identified element has its ID. */
  readonly ids: ReadonlyMap<Element, Datum>;
  /** The repeated IDs that are faults, each with its first use. */
  readonly duplicates: readonly (readonly [again: Datum, first: Datum])[];
  /** Every value in a place that refers, with how it is spelled. */
  readonly linkOf: ReadonlyMap<Datum, Link>;
  /** The same values, with what they mention. One that is just text mentions nothing. */
  readonly references: ReadonlyMap<Datum, readonly Reference[]>;
}

/** Every reference, place by place. */
export function referencesOf({ references }: Links): Reference[] {
  return [...references.values()].flat();
}
