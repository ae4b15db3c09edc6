// Takes a table out of a Markdown code fence, as it is when copied from a chat or a README.

import { SAMPLE } from "./rows.ts";

const OPENING = /^ {0,3}(`{3,}|~{3,}) *[\w-]* *$/;

/**
 * Batches of lines in which the fence's two lines, and all before and after them, are empty, so
 * that the table's lines keep their numbers. A fence counts only near the start, outside quotes.
 */
export async function* unfenced(
  batches: AsyncGenerator<string[]>,
  onRemark: (message: string) => void,
): AsyncGenerator<string[]> {
  let [fence, above, number, isQuoted] = ["", "", 0, false];
  let state: "before" | "inside" | "after" | "said" = "before";
  for await (const lines of batches) {
    for (let i = 0; i < lines.length && (state !== "before" || number < SAMPLE); i++) {
      const line = lines[i];
      number++;
      if (state === "before" && !isQuoted && opens(line, above)) {
        [fence, state] = [OPENING.exec(line)![1], "inside"];
        onRemark(
          `Left out the code fence on line ${number}${above ? ", and the text above it" : ""}`,
        );
        lines.fill("", 0, i + 1);
      } else if (state === "before" || state === "inside") {
        const closes = state === "inside" && !isQuoted && line.trim().startsWith(fence) &&
          /^\s*[`~]+\s*$/.test(line);
        if (closes) [lines[i], state] = ["", "after"];
        else isQuoted = endsInQuotes(line, isQuoted);
        above = line.trim() || above;
      } else {
        if (state === "after" && line.trim() !== "") {
          onRemark(`Left out the text from line ${number} on, which lies after the code fence`);
          state = "said";
        }
        lines[i] = "";
      }
    }
    yield lines;
  }
}

/** Below rows, three marks alone may be a cell. Below a sentence, they open a fence. */
function opens(line: string, above: string): boolean {
  return OPENING.test(line) && (above === "" || /\w/.test(line) || /\p{L}[.:!]$/u.test(above));
}

/** A quote opens a cell only at its start, so an inch mark does not. */
function endsInQuotes(line: string, startsInQuotes: boolean): boolean {
  if (!line.includes('"')) return startsInQuotes;
  const text = startsInQuotes ? `"${line}` : line;
  return /(^|[\t;,|] ?)"/.test(text.replace(/(?<=^|[\t;,|] ?)"[^"]*(""[^"]*)*"(?!")/g, "_"));
}
