// One mistake in a graph gets the same answer from every call that takes a graph.

import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

class Club implements x.XmlSerializable {
  head?: Item;
  readXml() {}
  writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
    if (this.head) writer.attribute("head", graph.idOf(item, this.head));
  }
}
interface Item {
  id?: string;
  next?: Item;
  items: Item[];
}
const item: x.Model<Item> = x.model("item", {
  id: x.attribute("id", x.id()).optional(),
  next: x.attribute("next", x.ref(() => item)).optional(),
  items: x.elements(() => item),
});
const box = x.model("box", {
  first: x.attribute("first", x.ref(item)),
  best: x.attribute("best", x.pathRef(item)).optional(),
  items: x.elements(item),
  club: x.element(x.model("club", Club)),
});
type Box = x.Infer<typeof box>;

const XML = '<box first="a"><item id="a"/><item id="b"/><club/></box>';
const MISTAKES: Record<string, [code: string, make: (box: Box) => void, outside?: "omit"]> = {
  "a link to nothing": ["dangling-reference", (box) => box.items[1].next = { id: "z", items: [] }],
  "a hook's link to nothing": ["dangling-reference", (box) => box.club.head = { items: [] }],
  "a required link left out": ["dangling-reference", (box) => box.items.shift(), "omit"],
  "one ID twice": ["duplicate-id", (box) => box.items[1].id = "a"],
  "one object twice": ["contained-twice", (box) => box.items.push(box.items[1])],
  "an object inside itself": ["cycle", (box) => box.items[1].items.push(box.items[1])],
  "a path to another model": ["wrong-type", (box) => box.best = box as never],
  "a link that is no object": ["wrong-type", (box) => box.items[1].next = 5 as never],
};

for (const [name, [code, make, outside]] of Object.entries(MISTAKES)) {
  Deno.test(`${name} is the same error in serialize, toJson, relink and save`, () => {
    const [first, ...others] = [x.serialize, x.toJson, x.relink, undefined].map((call) => {
      const file = x.load(box, XML, { outside });
      make(file.value);
      const run = () => call ? call(box, file.value, { outside }) : file.save();
      const [issue] = assertThrows(run, x.XmlError).issues;
      return [issue.code, issue.message];
    });
    assertEquals(first[0], code);
    assertEquals(others, [first, first, first]);
  });
}

Deno.test("relink sets nothing if it cannot set all", () => {
  const value = x.deserialize(box, XML);
  const stale = value.first = { ...value.first };
  value.items.push({ items: [] }, Object.freeze({ id: "c", next: stale, items: [] }));
  assertThrows(() => x.relink(box, value), x.XmlError, "frozen");
  assertEquals([value.first === stale, value.items[2]], [true, { items: [] }]);
});

Deno.test("a fault inside a hooked object has the path of its property", () => {
  const value = x.deserialize(box, XML);
  value.club.head = { items: [] };
  for (const call of [x.toJson, x.relink]) {
    assertEquals(assertThrows(() => call(box, value), x.XmlError).path, "/club/head");
  }
});

Deno.test("in JSON, text that is spelled as a link is refused only inside a hooked object's XML", () => {
  const note = x.model("note", { about: x.attribute("about", x.ref(item, { orText: true })) });
  class Pad {
    note = { about: "a" };
    readXml() {}
    writeXml(_: x.XmlWriter, graph: x.WriteGraph) {
      graph.write(note, this.note);
    }
  }
  const desk = x.model("desk", {
    items: x.elements(item),
    notes: x.elements(note),
    pads: x.elements(x.model("pad", Pad)),
  });
  const value = { items: [{ id: "a" }], notes: [{ about: "a" }] };
  assertEquals(x.fromJson(desk, x.toJson(desk, value)).notes, value.notes);
  const { path } = assertThrows(
    () => x.toJson(desk, { ...value, pads: [new Pad()] }),
    x.XmlError,
    "would read as a link",
  );
  assertEquals(path, "/pads/0/note/about");
});
