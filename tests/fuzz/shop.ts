// A model with most kinds of field, for the mutants of its own documents to run into.

import * as x from "@graft/xml";

const meta = x.namespace("urn:meta", "m");

class Note implements x.XmlSerializable {
  text = "";
  about?: Item;

  readXml(reader: x.XmlReader, graph: x.ReadGraph): void {
    graph.link(item, reader.attribute("about"), (target) => this.about = target);
    this.text = reader.text();
  }

  writeXml(writer: x.XmlWriter, graph: x.WriteGraph): void {
    if (this.about) writer.attribute("about", graph.idOf(item, this.about));
    writer.text(this.text);
  }
}

class Item {
  id = "";
  count?: number;
  like?: Item;
  name?: string | null;
  kind?: x.QName;
  tags: string[] = [];
  parts: Item[] = [];
  whole?: Item;
  rest?: x.Rest;
}

const item: x.Model<Item> = x.model("item", Item, {
  id: x.attribute("id", x.id()),
  count: x.attribute("count", x.integer()).optional(),
  like: x.attribute("like", x.ref(() => item)).optional(),
  name: x.element("name", x.string()).nullable().optional(),
  kind: x.element(meta("kind"), x.qname()).optional(),
  tags: x.elements("tag", x.string(), { attribute: "v" }),
  parts: x.elements(() => item, { wrapper: "parts" }),
  whole: x.parent(() => item),
  rest: x.rest(),
});

export const shop = x.model("shop", {
  opened: x.attribute("opened", x.isoDate()).optional(),
  items: x.elements(item),
  notes: x.elements(x.model("note", Note)),
  sign: x.element(x.model("sign", { content: x.mixed() })).optional(),
});
