// The JSON Schema of untyped nodes, and of what `rest()` keeps.

import type { Definitions } from "./definitions.ts";
import { anyOf, arrayOf, objectOf, recordOf, type Schema, STRING } from "./keywords.ts";

function define(definitions: Definitions, name: string, build: () => Schema): Schema {
  return definitions.refer(name, name, build);
}

function contentOf(definitions: Definitions): Record<string, Schema> {
  const node = define(definitions, "XmlNode", () =>
    anyOf(
      STRING,
      elementSchema(definitions),
      objectOf({ cdata: STRING }, ["cdata"]),
      objectOf({ comment: STRING }, ["comment"]),
      objectOf({ instruction: STRING, data: STRING }, ["instruction"]),
    ));
  return { attributes: recordOf(STRING), children: arrayOf(node) };
}

export function elementSchema(definitions: Definitions): Schema {
  const build = (): Schema =>
    objectOf({ name: STRING, namespace: STRING, ...contentOf(definitions) }, ["name"]);
  return define(definitions, "XmlElement", build);
}

export function restSchema(definitions: Definitions): Schema {
  return define(definitions, "Rest", () =>
    objectOf({
      ...contentOf(definitions),
      inside: recordOf(restSchema(definitions)),
      layout: { type: "object" },
    }));
}
