// The models and values of the documents in `documents/`. Add to them, and never change them.

import * as x from "@graft/xml";

class Member {
  id?: string;
  name = "";
  notes: string[] = [];
  parent?: Member;
  reference?: Member;
  children: Member[] = [];
}
const member: x.Model<Member> = x.model("Member", Member, {
  id: x.attribute("ID", x.id()).optional(),
  name: x.attribute("Name", x.string()),
  reference: x.attribute("ReferenceID", x.ref(() => member)).optional(),
  notes: x.elements("Note", x.string(), { wrapper: "Notes", attribute: "Text" }),
  children: x.elements("Member", () => member, { wrapper: "FamilyTree" }),
  parent: x.parent(() => member),
});

class Hooked extends Member {
  readXml(reader: x.XmlReader, graph: x.ReadGraph) {
    graph.define(this.id = reader.attribute("ID"));
    graph.link(hooked, reader.attribute("To"), (target) => this.reference = target);
    for (const _ of reader.children()) {
      if (reader.is("Name")) this.name = reader.text();
      else if (reader.is("Note")) this.notes.push(reader.text());
      else this.children.push(graph.read(hooked));
    }
  }
  writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
    writer.attribute("ID", graph.idOf(hooked, this));
    writer.attribute("To", this.reference && graph.idOf(hooked, this.reference));
    writer.element("Name", this.name);
    for (const note of this.notes) writer.start("Note").cdata(note).end();
    for (const child of this.children) graph.write(hooked, child);
  }
}
const hooked: x.Model<Member> = x.model("Member", Hooked, { parent: x.parent(() => hooked) });

function family(Class: typeof Member): Member {
  const [agnes, bela, cora, mira] = ["Agnes", "Béla", "Cora", "Mira"].map((name, i) =>
    Object.assign(new Class(), { id: `id${i + 1}`, name })
  );
  for (const [parent, child] of [[agnes, bela], [agnes, cora], [cora, mira]]) {
    (child.parent = parent).children.push(child);
  }
  bela.reference = mira;
  mira.reference = agnes;
  cora.notes = ['R&D <"one">\t]]>\r\n😀'];
  return agnes;
}

const shop = x.namespace("urn:example:shop");
const tax = x.namespace("urn:example:tax", "t");
const item = x.model(shop("Item"), {
  kind: x.constant("item"),
  key: x.attribute("key", x.id(x.integer())),
});
const gift = x.model(tax("Gift"), {
  kind: x.constant("gift"),
  rate: x.attribute(tax("rate"), x.decimal()),
}, { extends: item });
const order = x.model(shop("Order"), {
  state: x.attribute("state", x.enumeration(["new", "paid"])),
  flags: x.attribute("flags", x.list(x.boolean())),
  picks: x.attribute("picks", x.list(x.ref(item, { prefix: "#" }))),
  spare: x.attribute("spare", x.ref(item, { none: "0" })),
  items: x.elements("Line", x.oneOf(item, gift), { wrapper: "Lines" }),
  numbers: x.elements("N", x.number()).nullable(),
  serial: x.element("Serial", x.bigint()),
  at: x.element("At", x.dateTime()),
  day: x.element("Day", x.isoDate()),
  local: x.element(x.namespace("")("Local"), x.isoDateTime()),
  bytes: x.element("Bytes", x.base64()),
  type: x.element("Type", x.qname()),
  remark: x.element(
    x.model(shop("Remark"), { parts: x.mixed(x.model(shop("b"), { text: x.text(x.string()) })) }),
  ),
  rest: x.rest(),
});

function anOrder(): x.Infer<typeof order> {
  const items = [{ kind: "item", key: 1 }, { kind: "gift", key: 2, rate: "0.10" }] as const;
  return {
    state: "paid",
    flags: [true, false],
    picks: [items[1], items[0]] as never,
    items: [...items],
    numbers: [0.1, 1e21, -Infinity, NaN, null],
    serial: 9007199254740993n,
    at: new Date("2024-02-29T23:59:59.123Z"),
    day: "1815-12-10",
    local: "2031-03-09T02:30:00",
    bytes: Uint8Array.of(0, 1, 254, 255),
    type: tax("Gift"),
    remark: { parts: ["un", { text: "do" }, "ne "] },
    rest: { attributes: { extra: "kept" }, children: [{ type: "comment", text: " kept " }] },
  };
}

type Person = { name: string; spouse?: Person };
const person: x.Model<Person> = x.model("Person", {
  name: x.element("Name", x.string()),
  spouse: x.element("Spouse", () => person).optional(),
}, { shared: { id: "Id", ref: "Ref" } });

function couple(): Person {
  const agnes: Person = { name: "Agnes" };
  agnes.spouse = { name: "Viktor", spouse: agnes };
  return agnes;
}

export const SAMPLES: Record<string, [model: x.Model<unknown>, value: unknown]> = {
  "family.xml": [member, family(Member)],
  "hooked.xml": [hooked, family(Hooked)],
  "order.xml": [order, anOrder()],
  "shared.xml": [person, couple()],
};
