import { prepare } from "../plan/prepare.ts";
import type { ModelRef } from "../model/types.ts";
import { Feeder } from "../syntax/input/feeder.ts";
import { FragmentTokenizer } from "../syntax/parse/fragment.ts";
import { STARVED } from "../syntax/parse/scanner.ts";
import { cancelSource, type XmlSource } from "../syntax/input/source.ts";
import { Tokenizer } from "../syntax/parse/tokenizer.ts";
import { documentReader } from "./document.ts";
import { type DeserializeOptions, withDefaultSize } from "./options.ts";
import { RecordReader } from "./records.ts";

/** How a stream becomes objects. */
export interface DeserializeStreamOptions extends DeserializeOptions {
  /** Stops reading, cancels the source, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** How a stream becomes records. */
export interface DeserializeEachOptions extends DeserializeStreamOptions {
  /** Read any number of roots in a row, each perhaps with a declaration, as in a log. */
  readonly fragment?: boolean;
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
  let feeder: Feeder | undefined;
  try {
    const tokens = new Tokenizer(withDefaultSize(options));
    const read = documentReader(tokens, prepare(model), options);
    for (feeder = new Feeder(tokens, source, options);;) {
      await feeder.checkWholeSize();
      await feeder.feed();
      options.signal?.throwIfAborted();
      try {
        const value = read() as T;
        feeder.close();
        return value;
      } catch (error) {
        if (error !== STARVED) throw error;
      }
    }
  } catch (error) {
    if (feeder) feeder.close(error);
    else cancelSource(source, error);
    throw error;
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
export function deserializeEach<T>(
  model: ModelRef<T>,
  source: XmlSource,
  options: DeserializeEachOptions = {},
): AsyncGenerator<T, void, undefined> {
  let feeder: Feeder | undefined;
  let isClosed = false;

  function close(): void {
    if (isClosed) return;
    isClosed = true;
    if (feeder) feeder.close();
    else cancelSource(source, undefined);
  }

  async function* generate(): AsyncGenerator<T, void, undefined> {
    try {
      const reading = withDefaultSize(options, Infinity);
      const tokens = options.fragment
        ? new FragmentTokenizer(reading, () => feeder?.decoder.detected)
        : new Tokenizer(reading);
      tokens.detaches = true;
      const records = new RecordReader(tokens, prepare(model), options);
      for (feeder = new Feeder(tokens, source, options); !isClosed;) {
        options.signal?.throwIfAborted();
        const found = records.next();
        if (found === STARVED) await feeder.feed((held) => records.checkHeld(held));
        else if (found) yield records.value as T;
        else return;
      }
    } catch (error) {
      // A source that was cancelled under a waiting read may fail that read.
      if (!isClosed) throw error;
    } finally {
      close();
    }
  }

  // A generator hears `return` only at a `yield`, so not before it starts, or while it waits.
  const generator = generate();
  const finish = generator.return.bind(generator);
  return Object.assign(generator, {
    return(value: void | PromiseLike<void>) {
      close();
      return finish(value);
    },
  });
}
