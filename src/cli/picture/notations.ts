// Writes a view as DOT or as Mermaid. Boxes are named by number, so text only ever sits in quotes.

import { entry } from "../../syntax/grouping.ts";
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
/** The widest of the fonts that Graphviz can measure, so that text fits its box in any other. */
export const FONT = "Verdana";

/** A label in lines, broken between words where it has any. */
function wrap(label: string): string[] {
  const pieces = new RegExp(`\\S.{0,${LINE_LENGTH - 1}}(?= |$)|\\S{1,${LINE_LENGTH}}`, "gu");
  return label.match(pieces) ?? [];
}

/** The small lines above and below a box's label, and the label's own. */
function textOf(box: Box, { hidden }: View): { above: string[]; lines: string[]; below: string[] } {
  const more = hidden.get(box)!;
  // A long ID tells a reader nothing, and its ends are enough to tell it from another.
  const label =
    box.label === box.id || box.id.length > 60 && box.id.startsWith(box.label.slice(0, -1))
      ? box.id.replace(/^(.{8}).{8,}(.{6})$/u, "$1…$2")
      : box.label;
  return {
    above: box.label ? [box.kind] : [],
    lines: wrap(label || box.kind),
    below: more > 0 ? [`+ ${more.toLocaleString("en-US")} more inside`] : [],
  };
}

/** Graphviz acts on backslashes and decodes entities, in markup and in plain strings alike. */
function escapeDot(text: string): string {
  return text.replace(/[&<>"[\]]/g, (char) => `&#${char.charCodeAt(0)};`).replaceAll("\\", "\\\\");
}

/** Trees read best downwards, and webs or wide trees from left to right. */
function isUpright({ boxes, contained }: View): boolean {
  const parents = new Set(contained.map(({ parent }) => parent));
  return contained.length >= boxes.length - 2 && boxes.length - parents.size <= 10;
}

/** What all dashed lines stand for, if it is one thing, which is then said once. */
function commonLabel({ arrows }: View): string | undefined {
  const isCommon = arrows.length > 1 && arrows.every(({ label }) => label === arrows[0].label);
  return isCommon ? arrows[0].label : undefined;
}

/** An edge's ends and attributes. Around a focus, it runs from left to right whichever way it points. */
function edge(from: Box, to: Box, columns: View["columns"], attributes: string[]): string {
  const slope = columns ? columns.get(to)! - columns.get(from)! : 1;
  const isDirected = !attributes.some((attribute) => attribute.startsWith("dir="));
  const [tail, head] = slope < 0 ? [to, from] : [from, to];
  const extras = slope === 0 ? ["constraint=false"] : slope < 0 && isDirected ? ["dir=back"] : [];
  return `  n${tail.index} -> n${head.index} [${[...attributes, ...extras].join(", ")}];\n`;
}

export function* toDot(view: View): Generator<string> {
  const upright = isUpright(view);
  const columns = upright ? undefined : view.columns;
  const common = commonLabel(view);
  const kinds = new Map<string, string[]>();
  yield `digraph {
  graph [rankdir=${upright ? "TB" : "LR"}, nodesep=${upright ? 0.6 : 0.16}, ranksep=0.55, pad=0.25,
    fontname=${FONT}, fontsize=11, fontcolor="${LINK}"];
  node [shape=box, style="rounded,filled", fontname=${FONT}, fontsize=13, fontcolor="${INK}",
    margin="0.12,0.05", height=0.4];
  edge [fontname=${FONT}, fontsize=10, color="${FAINT}", arrowsize=0.7];\n`;
  // Polishing a picture that is too big to read would take minutes.
  if (view.boxes.length + view.arrows.length > 250) {
    yield "  graph [nslimit=1, nslimit1=1, mclimit=0.1, splines=line];\n";
  }
  if (common) yield `  label="\\nDashed arrows: ${escapeDot(common)}";\n`;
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
  for (const box of view.contained) {
    yield edge(box.parent!, box, columns, ["dir=none", "penwidth=1.3"]);
  }
  for (const { from, to, label, isMutual } of view.arrows) {
    yield edge(from, to, columns, [
      `style=dashed, color="${LINK}"`,
      ...common ? [] : [`fontcolor="${LINK}", label=" ${escapeDot(label)} "`],
      ...isMutual ? ["dir=both"] : [],
      // In a tree, containment alone sets the levels, so that generations line up.
      ...upright && !to.isMissing ? ["constraint=false"] : [],
    ]);
  }
  yield "}\n";
}

/** Mermaid reads markup, Markdown, icons and formulas in a label, so all but words is an entity. */
function escapeMermaid(text: string): string {
  return text.replace(/[^\p{L}\p{M}\p{N} .,+/…-]/gu, (char) => `#${char.codePointAt(0)};`)
    // It looks for a formula's $$ after decoding, so a zero-width space must part the two.
    .replace(/#36;(?=#36;)/g, "$&#8203;");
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
