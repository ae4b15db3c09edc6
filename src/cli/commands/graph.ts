import { extname } from "node:path";
import { groupBy } from "../../syntax/grouping.ts";
import { referencesOf } from "../../discover/link.ts";
import { type Element, spell } from "../../discover/sample.ts";
import { type Arguments, type Command, InputError, UsageError } from "../command.ts";
import { type Document, openDocuments, READING } from "../document/open.ts";
import { summaryOf } from "../document/summary.ts";
import { focusOf } from "../document/focus.ts";
import { Labels } from "../../discover/labels.ts";
import { writeOutput } from "../files/output.ts";
import { mentionsIn } from "../picture/boxed.ts";
import { toDot, toMermaid } from "../picture/notations.ts";
import { type Box, sceneOf } from "../picture/scene.ts";
import { toSvg } from "../picture/svg.ts";
import { around, fromTop, type View } from "../picture/view.ts";
import { didYouMean } from "../terminal/suggest.ts";
import { counted, note } from "../terminal/text.ts";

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

function elementsNamed(lists: readonly string[], { elements }: Document): Set<Element> {
  const tags = groupBy(elements, ({ tag }) => tag);
  return new Set(
    lists.flatMap((list) => list.split(",")).map((name) => name.trim()).flatMap((name) => {
      const named = [...tags].filter(([tag]) => name === tag.localName || name === spell(tag));
      if (named.length > 0) return named.flatMap(([, alike]) => alike);
      const hint = didYouMean(name, Array.from(tags.keys(), ({ localName }) => localName));
      throw new UsageError(`--only ${name} names no element${hint}`);
    }),
  );
}

/** The kind of element that most often refers to the ones shown. */
function jointOf(shown: ReadonlySet<Element>, { links }: Document): string | undefined {
  const sources = referencesOf(links).filter(({ target }) => shown.has(target!))
    .map(({ datum: { element } }) =>
      mentionsIn(element, links) > 1 || links.ids.has(element) ? element : element.parent ?? element
    ).filter((source) => !shown.has(source));
  const [most] = [...groupBy(sources, ({ tag }) => tag)].sort((a, b) => b[1].length - a[1].length);
  return most?.[0].localName;
}

/** How to get a smaller picture, with an ID that would make a good one. */
function advice({ boxes, focus }: View): string {
  if (focus !== undefined) return "try --only NAME, a smaller --depth N, or --focus on another ID";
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
    only: { value: "NAME", repeats: true, help: "Draw only elements of these names" },
    depth: { value: "N", help: "Draw this many levels, or steps from the focus" },
    ...READING,
  },
  examples: [
    "graft graph family.xml -o family.svg",
    "graft graph big.xml --focus I0044 --depth 1 -o person.svg",
    "graft graph big.xml --focus I0044 --only person,family -o relatives.svg",
    "graft graph family.xml --format mmd",
  ],
  async run(args) {
    const [format, depth, wanted] = [formatOf(args), args.count("depth"), args.text("focus")];
    const document = await openDocuments(args);
    const labels = new Labels(document.links);
    const focus = wanted === undefined ? undefined : focusOf(wanted, document, labels);
    const only = args.has("only") ? elementsNamed(args.texts("only"), document) : undefined;
    const scene = sceneOf(document, labels, { focus, only });
    const view = focus ? around(scene.boxOf.get(focus)!, depth) : fromTop(scene, depth ?? Infinity);
    const lines = view.contained.length + view.arrows.length;
    const size = `${counted(view.boxes.length, "element")} and ${counted(lines, "line")}`;
    note(summaryOf(document.links));
    const joint = only && lines === 0 ? jointOf(only, document) : undefined;
    if (joint) note(`No line joins these elements; add what links them, as with --only ${joint}`);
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
