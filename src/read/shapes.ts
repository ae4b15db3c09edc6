import type { Choice } from "../model/choice.ts";
import { IdTable } from "../model/id_table.ts";
import { Decoder } from "../syntax/decoder.ts";
import { XmlReader } from "../syntax/reader.ts";
import { Tokenizer } from "../syntax/tokenizer.ts";
import { Binder } from "./binder.ts";
import { Frame } from "./frame.ts";
import { HookReader } from "./hooks.ts";
import { Keeper } from "./keeper.ts";
import { Link } from "./registry.ts";

const specimens: object[] = [];

/**
 * Keeps one idle instance of each class that lives only as long as a document. Once a full
 * collection finds none, V8 drops the class's shape and all code compiled for it, and the next
 * document is read three times as slowly while that is compiled again.
 */
export function keepReadingShapes(root: Choice): void {
  if (specimens.length > 0) return;
  const tokens = new Tokenizer({});
  const binder = new Binder(tokens, root, {});
  specimens.push(
    binder,
    new HookReader(tokens, undefined!, undefined!, binder),
    new XmlReader("").children(),
    new Link(root, "", tokens, -1),
    new Decoder({}),
    new Frame(),
    new Keeper(),
    new IdTable(),
  );
}
