import type { InputOf } from "../model/input.ts";
import type { ModelRef } from "../model/types.ts";
import { prepare } from "../plan/prepare.ts";
import { encoderFor, type OutputEncoding } from "../syntax/print/encodings.ts";
import type { SerializeOptions } from "./options.ts";
import { writeDocument } from "./passes.ts";

/** How objects become bytes. */
export interface SerializeBytesOptions extends SerializeOptions {
  /**
   * Default `"UTF-8"`. A character that the encoding lacks becomes a character reference, and is
   * refused where none can stand, as in a name or a comment.
   */
  readonly encoding?: OutputEncoding;
}

/**
 * Writes an object graph as `serialize` does, but to bytes. For UTF-8 it makes no string on the way,
 * so it is the quicker call for a file or a response.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const price = x.model("price", { text: x.text(x.string()) });
 * const bytes = x.serializeBytes(price, { text: "5 €" }, { encoding: "US-ASCII" });
 * assertEquals(
 *   new TextDecoder().decode(bytes),
 *   '<?xml version="1.0" encoding="US-ASCII"?><price>5 &#x20AC;</price>',
 * );
 * ```
 */
export function serializeBytes<T>(
  model: ModelRef<T>,
  value: NoInfer<InputOf<T>>,
  options: SerializeBytesOptions = {},
): Uint8Array<ArrayBuffer> {
  const encoder = encoderFor(options);
  const emitter = writeDocument(prepare(model), value, options, encoder);
  const bytes = encoder.take(emitter);
  emitter.output.release();
  return bytes;
}
