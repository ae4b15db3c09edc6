import { IdTable } from "../model/id_table.ts";
import { Emitter } from "../syntax/emitter.ts";
import { DraftLedger } from "./draft_ledger.ts";
import { FinalLedger } from "./final_ledger.ts";
import { HookWriter } from "./hooks.ts";
import { Frame } from "./stack.ts";
import { Walker } from "./walker.ts";

const specimens: object[] = [];

/** Keeps the writer's compiled code from being dropped, for the reason in `read/shapes.ts`. */
export function keepWritingShapes(): void {
  if (specimens.length > 0) return;
  const emitter = new Emitter({ indent: 1 }, false);
  const ledger = new FinalLedger(emitter, new DraftLedger(emitter, undefined));
  emitter.output.release();
  specimens.push(
    new Walker(emitter, ledger, "refuse"),
    new HookWriter(emitter, ledger, undefined!, undefined!),
    new Frame(),
    new IdTable(),
  );
}
