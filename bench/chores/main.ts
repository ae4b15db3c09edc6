// Prints how many lines small edits change, and how long they and some queries take, beside peers.
// It needs Debian's gramps and xmlstarlet, and the outside data, beside the checkout or in GRAFT_DATA.

import { fileURLToPath } from "node:url";
import * as x from "@graft/xml";
import { select } from "@graft/xml/xpath";
import { grampsExample } from "../documents.ts";
import { type Figures, interleaved, time } from "../measure.ts";
import { ROUNDS, Table } from "../table.ts";
import { type Chore, CHORES, prefixed, withGraft } from "./chores.ts";
import { parseDom, selectInDom, withXmldom } from "./xmldom.ts";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const DATA = Deno.env.get("GRAFT_DATA") ?? `${ROOT}../shared/data`;
const [XMLSTARLET, XMLDOM] = ["xmlstarlet", "xmldom + xpath"];
const QUERIES = ["/database/people/person/name/first", "count(//*[@hlink])"];

const gramps = grampsExample();
if (gramps === undefined) throw new Error("Cannot find the Gramps example: install gramps");
/** The example may be gzipped, which only Graft would read. */
const GRAMPS = Deno.makeTempFileSync({ suffix: ".xml" });
Deno.writeTextFileSync(GRAMPS, gramps);
addEventListener("unload", () => Deno.removeSync(GRAMPS));

type Works = Record<string, () => unknown>;

function output([program, ...args]: readonly string[]): string {
  return new TextDecoder().decode(new Deno.Command(program, { args }).outputSync().stdout);
}

function pathOf({ file }: Chore): string {
  return file === "gramps" ? GRAMPS : `${DATA}/files/${file}`;
}

function programsFor(chore: Chore): Record<string, () => string> {
  const { command: [name, ...words], xmlstarlet, xmldom } = chore;
  const [path, deno] = [pathOf(chore), [Deno.execPath(), "run", "-RWE"]];
  return {
    Graft: () => output([...deno, `${ROOT}src/cli/main.ts`, name, path, ...words]),
    ...xmlstarlet && { [XMLSTARLET]: () => output([XMLSTARLET, "ed", "-P", ...xmlstarlet, path]) },
    [XMLDOM]: () =>
      output([...deno, `${ROOT}bench/chores/xmldom.ts`, path, JSON.stringify(xmldom)]),
  };
}

/** The lines that `diff` shows as removed or added. */
function changedLines(path: string, result: string): number {
  const copy = Deno.makeTempFileSync();
  try {
    Deno.writeTextFileSync(copy, result);
    return output(["diff", path, copy]).match(/^[<>]/gm)?.length ?? 0;
  } finally {
    Deno.removeSync(copy);
  }
}

/** A document whatever its layout and spelling. */
function meaningOf(text: string): string {
  return x.stringifyTree(x.parseTree(text).root, { indent: 1 });
}

/** Throws unless every tool has made the same edit. */
function printChangedLines(chore: Chore): void {
  const text = Deno.readTextFileSync(pathOf(chore));
  const expected = meaningOf(withGraft(text, chore));
  const cells = ["Graft", XMLSTARLET, XMLDOM].map((name) => {
    const result = programsFor(chore)[name]?.();
    if (result === undefined) return "";
    if (meaningOf(result) !== expected || expected === meaningOf(text)) {
      throw new Error(`${name} gave a wrong result: ${chore.label}`);
    }
    return changedLines(pathOf(chore), result);
  });
  console.log(`| ${[chore.label, ...cells].join(" | ")} |`);
}

function timeAll(works: Works, repeats = 1): Promise<Figures> {
  const entrants = Object.entries(works).map(([name, work]) => ({ name, work }));
  return interleaved(entrants, ROUNDS, ({ work }) => time(work, repeats));
}

console.log(`| Changed lines | Graft | ${XMLSTARLET} | ${XMLDOM} |\n|${" --- |".repeat(4)}`);
CHORES.forEach(printChangedLines);
console.log();

const table = new Table([XMLSTARLET, XMLDOM]);
for (const chore of CHORES) {
  table.row(`As a process: ${chore.label}`, "ms", await timeAll(programsFor(chore)));
}
for (const chore of CHORES) {
  const text = Deno.readTextFileSync(pathOf(chore));
  const works = {
    Graft: () => withGraft(text, chore),
    [XMLDOM]: () => withXmldom(text, chore.xmldom),
  };
  table.row(
    `From code: ${chore.label}`,
    "ms",
    await timeAll(works, chore.file === "gramps" ? 1 : 50),
  );
}
const [tree, dom] = [x.parseTree(gramps), parseDom(gramps)];
for (const query of QUERIES) {
  const works = {
    Graft: () => select(tree, query),
    [XMLDOM]: () => selectInDom(dom, prefixed(query)),
  };
  const [own, other] = Object.values(works).map((work) => work()).map((found) =>
    found.length > 1 ? found.length : found[0]
  );
  if (!own || own !== other) throw new Error(`The results of ${query} differ`);
  table.row(`Query of the parsed Gramps example: \`${query}\``, "ms", await timeAll(works));
}
