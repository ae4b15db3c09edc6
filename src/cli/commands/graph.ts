import { extname } from "node:path";
import { type Arguments, type Command, InputError, UsageError } from "../command.ts";
import { openDocuments, READING } from "../document.ts";
import { summaryOf } from "../findings.ts";
import { focusOf, Labels } from "../labels.ts";
import { writeOutput } from "../output.ts";
import { toDot, toMermaid } from "../picture/notations.ts";
import { type Box, sceneOf } from "../picture/scene.ts";
import { toSvg } from "../picture/svg.ts";
import { around, fromTop, type View } from "../picture/view.ts";
import { counted, note } from "../terminal.ts";

const FORMATS = new Map([
  ["svg", "svg"],
  ["dot", "dot"],
  ["gv", "dot"],
  ["mmd", "mmd"],
  ["mermaid", "mmd"],
]);

/** Boxes in a picture that can still be read. */
const READABLE = 120;
/** Boxes and lines together. Layout time grows much faster than their number. */
const MOST_FOR_SVG = 1500;

function formatOf(args: Arguments): string {
  const [given, output = "-"] = [args.text("format"), args.text("output")];
  const format = FORMATS.get(
    (given ?? (output === "-" ? "dot" : extname(output).slice(1))).toLowerCase(),
  );
  if (format !== undefined) return format;
  throw new UsageError(
    given === undefined
      ? `Cannot tell the format of ${output}: end it in .svg, .dot or .mmd, or give --format`
      : `Unknown format "${given}": use svg, dot or mmd`,
  );
}

/** How to get a smaller picture, with an ID that would make a good one. */
function advice({ boxes, focus }: View): string {
  if (focus !== undefined) return "try a smaller --depth N, or --focus on another ID";
  const degree = ({ targets, sources }: Box): number => targets.size + sources.size;
  const [best] = boxes.filter((box) => /^[\w.:][\w.:-]*$/.test(box.id) && degree(box) <= 20)
    .sort((a, b) => degree(b) - degree(a));
  return `choose a part with --focus ID or --depth N${best ? `, such as --focus ${best.id}` : ""}`;
}

export const graph: Command = {
  name: "graph",
  summary: "Draw a picture: containment as solid lines, references dashed",
  operands: "FILE",
  options: {
    output: { short: "o", value: "FILE", help: "Write to this .svg, .dot or .mmd file" },
    format: { value: "NAME", help: "svg, dot or mmd (default: by the file's name, or dot)" },
    focus: { value: "ID", help: "Draw only this element and its surroundings" },
    depth: { value: "N", help: "Draw this many levels, or steps from the focus" },
    ...READING,
  },
  examples: [
    "graft graph family.xml -o family.svg",
    "graft graph big.xml --focus I0044 --depth 1 -o person.svg",
    "graft graph family.xml --format mmd",
  ],
  async run(args) {
    const [format, depth, wanted] = [formatOf(args), args.count("depth"), args.text("focus")];
    const document = await openDocuments(args);
    const labels = new Labels(document.links);
    const focus = wanted === undefined ? undefined : focusOf(wanted, document, labels);
    const scene = sceneOf(document, labels, focus);
    const view = focus
      ? around(scene.boxOf.get(focus)!, depth)
      : fromTop(scene.boxes, depth ?? Infinity);
    const lines = view.contained.length + view.arrows.length;
    const size = `${counted(view.boxes.length, "element")} and ${counted(lines, "line")}`;
    note(summaryOf(document.links));
    if (format === "svg" && view.boxes.length + lines > MOST_FOR_SVG) {
      throw new InputError(`Cannot draw ${size} in one picture: ${advice(view)}`);
    }
    if (view.boxes.length > READABLE) {
      note(`With ${size}, the picture is hard to read: ${advice(view)}`);
    }
    const content = format === "svg"
      ? await toSvg(view)
      : (format === "dot" ? toDot : toMermaid)(view);
    await writeOutput(args.text("output"), content);
  },
};
