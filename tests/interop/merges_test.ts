// Merges from real histories, and of real files whose links are paths. Needs git.

import { assert, assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { merge } from "@graft/xml/merge";
import { select } from "@graft/xml/xpath";
import { documentsIn } from "../edit/origins/real_files.ts";
import { assertHolds } from "../law/holds.ts";
import { contentOf, resolved } from "../merge/content.ts";
import { mergingEditsOf } from "../merge/properties.ts";
import { run } from "./runtime/programs.ts";
import { dataPath } from "./shared_data.ts";

const CASES = Deno.readTextFileSync(dataPath("merges/cases.tsv")).trim().split("\n").slice(1)
  .map((line) => line.split("\t"))
  .map(([, commit, path, ...rest]) => ({
    name: `${commit} ${path}`,
    files: rest.slice(0, 4).map((version) => dataPath(`merges/versions/${version}`)),
    isClean: rest[4] === "clean",
  }));

/** The root's content, whatever the order of the children in it. */
function rootContent(input: x.XmlInput): string {
  return contentOf(x.stringifyTree(x.parseTree(input).root), { ignoresOrder: true });
}

/** Every attribute's value, text and comment. */
function valuesIn(input: x.XmlInput): Set<string> {
  return new Set(
    x.findAll(x.parseTree(input), () => true).flatMap(({ attributes, children }) => [
      ...Object.entries(attributes).filter(([name]) => !name.startsWith("xmlns")).map((pair) =>
        pair.join("=")
      ),
      ...children.flatMap((child) => child.type === "element" ? [] : child.text.trim()),
    ]),
  );
}

Deno.test("merges from real histories", async () => {
  const counts = { committed: 0, other: 0, conflict: 0, asGit: 0 };
  for (const { name, files, isClean } of CASES) {
    const [base, ours, theirs, committed] = files.map((file) => Deno.readFileSync(file));
    const { text, bytes, conflicts } = merge(base, ours, theirs);
    if (conflicts.length > 0) {
      assert(!isClean, `${name}: ${conflicts[0].message}`);
      for (const side of ["ours", "theirs"] as const) x.parseTree(resolved(text, side));
      counts.conflict++;
      continue;
    }
    const [had, has] = [valuesIn(base), valuesIn(bytes)];
    const added = [...valuesIn(ours), ...valuesIn(theirs)].filter((value) => !had.has(value));
    assertEquals(added.filter((value) => !has.has(value)), [], name);
    if (isClean) {
      const byGit = await run(["git", "merge-file", "-p", files[1], files[0], files[2]]);
      assert(contentOf(bytes) === contentOf(byGit), name);
      counts.asGit++;
    } else counts[rootContent(bytes) === rootContent(committed) ? "committed" : "other"]++;
  }
  assertEquals(counts, { committed: 93, other: 13, conflict: 20, asGit: 69 });
});

Deno.test("edits of the real files merge, or conflict", () =>
  assertHolds(
    mergingEditsOf((choices) => Deno.readFileSync(choices.pick(documentsIn(dataPath("files"))))),
    { seed: 1, cases: 60, least: { clean: 50 } },
  ));

/** For each reference of an XStream file, the UUID of the element that XPath finds, or its content. */
function xstreamTargets(text: string): string[] {
  const tree = x.parseTree(text);
  return x.findAll(tree, ({ attributes }) => "reference" in attributes).map((element) => {
    const [target] = select(
      element,
      element.attributes.reference.replace(/(\w)(?=\/|$)/g, "$1[1]"),
    ) as x.XmlElement[];
    return x.textOf(x.find(target, "uuid") ?? target).slice(0, 80);
  });
}

Deno.test("XStream: where both sides insert, every path is right, or there is a conflict", () => {
  const base = Deno.readTextFileSync(dataPath("files/xstream/currency_sample.xml"));
  const security = (name: string) => `<security><uuid>${name}</uuid></security>`;
  const last = (name: string) => base.replace("</securities>", `${security(name)}</securities>`);
  const first = (name: string) =>
    base.replace("<securities>", `<securities>${security(name)}`)
      .replace(/(?<=securities\/security)(?:\[(\d+)\])?"/g, (_, place = 1) => `[${+place + 1}]"`);
  const targets = xstreamTargets(base);
  assertEquals([targets.length, xstreamTargets(first("o"))], [51, targets]);
  for (const [ours, theirs] of [[last, last], [first, last], [last, first]]) {
    const { text, conflicts } = merge(base, ours("o-1"), theirs("t-1"));
    assertEquals([conflicts, xstreamTargets(text)], [[], targets]);
    assert(text.includes(security("o-1")) && text.includes(security("t-1")));
  }
  const { text, conflicts } = merge(base, first("o-1"), first("t-1"));
  assertEquals(
    conflicts.map(({ code }) => code),
    base.match(/securities\/security/g)!.map(() => "misdirected-path"),
  );
  for (const side of ["ours", "theirs"] as const) {
    assertEquals(xstreamTargets(resolved(text, side)), targets);
  }
});

Deno.test("EMF: where both sides insert, every path is right, or there is a conflict", () => {
  const byPlace = Deno.readTextFileSync(dataPath("files/xmi/a1.xmi"));
  const first = (name: string) =>
    byPlace.replace("<a>", `<a name="${name}"/><a>`).replace("@a.0", "@a.1");
  assertEquals(merge(byPlace, first("o"), first("t")).conflicts.map(({ code }) => code), [
    "misdirected-path",
  ]);

  const byName = Deno.readTextFileSync(dataPath("files/ecore/Ecore.ecore"));
  const added = (name: string) =>
    `<eClassifiers xsi:type="ecore:EClass" name="${name}" eSuperTypes="#//EFactory"/>`;
  const inserted = (...names: string[]) =>
    byName.replace(
      /\s*(?=<eClassifiers)/,
      (lead) => names.map((name) => lead + added(name)).join("") + lead,
    );
  const { text, conflicts } = merge(byName, inserted("Ours"), inserted("Theirs"));
  assertEquals([conflicts, text], [[], inserted("Ours", "Theirs")]);
  const renamed = byName.replaceAll('EFactory"', 'EMaker"').replaceAll("EFactory/", "EMaker/");
  assertEquals(merge(byName, renamed, inserted("Theirs")).conflicts.map(({ code }) => code), [
    "dangling-reference",
  ]);
});
