// Writes a family tree, reads it back, and prints it with its links.

import * as x from "@graft/xml";

export class Member {
  id?: string;
  name = "";
  notes: string[] = [];
  parent?: Member;
  reference?: Member;
  children: Member[] = [];
}

export const member: x.Model<Member> = x.model("Member", Member, {
  id: x.attribute("ID", x.id()).optional(),
  name: x.attribute("Name", x.string()),
  reference: x.attribute("ReferenceID", x.ref(() => member)).optional(),
  notes: x.elements("Note", x.string(), { wrapper: "Notes", attribute: "Text" }),
  children: x.elements("Member", () => member, { wrapper: "FamilyTree" }),
  parent: x.parent(() => member),
});

export default member;

/** Three generations below Agnes, with references across the branches. No one has an ID yet. */
export function sampleFamily(): Member {
  const born = (name: string, ...children: Member[]): Member =>
    Object.assign(new Member(), { name, children });
  const otto = born("Otto");
  const mira = born("Mira", otto);
  const [bela, cora, dag] = [born("Béla"), born("Cora", mira), born("Dag")];
  bela.reference = mira;
  dag.reference = bela;
  otto.reference = cora;
  dag.notes = ["Sailed with Holm & Sons", 'Called "the quiet one"'];
  return born("Agnes", bela, cora, dag);
}

/** A line for each member, with its links. */
export function outline(
  { name, parent, reference, notes, children }: Member,
  indent = "",
): string[] {
  const facts = [
    ...parent ? [`child of ${parent.name}`] : [],
    ...reference ? [`refers to ${reference.name}`] : [],
    ...notes.map((note) => `note: ${note}`),
  ];
  return [
    indent + name + (facts.length > 0 ? ` (${facts.join("; ")})` : ""),
    ...children.flatMap((child) => outline(child, `${indent}  `)),
  ];
}

if (import.meta.main) {
  const xml = x.serialize(member, sampleFamily(), { indent: 2 });
  console.log(`${xml}\n\n${outline(x.deserialize(member, xml)).join("\n")}`);
}
