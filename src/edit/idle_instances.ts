import { IndexingTokenizer } from "../document/indexing_tokenizer.ts";
import type { Baseline } from "./baseline.ts";
import { Matching } from "./match/matching.ts";
import { Origins } from "./match/origins.ts";
import { Notes } from "./read/notes.ts";
import { CheckedIds, UncheckedIds } from "./record/ids.ts";
import { Markers } from "./record/markers.ts";
import { Recorder } from "./record/recorder.ts";
import { Recording } from "./record/recording.ts";

const idleInstances: object[] = [];

/**
 * Keeps compiled code from being dropped, for the reason in `read/idle_instances.ts`. That includes
 * the code of `deserialize` and `serialize`, once it has met these subclasses.
 */
export function keepEditingShapes(): void {
  if (idleInstances.length > 0) return;
  const recording = new Recording(new Markers(), false);
  const recorder = new Recorder(recording);
  const origins = new Origins({ recording, options: {} } as Baseline);
  const tokens = new IndexingTokenizer({});
  idleInstances.push(
    tokens,
    new Notes(tokens.index, undefined),
    new CheckedIds(new UncheckedIds(recorder, origins), recorder, origins, 0, new Set()),
    new Matching(recording, origins),
  );
}
