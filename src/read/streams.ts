import { prepare } from "../model/prepare.ts";
import type { ModelRef } from "../model/types.ts";
import { Feeder } from "../syntax/feeder.ts";
import { STARVED } from "../syntax/scanner.ts";
import type { XmlSource } from "../syntax/source.ts";
import { Tokenizer } from "../syntax/tokenizer.ts";
import { documentReader } from "./document.ts";
import type { DeserializeOptions } from "./options.ts";
import { Records } from "./records.ts";

/** How a stream becomes objects. */
export interface DeserializeStreamOptions extends DeserializeOptions {
  /** Stops reading, cancels the source, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

function withDefaultSize(options: DeserializeOptions, size: number): DeserializeOptions {
  return { ...options, limits: { ...options.limits, size: options.limits?.size ?? size } };
}

/**
 * Reads a whole document from a stream, a `Response`, a `Request` or a `Blob`. It unpacks gzip,
 * and honours the charset in a `Content-Type`. On any error, the source is cancelled.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const total = x.model("total", { value: x.text(x.number()) });
 * assertEquals(await x.deserializeAsync(total, new Response("<total>2.5</total>")), { value: 2.5 });
 * ```
 */
export async function deserializeAsync<T>(
  model: ModelRef<T>,
  source: XmlSource,
  options: DeserializeStreamOptions = {},
): Promise<T> {
  const tokens = new Tokenizer(withDefaultSize(options, 1 << 27));
  const read = documentReader(tokens, prepare(model), options);
  const feeder = new Feeder(tokens, source, options);
  let failure: unknown;
  try {
    for (;;) {
      await feeder.checkWholeSize();
      await feeder.feed();
      options.signal?.throwIfAborted();
      try {
        return read() as T;
      } catch (error) {
        if (error !== STARVED) throw error;
      }
    }
  } catch (error) {
    throw failure = error;
  } finally {
    feeder.close(failure);
  }
}

/**
 * Gives each element that has the model's name, at any depth, in bounded memory. Links inside a
 * record are set; links out of it go through `resolve`. Stopping early cancels the source.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const row = x.model("row", { n: x.attribute("n", x.integer()) });
 * let sum = 0;
 * for await (const { n } of x.deserializeEach(row, new Blob(['<t><row n="1"/><row n="2"/></t>']))) {
 *   sum += n;
 * }
 * assertEquals(sum, 3);
 * ```
 */
export async function* deserializeEach<T>(
  model: ModelRef<T>,
  source: XmlSource,
  options: DeserializeStreamOptions = {},
): AsyncGenerator<T, void, undefined> {
  const tokens = new Tokenizer(withDefaultSize(options, Infinity));
  tokens.detaches = true;
  const records = new Records(tokens, prepare(model), options);
  const feeder = new Feeder(tokens, source, options);
  try {
    for (;;) {
      options.signal?.throwIfAborted();
      const found = records.next();
      if (found === STARVED) await feeder.feed((held) => records.checkHeld(held));
      else if (found) yield records.value as T;
      else return;
    }
  } finally {
    feeder.close();
  }
}
