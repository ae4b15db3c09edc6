// Every link of a Gramps file, and little else. What the model leaves out stays in the file.

import * as x from "@graft/xml";

/** An event, a place, a note or any other object that has a handle. */
export interface Entry {
  handle: string;
}

/** A link with content of its own, such as `<childref hlink="..." mrel="Adopted"/>`. */
export class Link<T> {
  to!: T;
  attributes: object[] = [];
  notes: Entry[] = [];
  citations: Entry[] = [];
}

export interface Person extends Entry {
  id?: string;
  names: { alt?: string }[];
  events: Link<Entry>[];
  media: Link<Entry>[];
  childOf: Family[];
  parentIn: Family[];
  associates: Link<Person>[];
  notes: Entry[];
  citations: Entry[];
  tags: Entry[];
}

export interface Family extends Entry {
  father?: Person;
  mother?: Person;
  children: Link<Person>[];
}

const gramps = x.namespace("http://gramps-project.org/xml/1.7.1/");
const hlink = { attribute: "hlink" };
const handle = x.attribute("handle", x.id());

const tag = x.model(gramps("tag"), { handle });
const tags = x.elements("tagref", x.ref(tag), hlink);
const note = x.model(gramps("note"), { handle, tags });
const notes = x.elements("noteref", x.ref(note), hlink);
const citations = x.elements("citationref", x.ref((): x.Model<Entry> => citation), hlink);

/** The elements that only notes and citations are attached to. */
const cited = (name: string) => x.elements(x.model(gramps(name), { notes, citations }));
const attributes = cited("attribute");

/** A link as an object of its own, so that it can have notes, and can move with all that it has. */
function links<T extends Entry>(name: string, target: x.ModelRef<T>): x.ListField<Link<T>> {
  const to = x.attribute("hlink", x.ref(target));
  return x.elements(x.model(gramps(name), Link<T>, { to, attributes, notes, citations }));
}

const media = links("objref", (): x.Model<Entry> => mediaObject);
const events = links("eventref", (): x.Model<Entry> => event);
const place = x.element("place", x.ref((): x.Model<Entry> => placeObject), hlink).optional();
const ordinances = x.elements(x.model(gramps("lds_ord"), {
  place,
  sealedTo: x.element("sealed_to", x.ref((): x.Model<Family> => family), hlink).optional(),
  notes,
  citations,
}));

const mediaObject = x.model(gramps("object"), { handle, attributes, notes, citations, tags });
const repository = x.model(gramps("repository"), {
  handle,
  addresses: cited("address"),
  notes,
  tags,
});
const source = x.model(gramps("source"), {
  handle,
  notes,
  media,
  repositories: links("reporef", repository),
  tags,
});
const citation = x.model(gramps("citation"), {
  handle,
  notes,
  media,
  source: x.element("sourceref", x.ref(source), hlink),
  tags,
});
const placeObject = x.model(gramps("placeobj"), {
  handle,
  within: links("placeref", (): x.Model<Entry> => placeObject),
  media,
  notes,
  citations,
  tags,
});
const event = x.model(gramps("event"), {
  handle,
  place,
  attributes,
  notes,
  citations,
  media,
  tags,
});

const person: x.Model<Person> = x.model(gramps("person"), {
  handle,
  id: x.attribute("id", x.string()).optional(),
  names: x.elements(
    x.model(gramps("name"), { alt: x.attribute("alt", x.string()).optional(), notes, citations }),
  ),
  events,
  ordinances,
  media,
  addresses: cited("address"),
  attributes,
  childOf: x.elements("childof", x.ref(() => family), hlink),
  parentIn: x.elements("parentin", x.ref(() => family), hlink),
  associates: links("personref", () => person),
  notes,
  citations,
  tags,
});

const family: x.Model<Family> = x.model(gramps("family"), {
  handle,
  father: x.element("father", x.ref(person), hlink).optional(),
  mother: x.element("mother", x.ref(person), hlink).optional(),
  events,
  ordinances,
  media,
  children: links("childref", person),
  attributes,
  notes,
  citations,
  tags,
});

const anything = x.oneOf(
  person,
  family,
  event,
  citation,
  source,
  placeObject,
  mediaObject,
  repository,
  note,
);

export const database = x.model(gramps("database"), {
  tags: x.elements(tag, { wrapper: "tags" }),
  events: x.elements(event, { wrapper: "events" }),
  people: x.element(x.model(gramps("people"), {
    home: x.attribute("home", x.ref(person)).optional(),
    all: x.elements(person),
  })),
  families: x.elements(family, { wrapper: "families" }),
  citations: x.elements(citation, { wrapper: "citations" }),
  sources: x.elements(source, { wrapper: "sources" }),
  places: x.elements(placeObject, { wrapper: "places" }),
  media: x.elements(mediaObject, { wrapper: "objects" }),
  repositories: x.elements(repository, { wrapper: "repositories" }),
  notes: x.elements(note, { wrapper: "notes" }),
  bookmarks: x.elements("bookmark", x.ref(anything), { ...hlink, wrapper: "bookmarks" }),
});

export type Database = x.Infer<typeof database>;
