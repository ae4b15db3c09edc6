// The law for one long list whose items look alike, which the random models seldom give. Each item
// has a mark that the model does not name, so the test can see whose source went where.

import * as x from "@graft/xml";
import type { Choices } from "../law/choices.ts";
import { gistOf, settle } from "../law/refusals.ts";
import { Finding, type Note } from "../law/search.ts";
import { assertMarksFollow, type Item, type ListEdit, mayRefuse } from "./list_marks.ts";
import { isOfOpenChoice, randomTracking } from "./property.ts";

interface Kind {
  readonly holds: ListEdit["holds"];
  readonly content: x.Value<unknown> | x.Model<unknown>;
  readonly options?: x.ListOptions;
  /** The forms of an item. `@` is the place of its mark. */
  readonly items: string[];
  /** The forms that `empty: "missing"` reads as no item. */
  readonly blanks?: string[];
  readonly newItem: (root: Root, n: number) => unknown;
  /** How a hook reads and writes one. */
  readonly hooks?: {
    read(reader: x.XmlReader, graph: x.ReadGraph): unknown;
    write(item: never, writer: x.XmlWriter, graph: x.WriteGraph): void;
  };
}

type Root = { targets: { id: number }[]; all: unknown[] };

const id = x.attribute("id", x.id(x.integer()));
const target = x.model("t", { id }, { shared: { id: "id", ref: "ref" } });
const n = x.attribute("n", x.integer());
const aTarget = ({ targets }: Root, n: number) => targets[n % targets.length];

const item = x.model("a", { n });

function hooksFor<T>(model: x.Model<T>): Kind["hooks"] {
  return {
    read: (_, graph) => graph.read(model),
    write: (item, _, graph) => graph.write(model, item, "a"),
  };
}

const BLANKS = ['<a blank=""/>', '<a blank=""> </a>'];

const KINDS: Record<string, Kind> = {
  text: {
    holds: "values",
    content: x.string(),
    items: ["<a@>true</a>", "<a@>b</a>", "<a@/>", "<a@><![CDATA[b]]></a>"],
    newItem: (_, n) => ["true", "b", ""][n],
    hooks: { read: (reader) => reader.text(), write: (text, writer) => writer.element("a", text) },
  },
  number: {
    holds: "values",
    content: x.number(),
    items: ["<a@>1</a>", "<a@>1.0</a>", "<a@> 2 </a>", "<a@>2</a>"],
    blanks: BLANKS,
    newItem: (_, n) => n,
    hooks: { read: (reader) => +reader.text(), write: (n, writer) => writer.element("a", `${n}`) },
  },
  carried: {
    holds: "values",
    content: x.integer(),
    options: { attribute: "v" },
    items: ['<a v="1"@/>', '<a@ v="01"/>', '<a v="2"@/>'],
    blanks: ['<a v="" blank=""/>'],
    newItem: (_, n) => n,
  },
  link: {
    holds: "links",
    content: x.ref(target),
    items: ["<a@>1</a>", "<a@>01</a>", "<a@>2</a>"],
    blanks: BLANKS,
    newItem: aTarget,
  },
  path: {
    holds: "links",
    content: x.pathRef(target),
    items: ["<a@>//@t.0</a>", "<a@>//@t.00</a>", "<a@>//@t.1</a>"],
    blanks: BLANKS,
    newItem: aTarget,
  },
  name: {
    holds: "values",
    content: x.qname(),
    items: ['<a xmlns:p="urn:0"@>p:T</a>', '<a xmlns:p="urn:1"@> p:T</a>', "<a@>T</a>"],
    blanks: BLANKS,
    newItem: (_, n) => ({ namespace: `urn:${n}`, localName: "T" }),
  },
  object: {
    holds: "objects",
    content: item,
    hooks: hooksFor(item),
    items: ['<a n="1"@/>', '<a n="01"@/>', '<a n="2"@></a>'],
    newItem: (_, n) => ({ n }),
  },
  shared: {
    holds: "links",
    content: target,
    hooks: hooksFor(target),
    items: ['<a ref="1"@/>', '<a ref="01"@/>', '<a@ ref="2"/>'],
    newItem: aTarget,
  },
};
const NILS = ['<a xsi:nil="true"@/>', '<a@ xsi:nil="1"></a>'];
const LENIENT = { empty: "missing" } as const;
const BETWEEN = ["<other/>", "<!--c-->", '<b n="1"/>'];

/** How the root holds the list. */
interface Form {
  readonly model: x.Model<Root>;
  readonly isHooked?: boolean;
  readonly isSorted: boolean;
  readonly hasRest?: boolean;
  readonly wrapper?: string;
}

function hookedModel(hooks: NonNullable<Kind["hooks"]>, isSorted: boolean): x.Model<Root> {
  class Hooked {
    targets: Root["targets"] = [];
    all: unknown[] = [];
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      for (const _ of reader.children()) {
        if (reader.is("t")) this.targets.push(graph.read(target));
        if (reader.is("a")) this.all.push(hooks.read(reader, graph));
      }
      if (isSorted) this.all = sorted(this.all);
    }
    writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
      for (const one of this.targets) graph.write(target, one);
      for (const item of this.all) hooks.write(item as never, writer, graph);
    }
  }
  return x.model("r", Hooked);
}

function randomForm(choices: Choices, { content, options, hooks }: Kind): Form {
  const isSorted = choices.uses("sorted", 20);
  if (hooks && choices.uses("hooks", 40)) {
    return { model: hookedModel(hooks, isSorted), isHooked: true, isSorted };
  }
  const wrapper = choices.uses("wrapper", 30) ? "all" : undefined;
  const hasRest = choices.uses("rest", 30);
  const list = x.elements("a", content, { ...options, wrapper }).nullable();
  const model = x.model("r", {
    targets: x.elements(target),
    all: isSorted ? list.convert({ read: sorted, write: (items) => items }) : list,
    others: x.elements(x.model("b", { n })),
    ...hasRest && { rest: x.rest() },
  }) as x.Model<Root>;
  return { model, isSorted, hasRest, wrapper };
}

function randomList(choices: Choices, { items, blanks = [] }: Kind, { isHooked }: Form): string[] {
  const between = isHooked ? BETWEEN : [...BETWEEN, ...blanks, ...blanks];
  return choices.some("item", 8, 70).map(([branch, i]) => {
    const form = branch.pick(branch.uses("nil", 25) && !isHooked ? NILS : items);
    const before = branch.uses("between", 15) ? branch.pick(between) : "";
    return before + form.replace("@", branch.chance(70) ? ` mark="${i}"` : "");
  });
}

/** Makes one edit of the list, and the same of the items that it was read from. */
function edit(
  choices: Choices,
  root: Root,
  sources: (Item | undefined)[],
  { newItem }: Kind,
  { isHooked }: Form,
): string {
  const { length } = root.all;
  const [from, to] = [choices.below(length), choices.below(length + 1)];
  const fresh = choices.chance(20) && !isHooked ? null : newItem(root, choices.below(3));
  const name = choices.pick(["insert", "remove", "replace", "move", "reverse"]);
  for (const [list, item] of [[root.all, fresh], [sources, undefined]] as [unknown[], unknown][]) {
    if (name === "insert") list.splice(to, 0, item);
    else if (name === "remove") list.splice(from, 1);
    else if (name === "replace") list.splice(from, 1, item);
    else if (name === "move") list.splice(to, 0, ...list.splice(from, 1));
    else list.reverse();
  }
  return `${name} ${from} ${to} ${textOf(fresh)}`;
}

function textOf(value: unknown): string {
  return JSON.stringify(value, (key, part) => key === "$origin" ? undefined : part);
}

function sorted(items: unknown[]): unknown[] {
  return items.toSorted((a, b) => textOf(a).localeCompare(textOf(b)));
}

/** The items of a document, in its own order. */
function itemsIn(xml: string, { content, options }: Kind, { wrapper }: Form): Item[] {
  const list = x.elements("a", content, { ...options, wrapper }).nullable();
  const { all } = x.deserialize(
    x.model("r", { targets: x.elements(target), all: list }),
    xml,
    LENIENT,
  );
  const elements = x.findAll(x.parseTree(xml), "a").filter(({ attributes }) =>
    !("blank" in attributes)
  );
  return elements.map(({ attributes: { mark } }, i) => ({ value: textOf(all[i]), mark }));
}

export async function editingLists(choices: Choices, note: Note): Promise<string> {
  const [name, kind] = choices.pick(Object.entries(KINDS));
  const form = randomForm(choices.branch("form"), kind);
  const { model, wrapper, hasRest, isSorted } = form;
  const items = randomList(choices.branch("list"), kind, form).join(choices.pick(["", "\n  "]));
  const xml = '<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><t id="1"/><t id="2"/>' +
    `${wrapper ? `<all>${items}</all>` : items}</r>`;
  const tracking = randomTracking(choices);
  note(`a list of ${name}, as ${JSON.stringify({ ...form, ...tracking, model: undefined })}`, xml);

  const file = x.load(model, xml, { ...LENIENT, ...tracking });
  const before = itemsIn(xml, kind, form);
  if (isSorted) before.sort((a, b) => a.value.localeCompare(b.value));
  const sources = [...before];
  const edits = choices.some("edit", 3, 60)
    .map(([branch]) => edit(branch, file.value, sources, kind, form));
  const isCloned = choices.uses("structuredClone", 20) && !form.isHooked;
  if (isCloned) file.value = structuredClone(file.value);
  note("edits", [...edits, ...isCloned ? ["structuredClone"] : []].join("\n"));
  const isOnlyReordered = edits.every((one) => /^(move|reverse)/.test(one));
  const change: ListEdit = {
    holds: kind.holds,
    before,
    values: file.value.all.map(textOf),
    sources,
    edits: edits.length,
    isTracked: !!tracking.track,
    isHooked: !!form.isHooked,
    isCloned,
    isSorted,
    isRewritten: !!form.isHooked && isSorted &&
      textOf(sorted(file.value.all)) !== textOf(file.value.all),
  };

  let outcome = "edited and read back";
  const ways = { save: file.save, serialize: () => x.serialize(model, file.value) };
  for (const [way, write] of Object.entries(ways)) {
    const written = await settle(write);
    note(way, `${written}`);
    if (written instanceof Error) {
      const isFair = way === "save" && isOfOpenChoice(written) && mayRefuse(change);
      if (!isFair) throw new Finding(`${way} refused: ${gistOf(written)}`);
      outcome = "open choice refused";
      continue;
    }
    const { all } = x.deserialize(model, written, LENIENT);
    if (textOf(all) !== textOf(isSorted ? sorted(file.value.all) : file.value.all)) {
      throw new Finding(`${way} wrote another list`, textOf(file.value.all));
    }
    const after = itemsIn(written, kind, form);
    const marks = after.flatMap(({ mark }) => mark ?? []);
    if (new Set(marks).size < marks.length) throw new Finding(`${way} wrote a mark twice`);
    if (way === "save") assertMarksFollow(change, after);
    else if (isOnlyReordered && hasRest && !isSorted && !/object|shared/.test(name)) {
      const isKept = ({ mark, value }: Item) =>
        !mark || after.some((item) => item.mark === mark && item.value === value);
      if (!before.every(isKept)) throw new Finding("serialize lost or moved a mark");
    }
  }
  return tracking.track ? `${outcome}, with track` : outcome;
}
