// Finds the known word that a mistyped one was meant to be.

/** Edits between two words, where swapping two neighbours counts as one. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      const changed = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swapped = isSwap ? rows[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(changed, swapped, rows[i - 1][j] + 1, row[j - 1] + 1);
    }
  }
  return rows[a.length][b.length];
}

function bare(word: string): string {
  return word.replace(/^[-@]+/, "").toLowerCase().slice(0, 80);
}

/** The end of a message that offers the nearest known word, or `""` if none is near. */
export function didYouMean(
  typed: string,
  known: Iterable<string>,
  show: (word: string) => string = String,
): string {
  const word = bare(typed);
  let best: string | undefined;
  let least = Math.min(3, Math.floor(word.length / 3)) + 1;
  for (const candidate of known) {
    const other = bare(candidate);
    const isPart = word.length > 2 && (other.startsWith(word) || other.endsWith(word));
    if (!isPart && Math.abs(other.length - word.length) >= least) continue;
    const edits = Math.min(distance(word, other), isPart ? 1 : Infinity);
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best === undefined ? "" : `; did you mean ${show(best)}?`;
}
