import { onRandomModels } from "./random_models.ts";
import { Tally } from "./tally.ts";

const tallyOf = (track: boolean) =>
  new Tally(onRandomModels(track), { seed: 1 }).run(({ cases }) => cases >= 600);

Deno.test("with track, unknown content stays with its element through any edit", async () => {
  await (await tallyOf(true)).assertSound(330, 0.03);
});

Deno.test("without track, it does so through every edit that needs no guess", async () => {
  // A link to an object whose copy no guess has found is refused, which counts as needless here.
  await (await tallyOf(false)).assertSound(280, 0.05);
});
