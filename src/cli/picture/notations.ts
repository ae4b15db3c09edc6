// Writes a view as DOT or as Mermaid. Boxes are named by number, so text only ever sits in quotes.

import { entry } from "../../schema/infer/sample.ts";
import type { Box } from "./scene.ts";
import type { View } from "./view.ts";

/** A fill and a border for each kind of element, light enough for dark text. */
const COLOURS = [
  ["#e3eefb", "#5b8bc4"],
  ["#fdf0d9", "#c9973c"],
  ["#e2f3e4", "#5fa36a"],
  ["#efe6f8", "#9673bd"],
  ["#fbe5ec", "#c76d8c"],
  ["#ddf3f2", "#4ba19c"],
  ["#f3f1dc", "#a39c4a"],
  ["#eceff2", "#84909c"],
];
const MISSING = ["#ffffff", "#cf222e"];
const [INK, FAINT, LINK] = ["#1f2328", "#59636e", "#b4530a"];
const LINE_LENGTH = 24;

/** A label in lines, broken between words where it has any. */
function wrap(label: string): string[] {
  const pieces = new RegExp(`\\S.{0,${LINE_LENGTH - 1}}(?= |$)|\\S{1,${LINE_LENGTH}}`, "gu");
  return label.match(pieces) ?? [];
}

/** The small lines above and below a box's label, and the label's own. */
function textOf(box: Box, { hidden }: View): { above: string[]; lines: string[]; below: string[] } {
  const more = hidden.get(box)!;
  return {
    above: box.label ? [box.kind] : [],
    lines: wrap(box.label || box.kind),
    below: more > 0 ? [`+ ${more.toLocaleString("en-US")} more inside`] : [],
  };
}

/**
 * Graphviz acts on backslashes and decodes entities, in a label's markup as in a plain string.
 * It leaves an entity in a tooltip as it is, so a tooltip can take the same escapes.
 */
function escapeDot(text: string): string {
  return text.replace(/[&<>"[\]]/g, (char) => `&#${char.charCodeAt(0)};`).replaceAll("\\", "\\\\");
}

/** Trees read best downwards, and webs or wide trees from left to right. */
function isUpright({ boxes, contained }: View): boolean {
  const parents = new Set(contained.map(({ parent }) => parent));
  return contained.length >= boxes.length - 2 && boxes.length - parents.size <= 10;
}

export function* toDot(view: View): Generator<string> {
  const upright = isUpright(view);
  const kinds = new Map<string, string[]>();
  yield `digraph {
  graph [rankdir=${upright ? "TB" : "LR"}, nodesep=${upright ? 0.6 : 0.2}, ranksep=0.45, pad=0.25];
  node [shape=box, style="rounded,filled", fontname="Helvetica,Arial,sans-serif", fontsize=13,
    fontcolor="${INK}", margin="0.16,0.07", height=0.4];
  edge [fontname="Helvetica,Arial,sans-serif", fontsize=10, color="${FAINT}", arrowsize=0.7];\n`;
  for (const box of view.boxes) {
    const { above, lines, below } = textOf(box, view);
    const small = (text: string): string =>
      `<font point-size="10" color="${FAINT}">${escapeDot(text)}</font>`;
    const rows = [...above.map(small), ...lines.map(escapeDot), ...below.map(small)]
      .map((row) => `<tr><td>${row}</td></tr>`).join("");
    const [fill, border] = box.isMissing
      ? MISSING
      : entry(kinds, box.kind, () => COLOURS[kinds.size % COLOURS.length]);
    const look = box === view.focus ? `color="${INK}", penwidth=2.5` : `color="${border}"`;
    const tooltip = escapeDot(box.id ? `${box.kind} ${box.id}` : box.kind);
    yield `  n${box.index} [label=<<table border="0" cellpadding="1" cellspacing="0">${rows}` +
      `</table>>, tooltip="${tooltip}", fillcolor="${fill}", ${look}];\n`;
  }
  for (const { parent, index } of view.contained) {
    yield `  n${parent!.index} -> n${index} [arrowhead=none, penwidth=1.3, weight=10];\n`;
  }
  for (const { from, to, label, isMutual } of view.arrows) {
    // In a tree, containment alone sets the levels, so that generations line up.
    const extras = (isMutual ? ", dir=both" : "") +
      (upright && !to.isMissing ? ", constraint=false" : "");
    yield `  n${from.index} -> n${to.index} [style=dashed, color="${LINK}", fontcolor="${LINK}", ` +
      `label=" ${escapeDot(label)} "${extras}];\n`;
  }
  yield "}\n";
}

/** Mermaid reads markup, Markdown, icons and formulas in a label, so all but words is an entity. */
function escapeMermaid(text: string): string {
  return text.replace(/[^\p{L}\p{M}\p{N} .,+/…-]/gu, (char) => `#${char.codePointAt(0)};`);
}

export function* toMermaid(view: View): Generator<string> {
  yield `flowchart ${isUpright(view) ? "TB" : "LR"}\n`;
  for (const box of view.boxes) {
    const { above, lines, below } = textOf(box, view);
    yield `  n${box.index}("${[...above, ...lines, ...below].map(escapeMermaid).join("<br>")}")\n`;
    if (box.isMissing) yield `  style n${box.index} fill:${MISSING[0]},stroke:${MISSING[1]}\n`;
  }
  for (const { parent, index } of view.contained) yield `  n${parent!.index} --- n${index}\n`;
  for (const { from, to, label, isMutual } of view.arrows) {
    yield `  n${from.index} ${isMutual ? "<" : ""}-.->|"${escapeMermaid(label)}"| n${to.index}\n`;
  }
  if (view.focus) yield `  style n${view.focus.index} stroke-width:3px\n`;
}
