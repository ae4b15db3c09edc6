import { assertEquals, assertInstanceOf, assertStrictEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { assertRefuses, assertRewrites, checkRead, lineOf } from "../../ways_in.ts";

/** A model whose hook is the function given, and keeps what that returns. */
function hooked(read: (reader: x.XmlReader, graph: x.ReadGraph) => unknown, name: x.Name = "h") {
  class Hooked {
    seen: unknown;
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      this.seen = read(reader, graph);
    }
    writeXml() {}
  }
  return x.model(name, Hooked);
}

const APPETITES: Record<string, (reader: x.XmlReader) => unknown> = {
  "nothing": () => {},
  "one node": (reader) => reader.next(),
  "two nodes": (reader) => reader.next() && reader.next(),
  "the first child": (reader) => {
    for (const _ of reader.children()) break;
  },
  "every child": (reader) => [...reader.children()],
  "every child to its end": (reader) => {
    for (const _ of reader.children()) while (reader.next());
  },
  "its text": (reader) => reader.text(),
  "by skipping": (reader) => reader.skip(),
  "until next is false": (reader) => {
    while (reader.next());
  },
  "on and on": (reader) => {
    for (let i = 0; i < 50; i++) {
      [reader.next(), reader.skip(), reader.text(), ...reader.children()];
    }
  },
  "with an abandoned iterator": (reader) => reader.children().next(),
};

for (const [appetite, read] of Object.entries(APPETITES)) {
  Deno.test(`siblings are read correctly after a hook that reads ${appetite}`, async () => {
    const h = hooked((reader) => {
      const key = reader.attribute("k");
      read(reader);
      return key;
    });
    const r = x.model("r", { h: x.elements(h), n: x.element("n", x.integer()) });
    const shapes = [
      "<h k/>",
      "<h k></h>",
      "<h k>t</h>",
      "<h k><a/><b/></h>",
      "<h k><h><h/></h><n>0</n></h>",
    ];
    const check = ({ h, n }: x.Infer<typeof r>) =>
      assertEquals([h.map(({ seen }) => seen), n], [["1", "2", "3"], 7]);
    for (const shape of shapes) {
      for (let place = 0; place < 4; place++) {
        const children = [1, 2, 3].map((k) => shape.replace("k", `k="${k}"`)).toSpliced(
          place,
          0,
          "<n>7</n>",
        );
        const xml = `<r>${children.join("")}</r>`;
        check(x.deserialize(r, xml));
        check(x.deserialize(r, xml.replaceAll("><", ">\n  <")));
        if (place === 2) await checkRead(r, xml, check);
      }
    }
  });
}

Deno.test("a hook sees the same nodes in <a/> and <a></a>, and stops on its own end tag", async () => {
  const h = hooked((reader) => {
    const seen = [];
    do seen.push(`${reader.kind} ${reader.localName} ${reader.depth}`); while (reader.next());
    return [...seen, `${reader.kind} ${reader.attribute("k")}`];
  });
  for (const a of ["<a/>", "<a></a>"]) {
    await checkRead(
      h,
      `<h k="1">${a}</h>`,
      ({ seen }) => assertEquals(seen, ["start h 0", "start a 1", "end a 1", "end 1"]),
    );
  }
});

Deno.test("children stops once on each child with the name, in the model's namespace", async () => {
  const h = hooked(
    (reader) => Array.from(reader.children("c"), () => reader.text()),
    x.namespace("urn:h")("h"),
  );
  const xml = '<h xmlns="urn:h"><c>1<c>2</c></c><d><c>no</c></d><c xmlns="">no</c><c/></h>';
  await checkRead(h, xml, ({ seen }) => assertEquals(seen, ["12", ""]));
});

Deno.test("hooked objects refer to each other", async () => {
  class Linked {
    to?: Linked;
    readXml(reader: x.XmlReader, graph: x.ReadGraph) {
      graph.define(reader.attribute("id"));
      graph.link(linked, reader.attribute("to"), (target) => this.to = target);
    }
    writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
      writer.attribute("id", graph.idOf(linked, this));
      writer.attribute("to", this.to && graph.idOf(linked, this.to));
    }
  }
  const linked: x.Model<Linked> = x.model("h", Linked);
  const r = x.model("r", {
    first: x.attribute("first", x.ref(linked)).optional(),
    all: x.elements(linked),
  });
  const xml = '<r first="b"><h id="a" to="b"/><h id="b" to="a"/></r>';
  await checkRead(r, xml, ({ first, all: [a, b] }) => {
    assertStrictEquals(a.to, b);
    assertStrictEquals(b.to, a);
    assertStrictEquals(first, b);
  });
  await assertRewrites(r, xml);
  await assertRefuses(r, '<r><h id="a" to="z"/><h id="a"/><h/></r>', [
    'dangling-reference /r/h/@to 1:14 Cannot resolve reference "z": no h has this ID',
    'duplicate-id /r/h[2]/@id 1:25 Cannot use the ID "a" again: the h at line 1, column 7 has it',
  ]);
});

class Person {
  brood = new Brood();
  parent?: Person;
}
class Pet {
  owner?: Person;
  hadOwner = false;
  readXml() {
    this.hadOwner = this.owner !== undefined;
  }
  writeXml() {}
}
class Brood {
  items: (Person | Pet)[] = [];
  readXml(reader: x.XmlReader, graph: x.ReadGraph) {
    for (const _ of reader.children()) this.items.push(graph.read(dependant));
  }
  writeXml(_: x.XmlWriter, graph: x.WriteGraph) {
    for (const item of this.items) graph.write(dependant, item);
  }
}
const person: x.Model<Person> = x.model("person", Person, {
  brood: x.element(x.model("brood", Brood)),
  parent: x.parent(() => person),
});
const dependant = x.oneOf(person, x.model("pet", Pet, { owner: x.parent(person) }));

Deno.test("a hooked collection holds several classes, whose parent is the member around it", async () => {
  const xml = "<person><brood><pet/><person><brood><pet/></brood></person></brood></person>";
  await checkRead(person, xml, (root) => {
    const [pet, child] = root.brood.items as [Pet, Person];
    assertInstanceOf(pet, Pet);
    assertEquals(pet.hadOwner, true);
    assertStrictEquals(pet.owner, root);
    assertStrictEquals(child.parent, root);
    assertStrictEquals((child.brood.items[0] as Pet).owner, child);
  });
  await assertRewrites(person, xml);
  await assertRefuses(person, "<person><brood><car/></brood></person>", [
    'unexpected-element /person/brood/car 1:16 Expected the element "person" or "pet", but found "car"',
  ]);
});

Deno.test("what a hook throws comes out located, with the original as its cause", () => {
  const cause = new Error("no good");
  const inner = hooked(() => {
    throw cause;
  }, "in");
  const outer = hooked((reader, graph) => Array.from(reader.children(), () => graph.read(inner)));
  const error = assertThrows(() => x.deserialize(outer, "<h>\n <in/></h>"), x.XmlError);
  assertEquals(error.issues.map(lineOf), ["hook /h/in 2:2 Hooked.readXml failed: no good"]);
  assertStrictEquals(error.cause, cause);
});

Deno.test("a hook cannot swallow an error in the document", async () => {
  const h = hooked((reader) => assertThrows(() => reader.skip()));
  await assertRefuses(h, "<h><a></b></h>", [
    'malformed /h/a 1:7 Expected the end tag of "a", not of "b"',
  ]);
});

Deno.test("mistakes in a hook are named", async () => {
  const leaf = x.model("a", {});
  const failed = (reason: string) => [`hook /h 1:1 Hooked.readXml failed: ${reason}`];
  await assertRefuses(
    hooked((reader, graph) => (reader.skip(), graph.read(leaf))),
    "<h/>",
    failed("graph.read needs the reader on a start tag"),
  );
  await assertRefuses(
    hooked((reader) => reader.attribute("xml:lang")),
    "<h/>",
    failed(
      'Cannot use "xml:lang" as an XML name: for a prefixed name, call namespace(uri, prefix)(localName)',
    ),
  );
  class Eager {
    readXml() {
      return Promise.reject(new Error("late"));
    }
    writeXml() {}
  }
  await assertRefuses(x.model("h", Eager), "<h/>", [
    "hook /h 1:1 Eager.readXml failed: a hook cannot be async",
  ]);
});

Deno.test("a link's callback that throws is located", async () => {
  const h: x.Model<unknown> = hooked((reader, graph) => {
    graph.define(reader.attribute("id"));
    graph.link(h, "a", () => {
      throw new Error("taken");
    });
  });
  await assertRefuses(h, '<h id="a"/>', ['hook /h/@id 1:4 Cannot link "a": taken']);
});
