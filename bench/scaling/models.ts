import * as x from "@graft/xml";

export interface Item {
  id?: string;
  to?: Item;
  all?: Item[];
  n?: number;
  value?: string;
  text?: string;
  items: Item[];
  from: Item[];
}

export const item: x.Model<Item> = x.model("e", {
  id: x.attribute("id", x.id()).optional(),
  to: x.attribute("to", x.ref(() => item)).optional(),
  all: x.attribute("all", x.list(x.ref(() => item))).optional(),
  n: x.attribute("n", x.integer()).optional(),
  value: x.attribute("v", x.string()).optional(),
  text: x.element("t", x.string()).optional(),
  items: x.elements(() => item),
  from: x.inverse(() => item, "to"),
});

export const kept: x.Model<unknown> = x.model("e", { rest: x.rest() });

interface Section {
  sections: Section[];
  leaves: { doc?: unknown }[];
}

const leaf = x.model("o", { doc: x.parent((): x.Model<unknown> => doc) });
const section: x.Model<Section> = x.model("e", {
  sections: x.elements(() => section),
  leaves: x.elements(leaf),
});
export const doc: x.Model<unknown> = x.model("doc", { sections: x.elements(section) });

class Hooked implements x.XmlSerializable {
  readonly items: Hooked[] = [];

  readXml(reader: x.XmlReader, graph: x.ReadGraph): void {
    for (const _ of reader.children("e")) this.items.push(graph.read(hooked));
  }

  writeXml(): void {}
}

export const hooked: x.Model<Hooked> = x.model("e", Hooked);
