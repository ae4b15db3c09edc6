import type { PlanSet } from "../plan/plan_set.ts";
import { IdTable } from "../identity/id_table.ts";
import { Decoder } from "../syntax/input/decoder.ts";
import { XmlReader } from "../syntax/parse/reader.ts";
import { Tokenizer } from "../syntax/parse/tokenizer.ts";
import { Binder } from "./binder.ts";
import { ReadFrame } from "../session/read_frame.ts";
import { HookReader } from "../features/hooks/read.ts";

const idleInstances: object[] = [];

/**
 * Keeps one idle instance of each class that lives only as long as a document. Once a full
 * collection finds none, V8 drops the class's shape and all code compiled for it, and the next
 * document is read three times as slowly while that is compiled again.
 */
export function keepReadingShapes(root: PlanSet): void {
  if (idleInstances.length > 0) return;
  const tokens = new Tokenizer({});
  const binder = new Binder(tokens, root, {});
  idleInstances.push(
    binder,
    new HookReader(binder.session, binder),
    new XmlReader("").children(),
    binder.session.registry.link(root, "", -1),
    new Decoder({}),
    new ReadFrame(),
    new IdTable(),
  );
}
