// Counts how the oracle's cases end. Unlike `search`, it shrinks only what it is asked to show.

import { assert, assertEquals } from "@std/assert";
import { Choices, type Recipe } from "../../law/choices.ts";
import { Finding, type Property, search } from "../../law/search.ts";

/** "guessed wrong" is a wrong result without `track`, of an edit that is not promised to be exact. */
const ENDS = ["right", "needful refusal", "needless refusal", "guessed wrong", "wrong"] as const;

export class Tally {
  cases = 0;
  /** The seeds by outcome: one of the ends, or "not judged", and after a colon its kind. */
  readonly seeds = new Map<string, number[]>();
  readonly features = new Map<string, number>();

  constructor(readonly property: Property, readonly recipe: Recipe) {}

  async run(isDone: (tally: Tally) => boolean): Promise<this> {
    do {
      const seed = this.recipe.seed + this.cases++;
      const choices = new Choices({ ...this.recipe, seed });
      let outcome;
      try {
        outcome = await this.property(choices, () => {});
      } catch (error) {
        const kind = error instanceof Finding ? error.kind : `${error}`.split("\n")[0];
        outcome = ENDS.some((end) => kind.startsWith(`${end}:`)) ? kind : `wrong: ${kind}`;
      }
      if (!this.seeds.has(outcome)) this.seeds.set(outcome, []);
      this.seeds.get(outcome)!.push(seed);
      for (const name of choices.features) {
        this.features.set(name, 1 + (this.features.get(name) ?? 0));
      }
    } while (!isDone(this));
    return this;
  }

  #kindsOf(end: string): [string, number[]][] {
    return [...this.seeds].filter(([outcome]) => outcome.split(":")[0] === end).sort();
  }

  count(end: typeof ENDS[number] | "not judged"): number {
    return this.#kindsOf(end).reduce((sum, [, seeds]) => sum + seeds.length, 0);
  }

  get judged(): number {
    return this.cases - this.count("not judged");
  }

  summary(): string {
    const lines = [...ENDS, "not judged" as const].flatMap((end) => {
      const share = (100 * this.count(end) / Math.max(1, this.judged)).toFixed(2);
      return [
        `${`${this.count(end)}`.padStart(9)}  ${end}${end === "not judged" ? "" : ` (${share}%)`}`,
        ...this.#kindsOf(end).filter(([kind]) => kind !== end).map(([kind, seeds]) =>
          `${`${seeds.length}`.padStart(15)}  ${kind.slice(end.length + 2)} ` +
          `(seeds ${seeds.slice(0, 4).join(", ")})`
        ),
      ];
    });
    return [`${this.cases} cases, ${this.judged} judged`, ...lines].join("\n");
  }

  /** A shrunk reproduction for each kind of an end. */
  async reproductions(end: typeof ENDS[number]): Promise<string[]> {
    const all = [];
    for (const [, [seed]] of this.#kindsOf(end)) {
      all.push(...(await search(this.property, { ...this.recipe, seed }, () => true)).findings);
    }
    return all;
  }

  /** Nothing was wrong, enough was saved rightly, and few enough refusals were needless. */
  async assertSound(leastRight: number, mostNeedless: number): Promise<void> {
    assertEquals(await this.reproductions("wrong"), []);
    assert(this.count("right") >= leastRight, this.summary());
    assert(this.count("needless refusal") < mostNeedless * this.judged, this.summary());
  }
}
