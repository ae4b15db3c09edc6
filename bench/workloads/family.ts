// A family tree: members contain members, point to their parent, and refer across branches.

import * as x from "@graft/xml";
import { randomSource, type Workload } from "../workload.ts";

const URI = "urn:example:family";
const family = x.namespace(URI);

export class Member {
  id = "";
  name = "";
  born = 0;
  reference: Member | undefined = undefined;
  notes: string[] = [];
  children: Member[] = [];
  parent: Member | undefined = undefined;
}

const member: x.Model<Member> = x.model(family("Member"), Member, {
  id: x.attribute("ID", x.id()),
  name: x.attribute("Name", x.string()),
  born: x.attribute("Born", x.integer()),
  reference: x.attribute("ReferenceID", x.ref(() => member)).optional(),
  notes: x.elements("Note", x.string()),
  children: x.elements(() => member),
  parent: x.parent(() => member),
});

class HookedMember extends Member implements x.XmlSerializable {
  readXml(reader: x.XmlReader, graph: x.ReadGraph): void {
    graph.define(this.id = reader.attribute("ID")!);
    graph.link(hookedMember, reader.attribute("ReferenceID"), (target) => this.reference = target);
    this.name = reader.attribute("Name")!;
    this.born = Number(reader.attribute("Born"));
    for (const _ of reader.children()) {
      if (reader.is("Note")) this.notes.push(reader.text());
      else this.children.push(graph.read(hookedMember));
    }
  }

  writeXml(writer: x.XmlWriter, graph: x.WriteGraph): void {
    writer.attribute("ID", graph.idOf(hookedMember, this));
    writer.attribute("Name", this.name).attribute("Born", `${this.born}`);
    if (this.reference) writer.attribute("ReferenceID", graph.idOf(hookedMember, this.reference));
    for (const note of this.notes) writer.element("Note", note);
    for (const child of this.children) graph.write(hookedMember, child);
  }
}

export const hookedMember: x.Model<Member> = x.model(family("Member"), HookedMember, {
  parent: x.parent(() => hookedMember),
});

const GIVEN = ["Agnes", "Béla", "Cora", "Dag", "Mira", "Otto", "Viktor", "Ines"];
const SURNAMES = ["Holm", "Lindqvist", "Novak", "Ferreira", "Okafor"];
const NOTES = [
  "Sailed with Holm & Sons",
  "Kept bees and an orchard",
  "Moved to the coast in spring",
];

/** About 100 bytes a member. Half have a note, and half refer to a member anywhere in the tree. */
export function familyOf(size: number): string {
  const random = randomSource(size);
  const all = Array.from({ length: size }, () => new Member());
  all.forEach((one, i) => {
    one.id = `member-${i}`;
    one.name = `${GIVEN[random(GIVEN.length)]} ${SURNAMES[random(SURNAMES.length)]}`;
    one.born = 1700 + random(300);
    if (random(2)) one.notes.push(NOTES[random(NOTES.length)]);
    if (random(2)) one.reference = all[random(size)];
    if (i > 0) all[random(i)].children.push(one);
  });
  return x.serialize(member, all[0]);
}

interface Plain {
  id: string;
  name: string;
  born: number;
  reference?: string;
  notes: string[];
  children: Plain[];
}

function toPlain({ id, name, born, reference, notes, children }: Member): Plain {
  return { id, name, born, reference: reference?.id, notes, children: children.map(toPlain) };
}

function link(byId: Map<string, Member>, pending: (Member | string)[]): void {
  for (let i = 0; i < pending.length; i += 2) {
    (pending[i] as Member).reference = byId.get(pending[i + 1] as string);
  }
}

function digest({ id, name, born, reference, parent, notes, children }: Member): unknown {
  return [id, name, born, reference?.id, parent?.id, notes, children.map(digest)];
}

/** The data and links without the IDs, which a new graph is given only as it is written. */
export function outlineOf(root: Member): string {
  const all = [root];
  for (const member of all) all.push(...member.children);
  const places = new Map(all.map((member, place) => [member, place]));
  return JSON.stringify(
    all.map((
      { name, born, notes, children, reference },
    ) => [name, born, notes, children.length, reference && places.get(reference)]),
  );
}

export function toIndentedJson(root: Member): string {
  return JSON.stringify(toPlain(root), null, 2);
}

export const workload: Workload<Member> = {
  model: member,
  digest,
  json: {
    read(text) {
      const byId = new Map<string, Member>();
      const pending: (Member | string)[] = [];
      const bind = (plain: Plain, parent: Member | undefined): Member => {
        const one = new Member();
        byId.set(one.id = plain.id, one);
        one.name = plain.name;
        one.born = plain.born;
        one.notes = plain.notes;
        one.parent = parent;
        if (plain.reference !== undefined) pending.push(one, plain.reference);
        one.children = plain.children.map((child) => bind(child, one));
        return one;
      };
      const root = bind(JSON.parse(text), undefined);
      link(byId, pending);
      return root;
    },
    write: (root) => JSON.stringify(toPlain(root)),
  },
  byHand: (dom) => ({
    read(text) {
      const byId = new Map<string, Member>();
      const pending: (Member | string)[] = [];
      const bind = (node: unknown, parent: Member | undefined): Member => {
        const one = new Member();
        byId.set(one.id = dom.attribute(node, "ID")!, one);
        one.name = dom.attribute(node, "Name")!;
        one.born = Number(dom.attribute(node, "Born"));
        one.notes = dom.map(node, "Note", dom.text);
        one.parent = parent;
        const reference = dom.attribute(node, "ReferenceID");
        if (reference !== undefined) pending.push(one, reference);
        one.children = dom.map(node, "Member", (child) => bind(child, one));
        return one;
      };
      const root = bind(dom.parse(text), undefined);
      link(byId, pending);
      return root;
    },
    write(root) {
      const build = (one: Member): unknown => {
        const attributes: Record<string, string> = {
          ID: one.id,
          Name: one.name,
          Born: `${one.born}`,
        };
        if (one.reference) attributes.ReferenceID = one.reference.id;
        if (one === root) attributes.xmlns = URI;
        const node = dom.create("Member", attributes);
        for (const note of one.notes) dom.append(node, "Note", dom.create("Note", {}, note));
        for (const child of one.children) dom.append(node, "Member", build(child));
        return node;
      };
      return dom.stringify("Member", build(root));
    },
  }),
  moddle: {
    root: "f:Member",
    packages: [{
      prefix: "f",
      uri: URI,
      types: [{
        name: "Member",
        properties: [
          { name: "ID", type: "String", isAttr: true, isId: true },
          { name: "Name", type: "String", isAttr: true },
          { name: "Born", type: "Integer", isAttr: true },
          { name: "ReferenceID", type: "Member", isAttr: true, isReference: true },
          { name: "Note", type: "String", isMany: true },
          { name: "children", type: "Member", isMany: true },
        ],
      }],
    }],
    reshape: function reshape(node: ModdleMember): Member {
      const { ID, Name, Born, ReferenceID, Note = [], children = [], $parent } = node;
      const [reference, parent] = [ReferenceID, $parent].map((other) => other && { id: other.ID });
      return {
        id: ID,
        name: Name,
        born: Born,
        reference,
        parent,
        notes: Note,
        children: children.map(reshape),
      } as Member;
    },
  },
};

interface ModdleMember {
  ID: string;
  Name: string;
  Born: number;
  ReferenceID?: ModdleMember;
  Note?: string[];
  children?: ModdleMember[];
  $parent?: ModdleMember;
}
