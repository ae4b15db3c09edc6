import type { LoadedIds } from "../identity/random_ids.ts";
import type { Plan } from "../plan/plan.ts";
import type { Baseline } from "./baseline.ts";
import type { Recording } from "./record/recording.ts";

/** The numbers in the attributes or elements that are named as a model's ID is, modelled or not. */
function* numbersNamedAs(plan: Plan, text: string): Generator<string> {
  const name = (plan.id?.carrier ?? plan.id?.tag)?.localName.replaceAll(".", "\\.");
  if (name === undefined) return;
  const pattern = `[\\s<:]${name}(?:\\s*=\\s*["']|(?:\\s[^<>]*)?>)\\s*\\+?((?:id)?\\d+)\\s*["'<]`;
  for (const [, number] of text.matchAll(new RegExp(pattern, "g"))) yield number;
}

/** What new IDs must keep clear of. `latest` gives the recording of the last save. */
export function loadedIds(baseline: Baseline, latest: () => Recording): LoadedIds {
  const { recording, sources: { files, brokenLinks }, options: { newId, newIds } } = baseline;
  return {
    newId,
    newIds,
    has: (id) => brokenLinks.has(id) || newId !== undefined && recording.withId(id).length > 0,
    numbersFor(plan) {
      const ids = [...brokenLinks, ...files.flatMap(({ text }) => [...numbersNamedAs(plan, text)])];
      for (const one of new Set([recording, latest()])) {
        one.forEachObject((_, at) =>
          one.plan(at).scope === plan.scope && ids.push(one.id(at) ?? "")
        );
      }
      return ids;
    },
  };
}
