// Maps Apple's property lists to plain objects, arrays and values, with no hook.

import * as x from "@graft/xml";

export type Plist =
  | string
  | number
  | boolean
  | Date
  | Uint8Array
  | Plist[]
  | { [key: string]: Plist };

/** One element. `kind` is its name. */
interface Node {
  kind: string;
  value?: Plist;
}

function leaf(kind: string, type: x.Value<Plist>): x.Model<Node> {
  return x.model(kind, { kind: x.constant(kind), value: x.text(type) });
}

/** With the option `recover`, an element that could not be read gives `undefined`. */
function valueOf({ kind, value }: Node): Plist {
  if (kind === "key") throw new Error("expected a value, but found a key");
  return kind === "true" || kind === "false" ? kind === "true" : value!;
}

function nodeFor(value: Plist): Node {
  if (typeof value === "boolean") return { kind: `${value}` };
  if (typeof value === "number") {
    return { kind: Number.isInteger(value) ? "integer" : "real", value };
  }
  if (typeof value === "string" || value === undefined) return { kind: "string", value };
  if (value instanceof Date) return { kind: "date", value };
  if (value instanceof Uint8Array) return { kind: "data", value };
  return { kind: Array.isArray(value) ? "array" : "dict", value };
}

/** In a dictionary, keys and values take turns. */
function dictionaryOf(nodes: Node[]): Record<string, Plist> {
  const entries: [string, Plist][] = [];
  for (let i = 0; i < nodes.length; i += 2) {
    const [key, value] = nodes.slice(i, i + 2);
    if (key.kind !== "key" || !value) throw new Error("expected a key and then its value");
    entries.push([key.value as string, valueOf(value)]);
  }
  return Object.fromEntries(entries);
}

/** A property list's dates have no fraction of a second. */
const date = x.custom({
  read(text: string): Date {
    const value = new Date(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/.test(text) ? text : NaN);
    if (Number.isNaN(value.getTime())) {
      throw new Error("expected a time such as 2024-02-29T12:30:00Z");
    }
    return value;
  },
  write(value: Date): string {
    if (value.getUTCMilliseconds() > 0) throw new Error("expected whole seconds");
    return value.toISOString().replace(".000", "");
  },
});

const node: x.Model<Node> = x.oneOf(
  leaf("key", x.string()),
  leaf("string", x.string()),
  leaf("integer", x.integer()),
  leaf("real", x.number()),
  leaf("date", date),
  leaf("data", x.base64()),
  x.model("true", { kind: x.constant("true") }),
  x.model("false", { kind: x.constant("false") }),
  x.model("array", {
    kind: x.constant("array"),
    value: x.elements((): x.Model<Node> => node).convert({
      read: (nodes) => nodes.map(valueOf),
      write: (items) => items.map(nodeFor),
    }),
  }),
  x.model("dict", {
    kind: x.constant("dict"),
    value: x.elements((): x.Model<Node> => node).convert({
      read: dictionaryOf,
      write: (object) =>
        Object.entries(object).flatMap((
          [key, value],
        ) => [{ kind: "key", value: key }, nodeFor(value)]),
    }),
  }),
);

export const plist: x.Model<{ version: string; value: Plist }> = x.model("plist", {
  version: x.attribute("version", x.string()).default("1.0"),
  value: x.element(node).convert({ read: valueOf, write: nodeFor }),
});

export default plist;

export function writePlist(value: Plist): string {
  return x.serialize(plist, { version: "1.0", value }, {
    indent: "\t",
    doctype: {
      public: "-//Apple//DTD PLIST 1.0//EN",
      system: "http://www.apple.com/DTDs/PropertyList-1.0.dtd",
    },
  });
}

if (import.meta.main) console.log(writePlist({ name: "Orchard", tablets: true, sizes: [16, 1.5] }));
