// Every edit of a field whose source gave no value, beside a default or none, reads back as made.

import { assert, assertEquals } from "@std/assert";
import * as x from "@graft/xml";

const NIL = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"';
const OPTIONS: x.LoadOptions[] = [{ empty: "missing" }, { recover: true, onIssue() {} }];
const SOURCES = [
  "<a/>",
  "<a/><a/>",
  `<a ${NIL}/>`,
  `<a ${NIL}/><a ${NIL}/>`,
  '<a v="">x</a>',
  '<a v="x"/>',
];

type Item = number | { k: number; c: number };
type Kind = [content: x.Value<Item> | x.Model<Item>, x.ListOptions, make: (n: number) => Item];

const k = x.attribute("k", x.integer());
const KINDS: Kind[] = [
  [x.integer(), {}, (n) => n],
  [x.integer(), { attribute: "v" }, (n) => n],
  [x.model("o", { k, c: x.element("c", x.integer()) }), {}, (n) => ({ k: n, c: n })],
  [x.model("o", { k, c: x.text(x.integer()) }), {}, (n) => ({ k: n, c: n })],
] as Kind[];

/** Gives whether the file could be loaded with these options. */
function check<T>(
  model: x.Model<{ a: T }>,
  xml: string,
  options: x.LoadOptions,
  edit: (root: { a: T }) => unknown,
): boolean {
  let file;
  try {
    file = x.load(model, xml, options);
  } catch (error) {
    assert(error instanceof x.XmlError && error.code !== "not-editable", `${error}`);
    return false;
  }
  assertEquals(file.save(), xml);
  edit(file.value);
  const saved = file.save();
  assertEquals(x.deserialize(model, saved, options), file.value, `${xml} was saved as ${saved}`);
  return true;
}

function* documents(wrapper: string | undefined): Generator<[string, x.LoadOptions]> {
  const contents = wrapper ? [...SOURCES.map((one) => `<w>${one}</w>`), `<w ${NIL}/>`] : SOURCES;
  for (const content of contents) for (const one of OPTIONS) yield [`<r>${content}</r>`, one];
}

function bump(item: Item | undefined, key: "k" | "c"): void {
  if (typeof item === "object" && key in item) item[key]++;
}

Deno.test("an element that gave no value can be set, also to its default", () => {
  let loaded = 0;
  for (const [content, options, make] of KINDS) {
    for (const wrapper of [undefined, "w"]) {
      const field = x.element("a", content as x.Value<Item>, { ...options, wrapper });
      const edits: ((root: { a: Item | undefined }) => unknown)[] = [
        (root) => root.a = make(3),
        (root) => root.a = make(1),
        ({ a }) => bump(a, "k"),
        ({ a }) => bump(a, "c"),
      ];
      for (const a of [field.default(make(1)), field.optional()]) {
        const model = x.model("r", { a }) as x.Model<{ a: Item | undefined }>;
        for (const [xml, options] of documents(wrapper)) {
          for (const edit of edits) loaded += +check(model, xml, options, edit);
        }
      }
    }
  }
  assert(loaded > 500, `${loaded}`);
});

Deno.test("a list with a default can be edited beside items that gave no value", () => {
  let loaded = 0;
  for (const [content, options, make] of KINDS) {
    const edits: ((root: { a: Item[] }) => unknown)[] = [
      ({ a }) => a.push(make(3)),
      ({ a }) => a.unshift(make(3)),
      ({ a }) => a.reverse(),
      ({ a }) => a.splice(0),
      ({ a }) => bump(a[0], "c"),
    ];
    const field = x.elements("a", content as x.Value<Item>, { ...options, wrapper: "w" });
    const model = x.model("r", { a: field.default([make(1), make(2)]) });
    for (const [xml, options] of documents("w")) {
      for (const edit of edits) loaded += +check(model, xml, options, edit);
    }
  }
  assert(loaded > 200, `${loaded}`);
});

Deno.test("an attribute or text that gave no value can be set, also to its default", () => {
  const cases = [
    [x.attribute("a", x.integer()), '<r a="x"/>'],
    [x.text(x.integer()), "<r>x</r>"],
  ] as const;
  for (const [field, xml] of cases) {
    for (const n of [1, 3]) {
      assert(check(x.model("r", { a: field.default(1) }), xml, OPTIONS[1], (root) => root.a = n));
    }
  }
});

Deno.test("a name that is removed from a list goes, and not the empty element before it", () => {
  const model = x.model("r", { a: x.elements("a", x.qname()) });
  const file = x.load(model, '<r><a/><a xmlns:p="urn:p">p:T</a></r>', { empty: "missing" });
  file.value.a.pop();
  assertEquals(file.save(), "<r><a/></r>");
});

Deno.test("a value goes into the first of repeated elements that reading stops at", () => {
  const model = x.model("r", { a: x.element("a", x.integer()) });
  const file = x.load(model, "<r><a/><a><b/></a><a>1</a></r>", { ...OPTIONS[0], ...OPTIONS[1] });
  file.value.a = 3;
  assertEquals(file.save(), "<r><a/><a>3</a><a>1</a></r>");
});

Deno.test("a broken reference to a shared object can be set to null", () => {
  const tag = x.model("tag", {}, { shared: { id: "id", ref: "ref" } });
  const model = x.model("r", { a: x.element("a", tag).nullable() });
  assert(check(model, '<r><a ref="gone"/></r>', OPTIONS[1], (root) => root.a = null));
});

Deno.test("a list with a broken link can be set to null, and edited beside a repeat", () => {
  const tag = x.model("t", { id: x.attribute("id", x.id()) });
  const a = x.element("a", x.list(x.ref(tag))).nullable();
  const model = x.model("r", { tags: x.elements(tag), a });
  const xml = '<r><t id="t"/><a>t gone</a><a>t</a></r>';
  assert(check(model, xml, OPTIONS[1], (root) => root.a = null));
  assert(check(model, xml, OPTIONS[1], (root) => root.a = []));
});

Deno.test("a value in an attribute keeps its element's children when nil comes or goes", () => {
  const f = x.element("f", x.string(), { attribute: "v" }).nullable();
  const inside = (attribute: string) =>
    `<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><f ${attribute}>t<k/></f></r>`;
  const [filled, nil] = [inside('v="a"'), inside('xsi:nil="true"')];
  for (const model of [x.model("r", { f }), x.model("r", { f, rest: x.rest() })]) {
    for (const [before, value, after] of [[filled, null, nil], [nil, "a", filled]] as const) {
      const file = x.load(model, before);
      file.value.f = value;
      assertEquals(file.save(), after);
    }
  }
});
