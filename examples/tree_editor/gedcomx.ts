// The people of a GEDCOM X file, and the relationships between them.

import * as x from "@graft/xml";

const gedcomx = x.namespace("http://gedcomx.org/v1/");

export const person = x.model(gedcomx("person"), { id: x.attribute("id", x.id()) });

const party = x.model(gedcomx("party"), {
  resource: x.attribute("resource", x.ref(person, { prefix: "#", orText: true })),
});

const relationship = x.model(gedcomx("relationship"), {
  id: x.attribute("id", x.id()).optional(),
  person1: x.element("person1", party),
  person2: x.element("person2", party),
});

export const document = x.model(gedcomx("gedcomx"), {
  people: x.elements(person),
  relationships: x.elements(relationship),
});
