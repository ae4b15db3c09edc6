import { IdTable } from "../identity/id_table.ts";
import { Emitter } from "../syntax/print/emitter.ts";
import { DraftIds } from "../identity/draft_ids.ts";
import { FinalIds } from "../identity/final_ids.ts";
import { OwnIdLog } from "../identity/own_id_log.ts";
import { HookWriter } from "../features/hooks/write.ts";
import { WriteFrame } from "../session/write_frame.ts";
import { WriteSession } from "../session/write_session.ts";
import { Walker } from "./walker.ts";

const idleInstances: object[] = [];

/** Keeps the writer's compiled code from being dropped, for the reason in `read/idle_instances.ts`. */
export function keepWritingShapes(): void {
  if (idleInstances.length > 0) return;
  const emitter = new Emitter({ indent: 1 }, false);
  const ids = new FinalIds(emitter, new DraftIds(emitter, {}));
  const session = new WriteSession(emitter, ids);
  emitter.output.release();
  idleInstances.push(
    new Walker(session, "refuse"),
    new HookWriter(session, undefined!),
    new WriteFrame(),
    new IdTable(),
    new OwnIdLog(),
  );
}
