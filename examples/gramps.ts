// Reads a Gramps family tree into linked people, families, events and places.
//
//   deno run --allow-read examples/gramps.ts FILE [PERSON_ID]

import * as x from "@graft/xml";

export interface Place {
  handle: string;
  names: string[];
  /** The places that this one lies in. */
  within: Place[];
}

export interface LifeEvent {
  handle: string;
  type?: string;
  date?: string;
  place?: Place;
}

export interface Person {
  handle: string;
  id?: string;
  gender: string;
  names: { first?: string; surnames: string[] }[];
  events: LifeEvent[];
  childOf: Family[];
  parentIn: Family[];
}

export interface Family {
  handle: string;
  father?: Person;
  mother?: Person;
  events: LifeEvent[];
  children: Person[];
}

export interface Database {
  events: LifeEvent[];
  people: { home?: Person; all: Person[] };
  families: Family[];
  places: Place[];
}

const gramps = x.namespace("http://gramps-project.org/xml/1.7.1/");
const handle = x.attribute("handle", x.id());
/** Gramps writes every link as `<father hlink="..."/>`. */
const hlink = { attribute: "hlink" };

const place: x.Model<Place> = x.model(gramps("placeobj"), {
  handle,
  names: x.elements("pname", x.string(), { attribute: "value" }),
  within: x.elements("placeref", x.ref(() => place), hlink),
});

const event: x.Model<LifeEvent> = x.model(gramps("event"), {
  handle,
  type: x.element("type", x.string()).optional(),
  date: x.element("dateval", x.string(), { attribute: "val" }).optional(),
  place: x.element("place", x.ref(place), hlink).optional(),
});

const name = x.model(gramps("name"), {
  first: x.element("first", x.string()).optional(),
  surnames: x.elements("surname", x.string()),
});

const person: x.Model<Person> = x.model(gramps("person"), {
  handle,
  id: x.attribute("id", x.string()).optional(),
  gender: x.element("gender", x.string()),
  names: x.elements(name),
  events: x.elements("eventref", x.ref(event), hlink),
  childOf: x.elements("childof", x.ref(() => family), hlink),
  parentIn: x.elements("parentin", x.ref(() => family), hlink),
});

const family: x.Model<Family> = x.model(gramps("family"), {
  handle,
  father: x.element("father", x.ref(person), hlink).optional(),
  mother: x.element("mother", x.ref(person), hlink).optional(),
  events: x.elements("eventref", x.ref(event), hlink),
  children: x.elements("childref", x.ref(person), hlink),
});

const people = x.model(gramps("people"), {
  home: x.attribute("home", x.ref(person)).optional(),
  all: x.elements(person),
});

export const database: x.Model<Database> = x.model(gramps("database"), {
  events: x.elements(event, { wrapper: "events" }),
  people: x.element(people).default({ all: [] }),
  families: x.elements(family, { wrapper: "families" }),
  places: x.elements(place, { wrapper: "places" }),
});

export default database;

function describe({ names: [name], events }: Person): string {
  const birth = events.find(({ type }) => type === "Birth");
  const born = [birth?.date, birth?.place?.names[0]].filter(Boolean).join(", ");
  const fullName = [name?.first, ...name?.surnames ?? []].filter(Boolean).join(" ") || "Unknown";
  return born ? `${fullName} (born ${born})` : fullName;
}

/** A person's pedigree, one line each. The ancestors of one who occurs twice are listed once. */
export function ancestors(person: Person, indent = "", seen: Set<Person> = new Set()): string[] {
  const family = seen.has(person) ? undefined : person.childOf[0];
  seen.add(person);
  return [
    indent + describe(person),
    ...[family?.father, family?.mother].flatMap((parent) =>
      parent ? ancestors(parent, `${indent}  `, seen) : []
    ),
  ];
}

if (import.meta.main) {
  const [path, id] = Deno.args;
  if (path === undefined) {
    console.error("Usage: deno run --allow-read examples/gramps.ts FILE [PERSON_ID]");
    Deno.exit(2);
  }
  // Gramps saves with gzip, which the asynchronous call unpacks.
  const file = await Deno.open(path);
  const { people, families, events, places } = await x.deserializeAsync(database, file.readable);
  console.log(
    `${people.all.length} people, ${families.length} families, ${events.length} events, ` +
      `${places.length} places`,
  );
  const start = id ? people.all.find((one) => one.id === id) : people.home ?? people.all[0];
  if (start === undefined) {
    console.error(id ? `No person has the ID ${id}` : "The tree has no people");
    Deno.exit(1);
  }
  console.log(ancestors(start).join("\n").replace(/[^\P{Cc}\n]/gu, "\uFFFD"));
}
