import { check, looselyDecoded } from "./check.ts";
import { mutant } from "./mutate.ts";
import { Random } from "./random.ts";

export interface Report {
  documents: number;
  readonly tallies: Map<string, number>;
  readonly findings: string[];
}

/** Checks one mutant for each seed from `first` on, until `isDone`. */
export async function fuzz(first: number, isDone: (report: Report) => boolean): Promise<Report> {
  const report: Report = { documents: 0, tallies: new Map(), findings: [] };
  do {
    const seed = first + report.documents++;
    const random = new Random(seed);
    const bytes = mutant(random);
    try {
      for (const name of await check(bytes, random)) {
        report.tallies.set(name, (report.tallies.get(name) ?? 0) + 1);
      }
    } catch (error) {
      report.findings.push(`seed ${seed}: ${JSON.stringify(looselyDecoded(bytes))}\n${error}`);
    }
  } while (!isDone(report));
  return report;
}
