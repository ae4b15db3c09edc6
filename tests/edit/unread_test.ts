// What could not be read stays as written until its property is assigned.

import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { edited } from "./edited.ts";
import { family, member, newMember } from "./family.ts";

const onIssue = () => {};
const recover = { recover: true, onIssue };

Deno.test("a broken link stays, also inside a list, until its property is assigned", () => {
  const input = '<family><member id="a" name="A" spouse="gone" friends="b lost a"/>' +
    '<member id="b" name="B"/></family>';
  const edit = (change: (a: x.Infer<typeof member>) => unknown) =>
    edited(family, input, ({ members }) => change(members[0]), { onIssue });
  assertEquals(edit((a) => a.name = "Ada"), input.replace('"A"', '"Ada"'));
  assertEquals(edit((a) => a.spouse = a), input.replace("gone", "a"));
  assertEquals(edit((a) => a.friends!.shift()), input.replace("b lost", "lost"));
  assertEquals(edit((a) => a.friends!.unshift(a)), input.replace("b lost", "a b lost"));
  assertEquals(edit((a) => delete a.friends), input.replace(' friends="b lost a"', ""));
});

const item = x.model("i", { id: x.attribute("id", x.id()) });
const list = x.model("r", {
  main: x.element("main", x.ref(item), { attribute: "to" }),
  links: x.elements("link", x.ref(item)),
  items: x.elements(item),
});

Deno.test("a broken link in an element of its own stays, even if it is required", () => {
  const input = '<r><main to="gone" z="1"/><link>lost</link><link z="2">a</link><i id="a"/></r>';
  assertEquals(
    edited(list, input, (r) => r.links = [], { onIssue }),
    input.replace('<link z="2">a</link>', ""),
  );
  assertEquals(
    edited(list, input, (r) => r.main = r.items[0], { onIssue }),
    input.replace("gone", "a"),
  );
});

Deno.test("save refuses only new faults", () => {
  const file = x.load(list, '<r><main to="a"/><link>lost</link><i id="a"/></r>', { onIssue });
  file.value.main = undefined!;
  assertEquals(assertThrows(() => file.save(), x.XmlError).code, "missing-value");
});

Deno.test("an ID that the file has twice stays, and a third is refused", () => {
  const input = '<family><member id="a" name="A" spouse="a"/><member id="a" name="B"/></family>';
  assertEquals(
    edited(family, input, (value, file) => {
      file.value = structuredClone(value);
      file.value.members[1].name = "Bo";
    }, { onIssue }),
    input.replace('"B"', '"Bo"'),
  );
  const refusals: ((members: x.Infer<typeof member>[]) => unknown)[] = [
    (members) => members.push(newMember("C", { id: "a" })),
    (members) => members[0].spouse = members[1],
    // The link would then find the other one.
    (members) => members.reverse(),
  ];
  for (const edit of refusals) {
    const file = x.load(family, input, { onIssue });
    assertEquals(file.get(member, "a")!.name, "A");
    edit(file.value.members);
    assertEquals(assertThrows(() => file.save(), x.XmlError).code, "duplicate-id");
  }
});

Deno.test("a link to an object from resolve stays", () => {
  const input = '<family><member name="A" spouse="far"/></family>';
  const resolve = (id: string) => newMember("Far", { id });
  const saved = edited(family, input, (value, file) => {
    file.value = structuredClone(value);
    file.value.members[0].name = "B";
  }, { resolve });
  assertEquals(saved, input.replace('"A"', '"B"'));
});

const reading = x.model("r", {
  at: x.attribute("at", x.integer()),
  size: x.element("size", x.integer()),
  unit: x.element("unit", x.enumeration(["m", "cm"])).default("m"),
  values: x.elements("v", x.integer()),
  limits: x.record(x.integer(), { wrapper: "limits" }),
});

Deno.test("a bad, missing or repeated value stays under recover, until it is assigned", () => {
  const input = '<r at="noon"><size z="1">big</size><unit>km</unit><v>1</v><v>two</v><v>3</v>' +
    "<limits><a>x</a><b>1</b><b>2</b></limits></r>";
  const rows: [(value: x.Infer<typeof reading>) => unknown, string, string][] = [
    [(r) => r.at = 12, "noon", "12"],
    [(r) => r.size = 5, "big", "5"],
    [(r) => r.unit = "cm", "km", "cm"],
    [(r) => r.values[1] = 4, "<v>3", "<v>4"],
    [(r) => r.values.shift(), "<v>1</v>", ""],
    [(r) => r.limits.b = 3, "<b>1", "<b>3"],
    [(r) => r.limits.a = 0, "<a>x</a><b>1</b>", "<b>1</b><a>0</a>"],
    [(r) => delete r.limits.b, "<b>1</b><b>2</b>", ""],
  ];
  for (const [edit, before, after] of rows) {
    assertEquals(edited(reading, input, edit, recover), input.replace(before, after));
  }
  assertEquals(edited(reading, "<r/>", (r) => r.values.push(1), recover), "<r><v>1</v></r>");
});

Deno.test("an element that counts as missing is filled", () => {
  const model = x.model("r", { size: x.element("size", x.integer()).optional() });
  const nil = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
  for (const attributes of ["", ' i:nil="true"']) {
    assertEquals(
      edited(model, `<r ${nil}><size${attributes}/></r>`, (r) => r.size = 1, { empty: "missing" }),
      `<r ${nil}><size>1</size></r>`,
    );
  }
});

Deno.test("a list with a default, none of whose items could be read, stays", () => {
  const model = x.model("r", { sizes: x.elements("s", x.integer()).default([1]) });
  assertEquals(
    edited(model, "<r><s>x</s></r>", (r) => r.sizes.push(2), recover),
    "<r><s>x</s><s>2</s></r>",
  );
});

Deno.test("an object that lacks what tells it from its base keeps its model", () => {
  const base = x.model("a", {});
  x.model("b", { must: x.attribute("must", x.string()), n: x.elements("n", x.string()) }, {
    extends: base,
  });
  const input = '<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="b"><n>1</n></a>';
  assertEquals(
    edited(base, input, (a) => Object.assign(a, { n: undefined }), recover),
    input.replace("><n>1</n></a>", "/>"),
  );
});

Deno.test("a path that an unread namesake would lead astray is refused", () => {
  const tag = x.model("tag", {}, { shared: x.sharedByPath("ref") });
  const model = x.model("r", { tags: x.elements(tag) });
  const input = '<r><tag xmlns="urn:other"/><tag/></r>';
  const file = x.load(model, input);
  file.value.tags.push(file.value.tags[0]);
  assertEquals(assertThrows(() => file.save(), x.XmlError).code, "not-editable");
  file.value.tags.pop();
  assertEquals(file.save(), input);
});

Deno.test("an unread value that is set to an empty one is saved", () => {
  const numbers = x.list(x.integer());
  const cases = [
    [x.attribute("a", numbers), [], '<r a="1 x"/>', '<r a=""/>'],
    [x.attribute("a", numbers), [], "<r/>", '<r a=""/>'],
    [x.element("a", numbers), [], "<r><a>x</a></r>", "<r><a></a></r>"],
    [x.element("a", numbers), [], "<r/>", "<r><a/></r>"],
    [x.element("a", numbers, { attribute: "v" }), [], '<r><a v="x"/></r>', '<r><a v=""/></r>'],
    [x.element("a", x.list(x.ref(item))), [], "<r/>", "<r><a/></r>"],
    [x.text(numbers), [], "<r>x</r>", "<r></r>"],
    [x.text(x.enumeration(["", "b"])), "", "<r>x</r>", "<r></r>"],
  ] as const;
  for (const [a, empty, input, saved] of cases) {
    const model = x.model("r", { a, n: x.attribute("n", x.integer()).optional() });
    for (const options of [recover, { ...recover, outside: "omit" as const }]) {
      assertEquals(edited(model, input, (r) => Object.assign(r, { a: empty }), options), saved);

      const file = x.load(model, input, options);
      file.value = { ...file.value, n: 1 };
      assertEquals(file.save().replace(' n="1"', ""), input);
    }
  }
});

Deno.test("a new object may leave out a required list(), as in serialize", () => {
  const row = x.model("row", { cells: x.attribute("cells", x.list(x.integer())) });
  const model = x.model("r", { rows: x.elements(row) });
  assertEquals(
    edited(model, '<r><row cells="1"/></r>', (r) => r.rows.push({} as never)),
    '<r><row cells="1"/><row cells=""/></r>',
  );
});

Deno.test("beside a wildcard, a new child keeps the fields' order with an item that was not read", () => {
  const model = x.model("r", {
    a: x.elements("a", x.integer()),
    b: x.elements("b", x.integer()),
    c: x.elements("c", x.integer()),
    rest: x.wildcard({ elements: true }),
  });
  const options = { recover: true, onIssue() {} };
  const rows = [
    ["<b>?</b><c>1</c>", "a", "<a>7</a><b>?</b><c>1</c>"],
    ["<b>?</b>", "a", "<a>7</a><b>?</b>"],
    ["<a>1</a><b>?</b><c>1</c>", "c", "<a>1</a><b>?</b><c>7</c><c>1</c>"],
    ["<a>1</a><b>?</b>", "c", "<a>1</a><b>?</b><c>7</c>"],
  ] as const;
  for (const [before, key, after] of rows) {
    const file = x.load(model, `<r>${before}</r>`, options);
    file.value[key].unshift(7);
    assertEquals(file.save(), `<r>${after}</r>`);
    assertEquals(x.deserialize(model, file.save(), options), file.value);
  }
});
