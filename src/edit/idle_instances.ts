import type { IdAssigner } from "../identity/id_assigner.ts";
import { Matching } from "./match/matching.ts";
import { CheckedIds, FoundIds, type SaveState } from "./record/ids.ts";
import { Markers } from "./record/markers.ts";
import { Recorder } from "./record/recorder.ts";
import { Recording } from "./record/recording.ts";
import { SharedPlaces } from "./record/shared_places.ts";
import { IndexingTokenizer } from "../document/indexing_tokenizer.ts";

const idleInstances: object[] = [];

/**
 * Keeps compiled code from being dropped, for the reason in `read/idle_instances.ts`. That includes
 * the code of `deserialize` and `serialize`, once it has met these subclasses.
 */
export function keepEditingShapes(): void {
  if (idleInstances.length > 0) return;
  const recording = new Recording(new Markers());
  const recorder = new Recorder(recording, new SharedPlaces([]));
  const found: IdAssigner = new FoundIds(recorder);
  idleInstances.push(
    new IndexingTokenizer({}),
    new CheckedIds(found, recorder, {} as SaveState),
    new Matching(recording, recording, new WeakMap()),
  );
}
