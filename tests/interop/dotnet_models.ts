// Models for the documents that the .NET serializers wrote, named as the C# classes are.

import * as x from "@graft/xml";
import { Member } from "../../examples/family.ts";

const xsi = x.namespace("http://www.w3.org/2001/XMLSchema-instance");
const NO_GUID = "00000000-0000-0000-0000-000000000000";

// family.xml, declared

const member: x.Model<Member> = x.model("Member", Member, {
  id: x.attribute("ID", x.id()),
  name: x.attribute("Name", x.string()),
  reference: x.attribute("ReferenceID", x.ref(() => member, { none: NO_GUID })),
  notes: x.elements("Note", x.string(), { wrapper: "Notes", attribute: "Text" }),
  children: x.elements(() => member, { wrapper: "FamilyTree" }),
  parent: x.parent(() => member),
});

export const declaredFamily = x.model("FamilyTreeFile", {
  members: x.elements(member, { wrapper: "FamilyTree" }),
});

// family.xml, hooked

class FamilyTree extends Array<HookedMember> implements x.XmlSerializable {
  readXml(reader: x.XmlReader, graph: x.ReadGraph) {
    for (const _ of reader.children("Member")) this.push(graph.read(hookedMember));
  }

  writeXml(_writer: x.XmlWriter, graph: x.WriteGraph) {
    for (const child of this) graph.write(hookedMember, child);
  }
}

export class HookedMember extends Member implements x.XmlSerializable {
  declare parent?: HookedMember;
  declare reference?: HookedMember;
  override children: FamilyTree = new FamilyTree();

  readXml(reader: x.XmlReader, graph: x.ReadGraph) {
    graph.define(this.id = reader.attribute("ID"));
    this.name = reader.attribute("Name") ?? "";
    const target = reader.attribute("ReferenceID");
    if (target !== NO_GUID) graph.link(hookedMember, target, (found) => this.reference = found);
    for (const _ of reader.children()) {
      if (reader.is("FamilyTree")) this.children = graph.read(familyTree);
      else this.notes = Array.from(reader.children("Note"), (note) => note.attribute("Text")!);
    }
  }

  writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
    writer.attribute("ID", graph.idOf(hookedMember, this)).attribute("Name", this.name);
    if (this.reference) writer.attribute("ReferenceID", graph.idOf(hookedMember, this.reference));
    if (this.notes.length > 0) {
      writer.start("Notes");
      for (const note of this.notes) writer.start("Note").attribute("Text", note).end();
      writer.end();
    }
    graph.write(familyTree, this.children);
  }
}

const familyTree: x.Model<FamilyTree> = x.model("FamilyTree", FamilyTree);
const hookedMember: x.Model<HookedMember> = x.model("Member", HookedMember, {
  parent: x.parent(() => hookedMember),
});

export const hookedFamily = x.model("FamilyTreeFile", { members: x.element(familyTree) });

// accounts.xml

interface Role {
  id: number;
  name: string;
  description: string;
  users: x.Infer<typeof user>[];
}

const user: x.Model<
  { id: number; name: string; activated: boolean; role: Role; registered: string; chat: string }
> = x.model("User", {
  id: x.element("Id", x.id(x.integer())),
  name: x.element("FirstName", x.string()),
  activated: x.element("Activated", x.boolean()),
  role: x.element("RoleId", x.ref(() => role)),
  registered: x.element("RegistrationDate", x.isoDateTime()),
  chat: x.element(x.namespace("urn:example:chat", "chat")("ChatId"), x.string()),
});

const role: x.Model<Role> = x.model("Role", {
  id: x.attribute("Id", x.id(x.integer())),
  name: x.element("RoleName", x.string()),
  description: x.element("Description", x.string(), { cdata: true }),
  users: x.elements(user, { wrapper: "Users" }),
});

export const accounts = x.model("Account", { roles: x.elements(role, { wrapper: "Roles" }) });

// window.xml

export const window = x.model(x.namespace("urn:example:layout", "sl")("Window"), {
  schemaLocation: x.attribute(xsi("schemaLocation"), x.string()),
  title: x.element(x.namespace("")("Title"), x.string()),
  identifier: x.element(x.model(x.namespace("urn:example:header", "sh")("Identifier"), {
    authority: x.attribute("Authority", x.string()),
    value: x.text(x.string()),
  })),
});

// envelope.xml

const soap = x.namespace("http://schemas.xmlsoap.org/soap/envelope/", "soapenv");
const tickets = x.namespace("urn:example:tickets", "t");

abstract class Operation {
  type?: string;
}
export class Lookup extends Operation {
  ticketNumber = "";
}
export class Cancel extends Operation {
  reason: string | null = "not read";
  refund: number | null = -1;
}

const operation = x.model(tickets("Operation"), Operation, {
  type: x.attribute("type", x.string()).optional(),
}, { abstract: true });

x.model(tickets("Lookup"), Lookup, {
  ticketNumber: x.element("TicketNumber", x.string()),
}, { extends: operation });

x.model(tickets("Cancel"), Cancel, {
  reason: x.element("Reason", x.string()).nullable(),
  refund: x.element("Refund", x.integer()).nullable(),
}, { extends: operation });

export const envelope = x.model(soap("Envelope"), {
  header: x.element("Header", x.string()),
  body: x.elements(tickets("op"), operation, { wrapper: "Body" }),
});

// values.xml

export const values = x.model("Values", {
  lines: x.attribute("Lines", x.string()),
  long: x.element("Long", x.bigint()),
  decimal: x.element("Decimal", x.decimal()),
  doubles: x.elements("Double", x.number()),
  utc: x.element("Utc", x.isoDateTime()),
  zoneless: x.element("Zoneless", x.isoDateTime()),
  date: x.element("Date", x.isoDate()),
  bytes: x.element("Bytes", x.base64()),
  access: x.element("Access", x.list(x.enumeration(["Read", "Write", "Share"]))),
  empty: x.element("Empty", x.string()).optional(),
  missing: x.element("Missing", x.string()).optional(),
  padded: x.element("Padded", x.string()),
  code: x.element("Code", x.string()),
});

// shared-objects.xml

export interface Person {
  children: Person[];
  name: string;
  spouse: Person | null;
}

const z = x.namespace("http://schemas.microsoft.com/2003/10/Serialization/", "z");

export const person: x.Model<Person> = x.model(x.namespace("urn:example:kin")("Person"), {
  children: x.elements(() => person, { wrapper: "Children", keepEmpty: true }),
  name: x.element("Name", x.string()),
  spouse: x.element("Spouse", () => person).nullable(),
}, { shared: { id: z("Id"), ref: z("Ref") } });
