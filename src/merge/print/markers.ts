import { alignSequences } from "../match/sequence.ts";

function linesOf(text: string): string[] {
  return text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
}

/** The lines that two texts share, with git's conflict markers around those in which they differ. */
export function withMarkers(ours: string, theirs: string, newline: string): string {
  const [before, after] = [linesOf(ours), linesOf(theirs)];
  const sources = alignSequences(before, after);
  const block = (lines: string[]): string =>
    lines.join("") + (/[\r\n]$/.test(lines.at(-1) ?? "\n") ? "" : newline);
  let text = "";
  for (let [from, start, end] = [0, 0, 0]; end <= after.length; end++) {
    if (sources[end] < 0) continue;
    const to = sources[end] ?? before.length;
    if (from < to || start < end) {
      text += `<<<<<<< ours${newline}${block(before.slice(from, to))}=======${newline}` +
        `${block(after.slice(start, end))}>>>>>>> theirs${newline}`;
    }
    text += after[end] ?? "";
    [from, start] = [to + 1, end + 1];
  }
  return text;
}
