// Runs a property over many seeds, and shrinks what it finds.

import { Choices, type Recipe } from "./choices.ts";

/** A broken promise. Findings with one `kind` are taken to have one cause. */
export class Finding extends Error {
  constructor(readonly kind: string, detail = "") {
    super(detail ? `${kind}\n${detail}` : kind);
  }
}

/** Adds a step to the reproduction. The text is made only if the case fails. */
export type Note = (title: string, text: string | (() => string)) => void;

/** Checks one case, and gives a word for how it ended. It throws if the case fails. */
export type Property = (choices: Choices, note: Note) => Promise<string> | string;

export interface Report {
  cases: number;
  /** How many cases ended in each way, and how many used each feature. */
  readonly outcomes: Map<string, number>;
  readonly features: Map<string, number>;
  /** A shrunk reproduction for each kind of failure. */
  readonly findings: string[];
  /** The seeds that failed, by kind. */
  readonly failures: Map<string, number[]>;
}

/** The shortest of this many reproductions is shown. */
const SHRUNK_PER_KIND = 3;

async function attempt(property: Property, recipe: Recipe) {
  const choices = new Choices(recipe);
  const notes: Parameters<Note>[] = [];
  try {
    return { choices, outcome: await property(choices, (...note) => notes.push(note)) };
  } catch (error) {
    const isFinding = error instanceof Finding;
    const kind = isFinding ? error.kind : `${error}`.split("\n")[0];
    const show = () =>
      [
        `=== seed ${recipe.seed}: ${isFinding ? error.message : (error as Error).stack}`,
        ...notes.map(([title, text]) =>
          `--- ${title}\n${typeof text === "string" ? text : text()}`
        ),
      ].join("\n");
    return { choices, failure: { kind, show } };
  }
}

/** Sets branches and draws to zero, the outer ones first, for as long as the case fails alike. */
async function shrink(property: Property, recipe: Recipe): Promise<string> {
  let best = await attempt(property, recipe);
  let zeroed = new Set<string>();
  for (let size = -1; size < zeroed.size;) {
    size = zeroed.size;
    for (const path of best.choices.paths) {
      if (!best.choices.paths.has(path)) continue;
      const simpler = new Set(zeroed).add(path);
      const result = await attempt(property, { ...recipe, zeroed: simpler });
      if (result.failure?.kind === best.failure!.kind) [best, zeroed] = [result, simpler];
    }
  }
  return best.failure!.show();
}

/** Checks one case for each seed from `seed` on, until `isDone`. */
export async function search(
  property: Property,
  { seed, without }: Recipe,
  isDone: (report: Report) => boolean,
): Promise<Report> {
  const report: Report = {
    cases: 0,
    outcomes: new Map(),
    features: new Map(),
    findings: [],
    failures: new Map(),
  };
  const count = (counts: Map<string, number>, name: string) =>
    counts.set(name, (counts.get(name) ?? 0) + 1);
  do {
    const recipe = { seed: seed + report.cases++, without };
    const { choices, outcome, failure } = await attempt(property, recipe);
    count(report.outcomes, outcome ?? "failed");
    for (const feature of choices.features) count(report.features, feature);
    if (failure === undefined) continue;
    if (!report.failures.has(failure.kind)) report.failures.set(failure.kind, []);
    report.failures.get(failure.kind)!.push(recipe.seed);
  } while (!isDone(report));
  for (const seeds of report.failures.values()) {
    const shrunk = [];
    for (const seed of seeds.slice(0, SHRUNK_PER_KIND)) {
      shrunk.push(await shrink(property, { seed, without }));
    }
    report.findings.push(shrunk.sort((a, b) => a.length - b.length)[0]);
  }
  return report;
}
