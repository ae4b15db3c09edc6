import type { Name } from "../../syntax/namespace.ts";
import type { XmlReader } from "../../syntax/parse/reader.ts";
import type { XmlWriter } from "../../syntax/print/writer.ts";
import type { ModelRef } from "../../model/types.ts";

/**
 * A class that reads and writes its own element's attributes and content.
 *
 * @example
 * ```ts
 * import * as x from "@graft/xml";
 *
 * class Point implements x.XmlSerializable {
 *   at: number[] = [];
 *   readXml(reader: x.XmlReader): void {
 *     this.at = reader.text().split(",").map(Number);
 *   }
 *   writeXml(writer: x.XmlWriter): void {
 *     writer.text(this.at.join(","));
 *   }
 * }
 * console.log(x.deserialize(x.model("Point", Point), "<Point>3,4</Point>").at); // [ 3, 4 ]
 * ```
 */
export interface XmlSerializable {
  /** Starts on the element's start tag. It may read any part of the element, and nothing beyond. */
  readXml(reader: XmlReader, graph: ReadGraph): void;
  /** Starts inside the open start tag. It may be called more than once for one document. */
  writeXml(writer: XmlWriter, graph: WriteGraph): void;
}

/** What `readXml` uses to take part in the object graph. */
export interface ReadGraph {
  /** Gives the object being read its ID. Does nothing with `undefined`. */
  define(id: string | undefined): void;
  /** Calls `set` with the object that has this ID, after the last element. Ignores `undefined`. */
  link<T>(model: ModelRef<T>, id: string | undefined, set: (target: T) => void): void;
  /** Reads the element whose start tag the reader is on, and stops on its end tag. */
  read<T>(model: ModelRef<T>): T;
}

/** What `writeXml` uses to take part in the object graph. */
export interface WriteGraph {
  /** The stable ID of the object being written, or of any other in the document. */
  idOf<T>(model: ModelRef<T>, object: NoInfer<T>): string;
  /** Writes a child element, under its model's name or the one given. */
  write<T>(model: ModelRef<T>, object: NoInfer<T>, name?: Name): void;
}
