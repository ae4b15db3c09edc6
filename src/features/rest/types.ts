import type { XmlNode } from "../../tree/nodes.ts";

/** What a `rest()` field keeps. It is plain data, so it can be copied with its object. */
export interface Rest {
  /** Attributes that no field names, as written, with the namespace declarations they may need. */
  attributes: Record<string, string>;
  /** Children that no field names. Each is written back where it was; a new one at the field. */
  children: XmlNode[];
  /** What was found on and in the wrappers and value elements of the other fields. */
  inside?: Record<string, Rest>;
  /** Graft's notes on where all this stood. Copy them along; their form is not promised. */
  layout?: unknown;
}

/** Where a kept node stood. Without a field, that is at the start of the element. */
export interface Place {
  /** The node's key, by which it is known in a copy. */
  node: string;
  field?: string;
  /** The item that it stood beside, or the offset in a text. Without one, it followed them all. */
  item?: number;
  isAfter?: boolean;
}

/** What `Rest.layout` holds. */
export interface Layout {
  /** One for each child, unless all belong at the `rest()` field. */
  places?: Place[];
  /** By field, the keys of the items that were read, or the text. `null` is an item that was dropped. */
  items?: Record<string, (string | null)[]>;
}
