// A hooked object keeps its source as far as its `writeXml` gives what it gave at load.

import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { edited, lines } from "./edited.ts";

class Person implements x.XmlSerializable {
  name = "";
  age = 0;
  note?: string;
  spouse?: Person;
  children: Person[] = [];

  readXml(reader: x.XmlReader, graph: x.ReadGraph) {
    graph.define(reader.attribute("id"));
    this.name = reader.attribute("name") ?? "";
    this.age = Number(reader.attribute("age") ?? 0);
    graph.link(person, reader.attribute("spouse"), (spouse) => this.spouse = spouse);
    for (const _ of reader.children()) {
      // Older files have the name in an element.
      if (reader.is("name")) this.name = reader.text();
      else if (reader.is("note")) this.note = reader.text().trim() || undefined;
      else if (reader.is("person")) this.children.push(graph.read(person));
    }
  }

  writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
    writer.attribute("id", graph.idOf(person, this));
    writer.attribute("name", this.name);
    writer.attribute("age", `${this.age}`);
    writer.attribute("spouse", this.spouse && graph.idOf(person, this.spouse));
    if (this.note) writer.element("note", this.note);
    for (const child of this.children) graph.write(person, child);
  }
}
const person: x.Model<Person> = x.model("person", Person, {});

const ADA = lines`
  <person name='Ada' id='a' age='070' eyes='blue'>
    <!-- kept -->
    <note> wise </note>
    <photo/>
    <person name='Ben' eyes='grey'><note/></person>
    <person id='c' eyes='green'>
      <name>Cora</name>
      <person name='Dag' eyes='brown'/>
    </person>
  </person>
`;

Deno.test("a hook's own attributes and content are updated, and the rest stays", () => {
  const rows: [(ada: Person) => unknown, string, string][] = [
    [(ada) => ada.name = "Ida", "Ada", "Ida"],
    [(ada) => ada.note = "kind", "wise", "kind"],
    [(ada) => ada.children[0].note = "tall", "<note/>", "<note>tall</note>"],
    [(ada) => ada.children[0].age = 4, "'Ben'", "'Ben' age='4'"],
    [(ada) => ada.spouse = ada.children[1], "'070'", "'070' spouse='c'"],
    [(ada) => ada.children[1].children[0].name = "Dan", "Dag", "Dan"],
  ];
  for (const [edit, before, after] of rows) {
    assertEquals(edited(person, ADA, edit), ADA.replace(before, after));
  }
});

Deno.test("where a hook reads another form than it writes, the old form gives way", () => {
  const saved = edited(person, ADA, (ada) => ada.children[1].name = "Kora");
  assertEquals(x.deserialize(person, saved).children[1].name, "Kora");
  assertEquals(
    saved,
    ADA.replace("eyes='green'>\n    <name>Cora</name>", "name='Kora' age='0'>"),
  );
});

Deno.test("a hooked object's remembered ID is found, and passes to its copy", () => {
  const file = x.load(person, ADA);
  const ada = file.value;
  assertStrictEquals(file.get(person, "c"), ada.children[1]);
  ada.spouse = ada.children[1];
  ada.children[1] = Object.assign(new Person(), ada.children[1], { age: 3 });
  assertEquals(
    file.save(),
    ADA.replace("'070'", "'070' spouse='c'").replace("id='c' e", "id='c' age='3' e"),
  );
});

Deno.test("a file whose objects cannot be written as they were read is refused at load", () => {
  class OneWay {
    readXml() {}
    writeXml() {
      throw new Error("not implemented");
    }
  }
  const error = assertThrows(() => x.load(x.model("a", OneWay, {}), "<a/>"), x.XmlError);
  assertEquals(error.code, "not-editable");
  assertEquals(
    error.issues[0].message,
    "Cannot load the file for editing, since what was read cannot be written. " +
      "OneWay.writeXml failed: not implemented",
  );
});

Deno.test("a hook's list keeps its order where the file has the children in another", () => {
  const names = (xml: string) => x.deserialize(person, xml).children.map(({ name }) => name);
  const input = "<person><person name='A'/><person name='B'/><note>n</note></person>";
  assertEquals(names(edited(person, input, ({ children }) => children.reverse())), ["B", "A"]);
  const nested = input.replace("name='B'/>", "name='B'><person name='C'/></person>");
  assertEquals(
    names(edited(person, nested, ({ children }) => children.unshift(children[1].children.pop()!))),
    ["C", "A", "B"],
  );
  assertEquals(
    edited(person, input, ({ children }) => children.push(new Person()), { newId: () => "c" }),
    input.replace("<note>", "<person id='c' name='' age='0'/>$&"),
  );
});

class Paragraph implements x.XmlSerializable {
  id = "";
  before = "";
  bold = "";
  after = "";

  readXml(reader: x.XmlReader) {
    this.id = reader.attribute("id") ?? "";
    this.bold = reader.attribute("bold") ?? "";
    const { depth } = reader;
    let key: "before" | "after" = "before";
    while (reader.next() && (reader.kind !== "end" || reader.depth > depth)) {
      if (reader.kind === "text") this[key] += reader.text().trim();
      else if (reader.kind === "start") {
        const text = reader.text();
        [this.bold, key] = [this.bold || text, "after"];
      }
    }
  }

  writeXml(writer: x.XmlWriter) {
    writer.attribute("id", this.id).text(this.before).element("b", this.bold).text(this.after);
  }
}
const paragraph = x.model("p", Paragraph, {});

Deno.test("a hook's text keeps the white space that it trims", () => {
  const input = "<p id='p'>\n  one\n  <b>two</b>\n  three\n</p>";
  assertEquals(edited(paragraph, input, (p) => p.after = "3"), input.replace("three", "3"));
});

Deno.test("an attribute that a hook prefers to the element that it writes gives way", () => {
  assertEquals(
    edited(paragraph, "<p id='p' bold='old'>one</p>", (p) => p.bold = "new"),
    "<p id='p'>one<b>new</b></p>",
  );
});

Deno.test("a hook's reference does not get the element of a full form that has moved", () => {
  const badge = x.model("badge", {}, { shared: { id: "id", ref: "ref" } });
  class Box implements x.XmlSerializable {
    inner?: Box;
    badge!: object;

    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      for (const _ of reader.children()) {
        if (reader.is("box")) this.inner = graph.read(box);
        else this.badge = graph.read(badge);
      }
    }

    writeXml(_: x.XmlWriter, graph: x.WriteGraph) {
      if (this.inner) graph.write(box, this.inner);
      graph.write(badge, this.badge);
    }
  }
  const box: x.Model<Box> = x.model("box", Box, {});
  for (const track of [false, true]) {
    const file = x.load(box, '<box><badge id="b" k="1"/></box>', { track });
    file.value.inner = Object.assign(new Box(), { badge: file.value.badge });
    assertEquals(file.save(), '<box><box><badge id="b" k="1"/></box><badge ref="b"/></box>');
  }
});

Deno.test("a link keeps its element when its target only has the ID of a hooked object", () => {
  const club = x.model("club", {
    founder: x.element("person", person),
    fans: x.elements("fan", x.ref(person)),
  });
  const xml = '<club><person id="a" name="Ada" age="1"/><fan k="1">a</fan></club>';
  const file = x.load(club, xml);
  Object.assign(file.value.founder, { id: "a" });
  file.value.fans = [Object.assign(new Person(), { id: "a" })];
  assertEquals(file.save(), xml);
});
