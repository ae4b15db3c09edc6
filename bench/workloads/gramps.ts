// The people and families of the example that comes with Gramps. The rest of the file is passed over.

import * as x from "@graft/xml";
import type { Workload } from "../workload.ts";

const URI = "http://gramps-project.org/xml/1.7.1/";
const gramps = x.namespace(URI);
const handle = x.attribute("handle", x.id());
const hlink = { attribute: "hlink" };

interface Person {
  handle: string;
  gender: string;
  parentIn: Family[];
}

interface Family {
  handle: string;
  father?: Person;
  mother?: Person;
  children: Person[];
}

const person: x.Model<Person> = x.model(gramps("person"), {
  handle,
  gender: x.element("gender", x.string()),
  parentIn: x.elements("parentin", x.ref(() => family), hlink),
});
const family: x.Model<Family> = x.model(gramps("family"), {
  handle,
  father: x.element("father", x.ref(person), hlink).optional(),
  mother: x.element("mother", x.ref(person), hlink).optional(),
  children: x.elements("childref", x.ref(person), hlink),
});
const database = x.model(gramps("database"), {
  people: x.elements(person, { wrapper: "people" }),
  families: x.elements(family, { wrapper: "families" }),
});
type Database = x.Infer<typeof database>;

/** The data with handles for links. */
interface Rows {
  people: { handle: string; gender: string; parentIn: string[] }[];
  families: { handle: string; father?: string; mother?: string; children: string[] }[];
}

function toRows({ people, families }: Database): Rows {
  const handleOf = (target: { handle: string }): string => target.handle;
  return {
    people: people.map(({ handle, gender, parentIn }) => ({
      handle,
      gender,
      parentIn: parentIn.map(handleOf),
    })),
    families: families.map(({ handle, father, mother, children }) => ({
      handle,
      father: father?.handle,
      mother: mother?.handle,
      children: children.map(handleOf),
    })),
  };
}

/** Replaces the handles in place. */
function link(rows: Rows): Database {
  const byHandle = new Map<string | undefined, unknown>();
  for (const row of rows.people) byHandle.set(row.handle, row);
  for (const row of rows.families) byHandle.set(row.handle, row);
  const find = (handle: string | undefined): never => byHandle.get(handle) as never;
  for (const row of rows.people) row.parentIn = row.parentIn.map(find);
  for (const row of rows.families) {
    row.father = find(row.father);
    row.mother = find(row.mother);
    row.children = row.children.map(find);
  }
  return rows as unknown as Database;
}

const LINKS = ["Parentin", "Father", "Mother", "Childref"];
const many = (name: string, type: string): object => ({ name, type, isMany: true });
const others = many("others", "Other");
const moddleHandle = { name: "handle", type: "String", isAttr: true, isId: true };
type ModdleLinks = { hlink: { handle: string } }[] | undefined;

export const workload: Workload<Database> = {
  model: database,
  digest: toRows,
  json: { read: (text) => link(JSON.parse(text)), write: (value) => JSON.stringify(toRows(value)) },
  byHand: (dom) => ({
    read(text) {
      const root = dom.parse(text);
      const target = (node: unknown): string => (node && dom.attribute(node, "hlink")) as string;
      return link({
        people: dom.map(dom.child(root, "people"), "person", (node) => ({
          handle: dom.attribute(node, "handle")!,
          gender: dom.text(dom.child(node, "gender")),
          parentIn: dom.map(node, "parentin", target),
        })),
        families: dom.map(dom.child(root, "families"), "family", (node) => ({
          handle: dom.attribute(node, "handle")!,
          father: target(dom.child(node, "father")),
          mother: target(dom.child(node, "mother")),
          children: dom.map(node, "childref", target),
        })),
      });
    },
    write({ people, families }) {
      const add = (
        parent: unknown,
        name: string,
        attributes: Record<string, string>,
        text?: string,
      ): unknown => {
        const node = dom.create(name, attributes, text);
        dom.append(parent, name, node);
        return node;
      };
      const root = dom.create("database", { xmlns: URI });
      const [peopleNode, familiesNode] = [add(root, "people", {}), add(root, "families", {})];
      for (const { handle, gender, parentIn } of people) {
        const node = add(peopleNode, "person", { handle });
        add(node, "gender", {}, gender);
        for (const target of parentIn) add(node, "parentin", { hlink: target.handle });
      }
      for (const { handle, father, mother, children } of families) {
        const node = add(familiesNode, "family", { handle });
        if (father) add(node, "father", { hlink: father.handle });
        if (mother) add(node, "mother", { hlink: mother.handle });
        for (const child of children) add(node, "childref", { hlink: child.handle });
      }
      return dom.stringify("database", root);
    },
  }),
  moddle: {
    root: "g:Database",
    packages: [{
      prefix: "g",
      uri: URI,
      xml: { tagAlias: "lowerCase" },
      types: [
        { name: "Database", properties: [many("a", "People"), many("b", "Families"), others] },
        { name: "Other", properties: [others, { name: "text", type: "String", isBody: true }] },
        { name: "People", properties: [many("all", "Person")] },
        { name: "Families", properties: [many("all", "Family")] },
        {
          name: "Person",
          properties: [
            moddleHandle,
            { name: "gender", type: "String" },
            many("parentIn", "Parentin"),
            others,
          ],
        },
        {
          name: "Family",
          properties: [
            moddleHandle,
            many("fathers", "Father"),
            many("mothers", "Mother"),
            many("children", "Childref"),
            others,
          ],
        },
        ...LINKS.map((name) => ({
          name,
          properties: [others, { name: "hlink", type: "Element", isAttr: true, isReference: true }],
        })),
      ],
    }],
    reshape({ a, b }: Record<"a" | "b", { all: Record<string, ModdleLinks>[] }[]>) {
      const targets = (links: ModdleLinks): unknown[] => links?.map(({ hlink }) => hlink) ?? [];
      return {
        people: a[0].all.map(({ handle, gender, parentIn }) => ({
          handle,
          gender,
          parentIn: targets(parentIn),
        })),
        families: b[0].all.map(({ handle, fathers, mothers, children }) => ({
          handle,
          father: targets(fathers)[0],
          mother: targets(mothers)[0],
          children: targets(children),
        })),
      } as unknown as Database;
    },
  },
};
