import { Moddle } from "moddle";
import { Reader, Writer } from "moddle-xml";
import type { Mapper, Workload } from "../workload.ts";

interface Package {
  prefix: string;
  types: { name: string; properties: { name: string; isId?: boolean }[] }[];
}

/** moddle-xml binds and links by itself, into objects of its own. */
export function moddleMapper({ packages, root }: Workload<unknown>["moddle"]): Mapper<unknown> {
  const model = new Moddle(structuredClone(packages) as never);
  // Its writer takes a reference's text from `id`, whatever the ID is called.
  for (const { prefix, types } of packages as Package[]) {
    for (const { name, properties } of types) {
      const key = properties.find(({ isId }) => isId)?.name ?? "id";
      if (key === "id") continue;
      const { prototype } = model.getType(`${prefix}:${name}`) as unknown as { prototype: object };
      Object.defineProperty(prototype, "id", {
        get() {
          return this[key];
        },
      });
    }
  }
  // Its own way past an unknown element counts lines from the start each time, which takes minutes.
  const [{ prefix, types }] = packages as Package[];
  if (types.some(({ name }) => name === "Other")) {
    const known = new Set(["Element", ...types.flatMap(({ name }) => [name, `${prefix}:${name}`])]);
    const getType = model.getType.bind(model) as (name: string) => never;
    model.getType = (name: string) => getType(known.has(name) ? name : `${prefix}:Other`);
  }
  return {
    async read(text) {
      const reader = new Reader({ model, lax: true });
      return (await reader.fromXML(text, reader.handler(root))).rootElement;
    },
    write(value) {
      const result = new Writer({ format: false }).toXML(value as never) as string | {
        xml: string;
      };
      return typeof result === "string" ? result : result.xml;
    },
  };
}
