// What must hold of every diff and merge. The judges are `parseTree` and the record of the edits.

import * as x from "@graft/xml";
import { diff, merge, type MergeResult } from "@graft/xml/merge";
import { randomDocument } from "../edit/tree/documents.ts";
import type { Choices } from "../law/choices.ts";
import { Finding, type Note, type Property } from "../law/search.ts";
import { contentOf, resolved } from "./content.ts";
import { type Edit, type Item, Maker, randomEdit, spell } from "./linked_documents.ts";

const UNORDERED = { ignoresOrder: true };

function check(holds: boolean, kind: string, detail = ""): void {
  if (!holds) throw new Finding(kind, detail);
}

function merged(note: Note, title: string, ...versions: Parameters<typeof merge>): MergeResult {
  const result = merge(...versions);
  note(title, [result.text, ...result.conflicts.map(({ message }) => message)].join("\n"));
  check(
    /^<{7} /m.test(result.text) === result.conflicts.length > 0,
    "markers and conflicts disagree",
  );
  return result;
}

function checkDiff(before: x.XmlInput, after: x.XmlInput): void {
  const changes = diff(before, after);
  const isEqual = contentOf(before) === contentOf(after);
  check(
    (changes.length === 0) === isEqual,
    "diff is wrong about equality",
    JSON.stringify(changes),
  );
}

function checkLinks(text: string): void {
  const members = x.findAll(x.parseTree(text), "member").map(({ attributes }) => attributes);
  const ids = new Set(members.map(({ id }) => id));
  check(ids.size === members.length, "an ID is repeated");
  check(members.every(({ spouseRef }) => !spouseRef || ids.has(spouseRef)), "a link dangles");
}

function edited(
  base: Item,
  mark: string,
  choices: Choices,
  accepts = (_: Edit) => true,
): [Item, Edit[]] {
  const [root, maker] = [structuredClone(base), new Maker(mark, mark === "o" ? 1000 : 2000)];
  const edits = choices.some("edit", 4, 60).flatMap(([one]) => {
    const edit = randomEdit(root, maker, one);
    if (edit === undefined || !accepts(edit)) return [];
    edit.apply(root);
    return edit;
  });
  return [root, edits];
}

function spelled(items: readonly Item[], choices: Choices, note: Note): [string, string, string] {
  const isAlike = !choices.uses("styles", 50);
  return ["base", "ours", "theirs"].map((name, i) => {
    const text = spell(items[i], choices.branch(isAlike ? "style" : `style of ${name}`));
    note(name, text);
    return text;
  }) as [string, string, string];
}

/** Any edits on both sides. */
export const mergingAnyEdits: Property = (choices, note) => {
  const first = new Maker("b", 0).document(choices.branch("base"));
  const sides = ["o", "t"].map((mark) => edited(first, mark, choices.branch(mark))[0]);
  const [base, ours, theirs] = spelled([first, ...sides], choices, note);
  for (const pair of [[base, ours], [base, theirs], [ours, theirs]]) checkDiff(pair[0], pair[1]);
  check(merge(base, base, theirs).text === theirs, "an unchanged ours does not give theirs");
  check(merge(base, ours, base).text === ours, "an unchanged theirs does not give ours");
  // A side that differs only in layout goes the whole way through a merge.
  const restyled = `${base}\n`;
  check(
    merged(note, "with a restyled theirs", base, ours, restyled).text ===
      (ours === base ? restyled : ours),
    "a restyled theirs changes ours",
  );
  const taken = merged(note, "with a restyled ours", base, restyled, theirs);
  check(
    taken.conflicts.length === 0 && contentOf(taken.text) === contentOf(theirs),
    "a restyled ours does not give theirs",
  );
  check(
    merge(base, ours, `${ours}\n`).text.trim() === ours.trim(),
    "the same changes do not count once",
  );

  const { text, conflicts } = merged(note, "merged", base, ours, theirs);
  const swapped = merged(note, "swapped", base, theirs, ours);
  check((conflicts.length > 0) === (swapped.conflicts.length > 0), "only one order conflicts");
  check(conflicts.every(({ code }) => code !== "invalid-result"), "the last resort was needed");
  if (conflicts.length === 0) {
    check(
      contentOf(text, UNORDERED) === contentOf(swapped.text, UNORDERED),
      "swapping changes content",
    );
    checkLinks(text);
    const added = (ours + theirs).match(/\b[ot]\d+z\b/g) ?? [];
    check(added.every((word) => text.includes(word)), "an added value is missing");
    const gone = (base.match(/\bb\d+z\b/g) ?? []).filter((word) =>
      !ours.includes(word) || !theirs.includes(word)
    );
    check(gone.every((word) => !text.includes(word)), "a removed value is back");
    return "clean";
  }
  for (const [side, own] of [["ours", ours], ["theirs", theirs]] as const) {
    const words = own.match(/\b[ot]\d+z\b/g) ?? [];
    const chosen = resolved(text, side);
    contentOf(chosen);
    check(words.every((word) => chosen.includes(word)), "choosing a side loses its values");
    const preferred = merged(note, `preferring ${side}`, base, ours, theirs, { prefer: side });
    check(
      (preferred.conflicts[0]?.code ?? "dangling-reference") === "dangling-reference",
      "a preference leaves a conflict",
    );
    if (preferred.conflicts.length > 0) continue;
    checkLinks(preferred.text);
    check(words.every((word) => preferred.text.includes(word)), "the preferred side loses a value");
  }
  return "conflict";
};

/** Edits that have nothing to do with each other, which can be made one after the other instead. */
export const mergingIndependentEdits: Property = (choices, note) => {
  const first = new Maker("b", 0).document(choices.branch("base"));
  const [ourItems, ourEdits] = edited(first, "o", choices.branch("o"), ({ isPlain }) => isPlain);
  const taken = new Set(ourEdits.flatMap(({ needs }) => needs));
  const isAddition = ({ name }: Edit) => name.startsWith("add");
  const isFree = (edit: Edit) =>
    edit.needs.every((need) => !taken.has(need)) ||
    isAddition(edit) &&
      ourEdits.every((one) => isAddition(one) || !one.needs.includes(edit.needs[0]));
  const [theirItems, theirEdits] = edited(
    first,
    "t",
    choices.branch("t"),
    (edit) => edit.isPlain && isFree(edit),
  );
  note("edits", [...ourEdits, ...theirEdits].map(({ name }) => name).join("\n"));
  const versions = spelled([first, ourItems, theirItems], choices, note);
  const both = structuredClone(ourItems);
  for (const edit of theirEdits) edit.apply(both);
  const { text, conflicts } = merged(note, "merged", ...versions);
  check(conflicts.length === 0, "independent edits conflict", conflicts[0]?.code);
  const expected = spell(both, choices.branch("style"));
  note("expected", expected);
  check(
    contentOf(text, UNORDERED) === contentOf(expected, UNORDERED),
    "an independent edit did not arrive",
  );
  if (!choices.features.has("styles")) {
    const lines = (one: string) => one.split(/(?=<)/).map((part) => part.trim()).sort().join();
    check(lines(text).length === lines(expected).length, "the spelling has changed");
    if (
      contentOf(text) === contentOf(expected) &&
      !theirEdits.some(({ name }) => /^(set|link)/.test(name))
    ) {
      check(text === expected, "the layout has changed");
    }
  }
  return ourEdits.length > 0 && theirEdits.length > 0 ? "both edited" : "one edited";
};

/** A tree's edits that keep it within what `loadTree` saves. */
function editedBytes(bytes: Uint8Array, mark: string, choices: Choices): Uint8Array {
  const file = x.loadTree(bytes);
  for (const [one, i] of choices.some("edit", 3, 60)) {
    const all = x.findAll(file.value, () => true);
    const [element, other, word] = [one.pick(all), one.pick(all), `${mark}${i}z`];
    const child = one.pick(element.children);
    const edits = [
      () =>
        x.setAttribute(
          element,
          one.pick([
            "added",
            ...Object.keys(element.attributes).filter((name) => !/^xml/.test(name)),
          ]),
          `${word} <é€>`,
        ),
      () => x.append(element, x.el("new", { word })),
      () => x.append(element, `${word}&€`),
      () => child && x.detach(child),
      () => child && x.insert({ type: "comment", text: word }, { before: child }),
      () =>
        child && !x.findAll(child as x.XmlElement, () => true).includes(other) &&
        x.append(other, child),
    ];
    one.pick(child?.type === "element" ? edits : edits.slice(0, -1))();
  }
  return file.saveBytes();
}

/** Edits of any element, text or comment of some documents. */
export const mergingEditsOf =
  (draw: (choices: Choices) => Uint8Array): Property => (choices, note) => {
    const base = draw(choices.branch("base"));
    let sides;
    try {
      sides = ["o", "t"].map((mark) => editedBytes(base, mark, choices.branch(mark)));
    } catch (error) {
      if (error instanceof x.XmlError) return "not editable";
      throw error;
    }
    const [ours, theirs] = sides;
    const texts = [base, ours, theirs].map((bytes) => x.loadTree(bytes).save());
    ["base", "ours", "theirs"].forEach((name, i) => note(name, texts[i]));
    checkDiff(base, ours);
    checkDiff(ours, theirs);
    const taken = merged(note, "with a restyled ours", base, `${texts[0]} `, theirs);
    check(taken.conflicts.length === 0, "a restyled ours conflicts", taken.conflicts[0]?.code);
    check(contentOf(taken.bytes) === contentOf(theirs), "a restyled ours does not give theirs");
    const { text, bytes, conflicts } = merged(note, "merged", base, ours, theirs);
    const swapped = merged(note, "swapped", base, theirs, ours);
    if ([...conflicts, ...swapped.conflicts].some(({ code }) => code === "invalid-result")) {
      return "last resort";
    }
    check((conflicts.length > 0) === (swapped.conflicts.length > 0), "only one order conflicts");
    if (conflicts.length > 0) return "conflict";
    check(
      contentOf(bytes, UNORDERED) === contentOf(swapped.bytes, UNORDERED),
      "swapping changes content",
    );
    const added = (texts[1] + texts[2]).match(/[ot]\dz/g) ?? [];
    check(added.every((word) => text.includes(word)), "an added value is missing");
    return "clean";
  };

/** Documents with entities, namespaces, mixed content and encodings. */
export const mergingAnySyntax = mergingEditsOf(randomDocument);
