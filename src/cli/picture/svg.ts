// Lays a view out with Graphviz, and makes its SVG independent of the fonts installed.

import { InputError } from "../command.ts";
import { FONT, toDot } from "./notations.ts";
import type { View } from "./view.ts";

/** Graphviz places each line of a box by its left end, which is off centre in any other font. */
function centred(node: string): string {
  const outline = /<path [^>]* d="([^"]*)"/.exec(node)![1];
  const xs = Array.from(outline.matchAll(/(-?[\d.]+),/g), (match) => Number(match[1]));
  const middle = ((Math.min(...xs) + Math.max(...xs)) / 2).toFixed(2);
  return node.replace(
    /(<text [^>]*)text-anchor="start" x="[^"]*"/g,
    `$1text-anchor="middle" x="${middle}"`,
  );
}

export async function toSvg(view: View): Promise<string> {
  const { instance } = await import("@viz-js/viz");
  const result = (await instance()).render([...toDot(view)].join(""), { format: "svg" });
  if (result.status !== "success") {
    throw new InputError(`Cannot lay out the picture: ${result.errors[0]?.message}`);
  }
  return result.output
    .replace(/<!DOCTYPE[^>]*>\n|<!--[^>]*-->\n|<title>[^<]*<\/title>\n/g, "")
    .replace(/<g id="node\d+" class="node">[^]*?<\/g>/g, centred)
    .replace(RegExp(`(<text [^>]*font-family=")${FONT}"`, "g"), '$1Helvetica,Arial,sans-serif"');
}
