// Tells numbers that are IDs from numbers that only happen to lie among the IDs.

import { trim } from "../syntax/characters.ts";
import type { Scope } from "./scope.ts";

const ONE_IN_A_MILLION = Math.log(1e-6);

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/**
 * Whether so many distinct whole numbers would hardly all be IDs by chance, but for a few `missed`.
 * That depends on how many of the numbers in their range are IDs: among 1, 2, 3 and so on, all are.
 */
export function areBeyondChance(found: readonly string[], missed: number, scope: Scope): boolean {
  const numbers = found.map(Number).filter(Number.isSafeInteger).sort((a, b) => a - b);
  if (numbers.length < 8) return false;
  const [low, high] = [numbers[0], numbers.at(-1)!];
  // Round numbers meet other round numbers more often.
  const step = numbers.reduce((step, number) => gcd(number - low, step), 0);
  const among = new Set(
    Array.from(scope.ids.values(), ({ text }) => Number(trim(text)))
      .filter((id) => id >= low && id <= high && (id - low) % step === 0),
  );
  // Both may crowd at one end of the range, so only its middle half is looked at.
  const [from, to] = [numbers[numbers.length >> 2], numbers[numbers.length * 3 >> 2]];
  const density = [...among].filter((id) => id >= from && id <= to).length /
    ((to - from) / step + 1);
  return Math.log(density) * numbers.length / 2 + missed * Math.log(numbers.length) <
    ONE_IN_A_MILLION;
}
