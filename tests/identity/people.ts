// One family, declared and with hooks, so that a test of IDs runs on both.

import * as x from "@graft/xml";

export interface Person {
  id?: string;
  n?: string;
  to?: Person;
}

export interface Page {
  all: Person[];
}

abstract class HookedPerson implements Person, x.XmlSerializable {
  id?: string;
  n?: string;
  to?: Person;
  readXml(reader: x.XmlReader, graph: x.ReadGraph) {
    graph.define(this.id = reader.attribute("id"));
    this.n = reader.attribute("n");
    graph.link(this.model(), reader.attribute("to"), (target) => this.to = target);
  }
  writeXml(writer: x.XmlWriter, graph: x.WriteGraph) {
    writer.attribute("id", graph.idOf(this.model(), this)).attribute("n", this.n);
    if (this.to) writer.attribute("to", graph.idOf(this.model(), this.to));
  }
  abstract model(): x.Model<Person>;
}

/** `<r>` holds people, and `<book>` holds several `<r>`. */
function modelsOf(isHooked: boolean, isScoped: boolean) {
  class Hooked extends HookedPerson {
    model(): x.Model<Person> {
      return person;
    }
  }
  const options = isScoped ? { idScope: () => page } : {};
  const person: x.Model<Person> = isHooked ? x.model("p", Hooked, {}, options) : x.model("p", {
    id: x.attribute("id", x.id()).optional(),
    n: x.attribute("n", x.string()).optional(),
    to: x.attribute("to", x.ref(() => person)).optional(),
  }, options);
  const page: x.Model<Page> = x.model("r", { all: x.elements(person) });
  const make = (values: Person): Person => Object.assign(isHooked ? new Hooked() : {}, values);
  return { person, page, book: x.model("book", { pages: x.elements(page) }), make, isHooked };
}

/** Registers a test twice: for a declared model, and for a class with hooks. */
export function testBoth(
  name: string,
  test: (models: ReturnType<typeof modelsOf>) => void | Promise<void>,
  { isScoped = false } = {},
) {
  Deno.test(`${name}: declared`, () => test(modelsOf(false, isScoped)));
  Deno.test(`${name}: with hooks`, () => test(modelsOf(true, isScoped)));
}

/** The text of a stream, without the declaration. */
export function streamed<T>(
  model: x.Model<T>,
  value: x.Streamable<NoInfer<T>>,
  options?: x.SerializeOptions,
) {
  return new Response(x.serializeStream(model, value, { declaration: false, ...options })).text();
}
