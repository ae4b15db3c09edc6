// Random edits of files that other programs wrote, judged by libxml2.

import { documentsIn, onRealFiles } from "../edit/origins/real_files.ts";
import { Tally } from "../edit/origins/tally.ts";
import { dataPath } from "./shared_data.ts";

const tallyOf = (track: boolean) =>
  new Tally(onRealFiles(documentsIn(dataPath("files")), track), { seed: 1 })
    .run(({ cases }) => cases >= 150);

Deno.test("with track, an edit of a real file leaves unknown content with its element", async () => {
  await (await tallyOf(true)).assertSound(110, 0.03);
});

Deno.test("without track, so does every edit of a real file that needs no guess", async () => {
  await (await tallyOf(false)).assertSound(60, 0.03);
});
