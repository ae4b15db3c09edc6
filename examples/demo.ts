// The whole story: build a family, write it, read it by a declared and by a hooked model, edit it,
// and show what changed.

import * as x from "@graft/xml";
import { Member, member, outline, sampleFamily } from "./family.ts";

/** The same XML as `member` gives, from a class that reads and writes it by hand. */
export class HookedMember extends Member {
  readXml(reader: x.XmlReader, graph: x.ReadGraph): void {
    graph.define(this.id = reader.attribute("ID"));
    this.name = reader.attribute("Name") ?? "";
    graph.link(hookedMember, reader.attribute("ReferenceID"), (target) => this.reference = target);
    for (const _ of reader.children()) {
      const isNotes = reader.is("Notes");
      for (const _ of reader.children()) {
        if (isNotes) this.notes.push(reader.attribute("Text") ?? "");
        else this.children.push(graph.read(hookedMember));
      }
    }
  }

  writeXml(writer: x.XmlWriter, graph: x.WriteGraph): void {
    writer.attribute("ID", graph.idOf(hookedMember, this));
    writer.attribute("Name", this.name);
    writer.attribute("ReferenceID", this.reference && graph.idOf(hookedMember, this.reference));
    if (this.notes.length > 0) {
      writer.start("Notes");
      for (const note of this.notes) writer.start("Note").attribute("Text", note).end();
      writer.end();
    }
    if (this.children.length > 0) {
      writer.start("FamilyTree");
      for (const child of this.children) graph.write(hookedMember, child);
      writer.end();
    }
  }
}

export const hookedMember: x.Model<Member> = x.model("Member", HookedMember, {
  parent: x.parent(() => hookedMember),
});

function show(title: string, lines: string[]): void {
  console.log(`# ${title}\n\n${lines.join("\n")}\n`);
}

if (import.meta.main) {
  const xml = x.serialize(member, sampleFamily(), { indent: 2 });
  show("A new family is written, and each member gets an ID", [xml]);
  show("A declared model reads it back, with every link", outline(x.deserialize(member, xml)));

  const hooked = x.deserialize(hookedMember, xml);
  const isSame = x.serialize(hookedMember, hooked, { indent: 2 }) === xml;
  show("So does a class with readXml and writeXml", [
    ...outline(hooked),
    `It writes the same XML: ${isSame}`,
  ]);

  const before = xml.replace('Name="Cora">', "Name='Cora' Born='1934'> <!-- added by hand -->");
  const file = x.load(member, before);
  file.get(member, "id3")!.name = "Cora Holm";
  const [old, saved] = [before.split("\n"), file.save().split("\n")];
  show(
    "Someone edits the file by hand. We load it, rename Cora, and save it",
    saved.flatMap((line, i) => line === old[i] ? [] : [`-${old[i]}`, `+${line}`]),
  );
}
