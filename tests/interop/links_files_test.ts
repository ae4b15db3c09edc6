// Files as their own programs saved them, read with models that are declared here.

import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { dataPath } from "./shared_data.ts";

const textOf = (name: string) => Deno.readTextFileSync(dataPath(`files/${name}`));
const again = <T>(model: x.Model<T>, value: T) => x.deserialize(model, x.serialize(model, value));
const id = x.attribute("id", x.id());
const rest = x.rest();

/** The values of the attributes with these names, in document order. */
function valuesOf(xml: string, ...names: string[]): string[] {
  return x.findAll(x.parseTree(xml), () => true)
    .flatMap(({ attributes }) => names.flatMap((name) => attributes[name] ?? []));
}

Deno.test("draw.io's cells link within each page", () => {
  type Cell = { id?: string; parent?: Cell; source?: Cell; target?: Cell; inner?: Cell };
  const link = (name: string) => x.attribute(name, x.ref(() => cell)).optional();
  const cell: x.Model<Cell> = x.model("mxCell", {
    id: id.optional(),
    parent: link("parent"),
    source: link("source"),
    target: link("target"),
    inner: x.element(() => cell).optional(),
    rest,
  }, { idScope: () => page });
  const root = x.model("root", {
    cells: x.elements(cell),
    objects: x.elements("UserObject", cell),
  });
  const page: x.Model<{ root: x.Infer<typeof root> }> = x.model("diagram", {
    root: x.element(root, { wrapper: "mxGraphModel" }),
    rest,
  });
  const file = x.model("mxfile", { pages: x.elements(page), rest });

  const xml = textOf("drawio/data-flow.drawio");
  const linkedIds = ({ pages }: x.Infer<typeof file>) =>
    pages.flatMap(({ root: { cells, objects } }) => {
      const all = [...cells, ...objects, ...objects.map(({ inner }) => inner!)];
      const targets = all.flatMap(({ parent, source, target }) => [parent, source, target])
        .filter((target) => target !== undefined);
      assert(targets.every((target) => all.includes(target)));
      return targets.map(({ id }) => id);
    }).sort();
  const drawing = x.deserialize(file, xml);
  const expected = valuesOf(xml, "parent", "source", "target").sort();
  assertEquals(drawing.pages.map(({ root }) => root.cells[1].id), ["1", "1"]);
  assertEquals(linkedIds(drawing), expected);
  drawing.pages[1].root.cells.unshift({});
  assertEquals(linkedIds(again(file, drawing)), expected);
});

Deno.test("SOAP's multiRef objects link", () => {
  const soap = x.namespace("http://schemas.xmlsoap.org/soap/envelope/", "soapenv");
  const encoding = x.namespace("http://schemas.xmlsoap.org/soap/encoding/", "soapenc");
  const history = x.namespace("http://ws.example.com/ws/history", "h");
  const shared = { id: "id", ref: "href", prefix: "#" };
  const int = x.model(encoding("int"), {
    is: x.constant("int"),
    value: x.text(x.integer()),
  }, { shared });
  const local = x.namespace("");
  const entry = x.model(history("HistoryEntry"), {
    is: x.constant("entry"),
    mail: x.element(local("mailId"), int),
    reference: x.element(local("referenceId"), int),
  }, { shared });
  const response = x.model(x.namespace("http://ws.example.com", "ns1")("listResponse"), {
    entries: x.elements(local("listReturn"), entry, { wrapper: local("listReturn") }),
  });
  const body = x.model(soap("Body"), {
    response: x.element(response),
    parts: x.elements(local("multiRef"), x.oneOf(entry, int)),
  });
  const envelope = x.model(soap("Envelope"), { body: x.element(body) });

  const read = x.deserialize(envelope, textOf("soap/multi_ref.xml"));
  for (const { body: { response: { entries }, parts } } of [read, again(envelope, read)]) {
    assertEquals(entries.map((each) => parts.indexOf(each)), [1, 0, 2]);
    assertEquals(entries.map(({ mail }) => mail.value), [708021, 855763, 972219]);
    for (const { reference } of entries) assertStrictEquals(reference, parts[5]);
  }
});

Deno.test("GEDCOM X gives linked persons, relationships, places and sources", () => {
  const gx = x.namespace("http://gedcomx.org/v1/");
  const to = <T>(model: x.ModelRef<T>) => x.ref(model, { prefix: "#" });
  const place = x.model(gx("place"), { id, name: x.element("name", x.string()), rest });
  const source = x.model(gx("sourceDescription"), {
    id,
    about: x.attribute("about", x.string()),
    rest,
  });
  const fact = x.model(gx("fact"), {
    place: x.element(x.model(gx("place"), { at: x.attribute("description", to(place)), rest })),
    rest,
  });
  const cited = x.element("source", to(source), { attribute: "description" });
  type Person = {
    id?: string;
    source: x.Infer<typeof source>;
    facts: x.Infer<typeof fact>[];
    relationships: Relationship[];
  };
  type Relationship = { first: Person; second: Person };
  const person: x.Model<Person> = x.model(gx("person"), {
    id: id.optional(),
    source: cited,
    facts: x.elements(fact),
    relationships: x.inverse(() => relationship, ["first", "second"]),
    rest,
  });
  const relationship: x.Model<Relationship> = x.model(gx("relationship"), {
    first: x.element("person1", to(person), { attribute: "resource" }),
    second: x.element("person2", to(person), { attribute: "resource" }),
    rest,
  });
  const tree = x.model(gx("gedcomx"), {
    persons: x.elements(person),
    relationships: x.elements(relationship),
    sources: x.elements(source),
    places: x.elements(place),
    rest,
  });

  const check = ({ persons, relationships: [marriage] }: x.Infer<typeof tree>) => {
    const [george, martha] = persons.slice(-2);
    assertStrictEquals(marriage.first, george);
    assertStrictEquals(marriage.second, martha);
    for (const spouse of [george, martha]) assertStrictEquals(spouse.relationships[0], marriage);
    assertStrictEquals(george.facts[1].place.at, martha.facts[1].place.at);
    assertEquals(martha.facts[0].place.at.name.split(",")[0], "Chestnut Grove");
    assertEquals(martha.source.about, "http://en.wikipedia.org/wiki/Martha_washington");
  };
  const read = x.deserialize(tree, textOf("gedcomx/spec.xml"));
  check(read);
  read.persons.unshift({ source: read.sources[0], facts: [], relationships: [] });
  check(again(tree, read));
});

Deno.test("Ecore.ecore's references by name resolve, and follow a renaming and an insertion", () => {
  const LINKS = ["eType", "eSuperTypes", "eOpposite", "eClassifier", "eExceptions"] as const;
  const PARTS = [
    "eClassifiers",
    "eTypeParameters",
    "eOperations",
    "eStructuralFeatures",
    "eGenericType",
    "eTypeArguments",
    "eParameters",
  ] as const;
  type Part =
    & { name?: string; up?: Part }
    & {
      [K in (typeof LINKS | typeof PARTS)[number]]?: Part[];
    };
  const paths = x.list(x.pathRef(() => part, { prefix: "#", name: "name" }));
  const local = x.namespace("");
  const ecore = x.namespace("http://www.eclipse.org/emf/2002/Ecore", "ecore");
  const part: x.Model<Part> = x.model(ecore("EPackage"), {
    name: x.attribute("name", x.string()).optional(),
    ...Object.fromEntries(LINKS.map((key) => [key, x.attribute(key, paths).optional()])),
    ...Object.fromEntries(PARTS.map((key) => [key, x.elements(local(key), () => part).optional()])),
    up: x.parent(() => part),
    rest,
  });

  const nameOf = ({ up, name }: Part): string => up ? `${nameOf(up)}/${name}` : "#/";
  const linksIn = (at: Part): string[] => [
    ...LINKS.flatMap((key) => at[key]?.map(nameOf).join(" ") ?? []),
    ...PARTS.flatMap((key) => at[key] ?? []).flatMap(linksIn),
  ];
  const xml = textOf("ecore/Ecore.ecore");
  const expected = valuesOf(xml, ...LINKS);
  const read = x.deserialize(part, xml);
  assertEquals(expected.length, 181);
  assertEquals(linksIn(read), expected);
  assertEquals(valuesOf(x.serialize(part, read), ...LINKS), expected);

  read.eClassifiers!.find(({ name }) => name === "EClass")!.name = "Kind";
  read.eClassifiers!.unshift({ name: "First" });
  const renamed = expected.map((path) => path.replace(/^#\/\/EClass\b/, "#//Kind"));
  assertEquals(valuesOf(x.serialize(part, read), ...LINKS), renamed);
  assertEquals(linksIn(again(part, read)), renamed);
});

Deno.test("the 51 references of a file from XStream resolve, also after an insertion", () => {
  // Any of its objects may be shared, so one model stands for them all, and notes the names.
  const ONE = "date security crossEntry portfolio referenceAccount portfolioTransaction account " +
    "accountTransaction root parent investmentVehicle";
  const MANY = {
    securities: ["security"],
    accounts: ["account"],
    portfolios: ["portfolio"],
    transactions: ["account-transaction", "portfolio-transaction"],
    taxonomies: ["taxonomy"],
    children: ["classification"],
    assignments: ["assignment"],
  };
  type Node = { [key: string]: Node | Node[] | undefined };
  const inner = () => node;
  const single = (name: string) => [name, x.element(name, inner).optional()] as const;
  const lists = Object.entries(MANY).flatMap(([wrapper, names]) =>
    names.map((name) => [`${wrapper}/${name}`, x.elements(name, inner, { wrapper })] as const)
  );
  const fields = Object.fromEntries([...ONE.split(" ").map(single), ...lists]);
  const node: x.Model<Node> = x.model("client", { ...fields, rest }, {
    shared: x.sharedByPath("reference"),
  }) as unknown as x.Model<Node>;

  /** Finds each reference by walking the text's own tree, and checks that it is that object. */
  const countLinks = (xml: string): number => {
    const { root } = x.parseTree(xml);
    const objects = new Map([[root, x.deserialize(node, xml)]]);
    const parents = new Map<x.XmlElement, x.XmlElement>();
    const named = ({ children }: x.XmlElement, name: string) =>
      children.filter((child) =>
        child.type === "element" && child.name.raw === name
      ) as x.XmlElement[];
    for (const [element, object] of objects) {
      for (const key of Object.keys(fields)) {
        const [first, second] = key.split("/");
        const holder = second ? named(element, first)[0] : element;
        if (holder && second) parents.set(holder, element);
        (holder ? named(holder, second ?? first) : []).forEach((child, i) => {
          parents.set(child, holder);
          objects.set(child, [object[key]!].flat()[i]);
        });
      }
    }
    const referrers = [...objects.keys()].filter(({ attributes }) => attributes.reference);
    for (const referrer of referrers) {
      const target = referrer.attributes.reference.split("/").reduce((at, step) => {
        const [name, place = 1] = step.split(/[[\]]/);
        return step === ".." ? parents.get(at)! : named(at, name)[+place - 1];
      }, referrer);
      assert(objects.get(target));
      assertStrictEquals(objects.get(referrer), objects.get(target));
    }
    assertEquals(new Set(objects.values()).size, objects.size - referrers.length);
    return referrers.length;
  };

  const xml = textOf("xstream/currency_sample.xml");
  assertEquals(countLinks(xml), 51);
  const client = x.deserialize(node, xml);
  const securitiesIn = (root: Node) =>
    (root["accounts/account"] as Node[])
      .flatMap((account) => account["transactions/account-transaction"] as Node[])
      .map(({ security }) => (root["securities/security"] as Node[]).indexOf(security as Node));
  const before = securitiesIn(client);
  assertEquals(new Set(before), new Set([-1, 0, 1]));
  (client["securities/security"] as Node[]).unshift(x.deserialize(node, "<client/>"));
  assertEquals(countLinks(x.serialize(node, client)), 51);
  assertEquals(securitiesIn(again(node, client)), before.map((i) => i < 0 ? i : i + 1));
});

Deno.test("a1.xmi links into b1.xmi by path, also after an insertion in each", () => {
  const b = x.model("b", {});
  const a = x.model("a", {
    tob: x.element("tob", x.pathRef(b, { prefix: "#" }), { attribute: "href" }).optional(),
  });
  const root = x.model(x.namespace("http://pack/1.0")("Root"), {
    refa: x.attribute("refa", x.pathRef(a, { prefix: "#" })).optional(),
    a: x.elements(a),
    b: x.elements(b),
  });
  const linked = (first: string, second: string, place: number) => {
    const files = x.loadAll(root, { "a1.xmi": first, "b1.xmi": second });
    const [from, to] = [files["a1.xmi"], files["b1.xmi"]];
    assertStrictEquals(from.value.refa, from.value.a[place]);
    assertStrictEquals(from.value.a[place].tob, to.value.b[place]);
    return [from, to];
  };
  const [from, to] = linked(textOf("xmi/a1.xmi"), textOf("xmi/b1.xmi"), 0);
  from.value.a.unshift({});
  to.value.b.unshift({});
  assertEquals(valuesOf(from.save(), "refa", "href"), ["#//@a.1", "b1.xmi#//@b.1"]);
  linked(from.save(), to.save(), 1);
});
