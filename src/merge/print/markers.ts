import { alignSequences, stretchesBetween } from "../match/sequence.ts";

function linesOf(text: string): string[] {
  return text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
}

/** The lines that two texts share, with git's conflict markers around those in which they differ. */
export function withMarkers(ours: string, theirs: string, newline: string): string {
  const [before, after] = [linesOf(ours), linesOf(theirs)];
  const block = (lines: string[]): string =>
    lines.join("") + (/[\r\n]$/.test(lines.at(-1) ?? "\n") ? "" : newline);
  let [text, copied] = ["", 0];
  for (
    const { from, to, start, end } of stretchesBetween(alignSequences(before, after), before.length)
  ) {
    text += `${after.slice(copied, start).join("")}<<<<<<< ours${newline}` +
      `${block(before.slice(from, to))}=======${newline}` +
      `${block(after.slice(start, end))}>>>>>>> theirs${newline}`;
    copied = end;
  }
  return text + after.slice(copied).join("");
}
