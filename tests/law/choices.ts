// The seeded source of every choice in one case. Zero is always the simplest answer, and each part
// of a case draws from a branch of its own, so that one part can be simplified and the others stay.

/** What decides one case. */
export interface Recipe {
  readonly seed: number;
  /** Features that are never chosen. */
  readonly without?: ReadonlySet<string>;
  /** Branches and single draws that give zero. */
  readonly zeroed?: ReadonlySet<string>;
}

function hash(state: number, text: string): number {
  for (let i = 0; i < text.length; i++) state = Math.imul(state ^ text.charCodeAt(i), 0x01000193);
  state = Math.imul(state ^ state >>> 16, 0x85ebca6b);
  state = Math.imul(state ^ state >>> 13, 0xc2b2ae35);
  return (state ^ state >>> 16) >>> 0;
}

export class Choices {
  /** The features that were chosen, in any branch. */
  readonly features: Set<string>;
  /** The branches that were taken and the draws that did not give zero, in any branch. */
  readonly paths: Set<string>;
  readonly #recipe: Recipe;
  readonly #path: string;
  readonly #state: number;
  readonly #isZero: boolean;
  #draws = 0;

  constructor(recipe: Recipe, trunk?: Choices, label = "") {
    this.features = trunk?.features ?? new Set();
    this.paths = trunk?.paths ?? new Set();
    this.#recipe = recipe;
    this.#path = trunk ? `${trunk.#path}/${label}` : "";
    this.#state = trunk ? hash(trunk.#state, label) : hash(0x811c9dc5, `${recipe.seed}`);
    this.#isZero = trunk !== undefined && trunk.#isZero || !!recipe.zeroed?.has(this.#path);
    if (trunk && !this.#isZero) this.paths.add(this.#path);
  }

  /** The same label gives the same choices again. */
  branch(label: string | number): Choices {
    return new Choices(this.#recipe, this, `${label}`);
  }

  /** An integer from 0 up to, but not including, `bound`. */
  below(bound: number): number {
    const draw = `#${this.#draws++}`;
    if (this.#isZero || this.#recipe.zeroed?.has(this.#path + draw)) return 0;
    const value = Math.floor(hash(this.#state, draw) / 2 ** 32 * bound);
    if (value > 0) this.paths.add(this.#path + draw);
    return value;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  chance(percent: number): boolean {
    return this.below(100) >= 100 - percent;
  }

  /**
   * Whether to use a feature here. Each case does without a fifth of the features altogether, so
   * that a fault which one feature hides is met too.
   */
  uses(feature: string, percent: number): boolean {
    const isUsed = this.chance(percent) && this.allows(feature) &&
      hash(this.#recipe.seed, feature) % 5 > 0;
    if (isUsed) this.features.add(feature);
    return isUsed;
  }

  allows(feature: string): boolean {
    return !this.#recipe.without?.has(feature);
  }

  /** Up to `most` branches, each with its number. */
  some(label: string, most: number, percent: number): [Choices, number][] {
    return Array.from({ length: most }, (_, i): [Choices, number] => [this.branch(label + i), i])
      .filter(([branch]) => branch.chance(percent));
  }

  shuffled<T>(items: readonly T[]): T[] {
    const left = [...items];
    return items.map(() => left.splice(this.below(left.length), 1)[0]);
  }
}
