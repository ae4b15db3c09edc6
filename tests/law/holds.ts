import { assert } from "@std/assert";
import { type Property, search } from "./search.ts";

export interface Run {
  readonly seed: number;
  readonly cases: number;
  /** How many cases must end in each way that checks something. */
  readonly least: Readonly<Record<string, number>>;
}

/** Fails if the property finds a fault, or if it has judged too few cases. */
export async function assertHolds(property: Property, { seed, cases, least }: Run): Promise<void> {
  const { findings, outcomes } = await search(property, { seed }, (run) => run.cases >= cases);
  assert(findings.length === 0, findings.join("\n\n"));
  for (const [outcome, number] of Object.entries(least)) {
    const count = outcomes.get(outcome) ?? 0;
    assert(count >= number, `only ${count} cases ended as "${outcome}", and ${number} must`);
  }
}
