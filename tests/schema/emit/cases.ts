import * as x from "@graft/xml";
import { type AnyModel, XSI } from "../modules.ts";
import { FIELD_CASES } from "./field_cases.ts";
import { LINK_CASES } from "./link_cases.ts";

export interface Case {
  model: AnyModel;
  /** What the model reads, and writes again for the schema to accept. */
  valid: string[];
  /** What the schema must refuse. */
  invalid: string[];
}

const id = x.attribute("id", x.id());
const cat = x.model("cat", { k: x.attribute("k", x.id(x.integer())) });
const dog = x.model("dog", { k: x.element("k", x.id(x.integer())) });
const node: AnyModel = x.model("n", {
  id: id.optional(),
  to: x.attribute("to", x.ref(() => node)).optional(),
  all: x.elements(() => node),
});

const shape = x.model("Shape", { id }, { abstract: true });
const circle = x.model("Circle", { kind: x.constant("c"), r: x.element("r", x.number()) }, {
  extends: shape,
});
x.model("Dot", { kind: x.constant("d") }, { extends: circle });

const point = x.model("Point", { kind: x.constant("p"), x: x.element("x", x.integer()) });
x.model("Named", { kind: x.constant("n"), x: x.element("x", x.string()) }, { extends: point });

const z = x.namespace("urn:z", "z");
const friend: AnyModel = x.model("Friend", {
  name: x.element("name", x.string()),
  best: x.element("best", () => friend).optional(),
}, { shared: { id: z("Id"), ref: z("Ref") } });

class Note implements x.XmlSerializable {
  readXml() {}
  writeXml(writer: x.XmlWriter) {
    writer.attribute("any", "1");
    writer.text("some ");
    writer.element("thing", "x");
  }
}

class Litter implements x.XmlSerializable {
  cats: { k: number }[] = [];
  readXml(reader: x.XmlReader, graph: x.ReadGraph) {
    for (const _ of reader.children()) this.cats.push(graph.read(cat));
  }
  writeXml(_: x.XmlWriter, graph: x.WriteGraph) {
    for (const one of this.cats) graph.write(cat, one);
  }
}

const open = x.model("p", { id, to: x.element("to", x.ref(cat)).optional(), rest: x.rest() });
const openNode: AnyModel = x.model("n", {
  id,
  to: x.attribute("to", x.ref(() => openNode)).optional(),
  all: x.elements(() => openNode),
  rest: x.rest(),
});
const pet = { cats: x.elements(cat), pet: x.attribute("pet", x.ref(cat)).optional() };
const [a, b] = [x.namespace("urn:a"), x.namespace("urn:b", "b")];

export const CASES: Record<string, Case> = {
  ...FIELD_CASES,
  ...LINK_CASES,
  "values keep their types": {
    model: x.model("r", {
      on: x.attribute("on", x.boolean()),
      mode: x.attribute("mode", x.enumeration(['<"a">', "b"])).optional(),
      row: x.element("row", x.list(x.number())).optional(),
      when: x.element("when", x.dateTime()).nullable().optional(),
      day: x.element("day", x.isoDate(), { attribute: "v", wrapper: "w" }).nullable().optional(),
      count: x.element(x.model("count", { n: x.text(x.integer()).optional() })).optional(),
      lang: x.attribute(x.namespace("http://www.w3.org/XML/1998/namespace")("lang"), x.string())
        .optional(),
    }),
    valid: [
      '<r on="1" mode="&lt;&quot;a&quot;>" xml:lang="en"><row>INF 1e30</row><count/></r>',
      `<r on="0" ${XSI}><when xsi:nil="true"/><w><day xsi:nil="true"/></w><count>1</count></r>`,
      '<r on="0"><when>2024-02-29T01:02:03</when><w><day v="2024-02-29"/></w></r>',
    ],
    invalid: [
      "<r/>",
      '<r on="2"/>',
      '<r on="1" mode="c"/>',
      '<r on="1"><row>x</row></r>',
      '<r on="1"><z/></r>',
    ],
  },
  "IDs are scoped by model": {
    model: x.model("r", {
      ...pet,
      dogs: x.elements(dog),
      walks: x.elements("walk", x.ref(dog)),
      lost: x.elements("lost", x.ref(dog)).nullable(),
    }),
    valid: [
      '<r pet="2"><cat k="1"/><cat k="2"/><dog><k>1</k></dog><walk>1</walk></r>',
      `<r ${XSI}><lost xsi:nil="true"/></r>`,
    ],
    invalid: [
      '<r><cat k="2"/><walk>2</walk></r>',
      '<r pet="1"><dog><k>1</k></dog></r>',
      '<r><cat k="1"/><cat k="1"/></r>',
    ],
  },
  "references reach any depth, and IDs may be missing": {
    model: node,
    valid: ['<n id="a" to="c"><n><n id="c" to="a"/></n></n>'],
    invalid: ['<n><n><n to="a"/></n></n>', '<n id="a"><n><n id="a"/></n></n>'],
  },
  "one name may mean different things in different places": {
    model: x.model("r", {
      tree: x.element(node),
      plain: x.elements("n", x.string(), { attribute: "to", wrapper: "plain" }),
    }),
    valid: ['<r><n id="a"><n to="a"/></n><plain><n to="z"/></plain></r>'],
    invalid: ['<r><n><n><n to="z"/></n></n></r>'],
  },
  "subtypes are named by xsi:type": {
    model: x.model("r", { top: x.attribute("top", x.ref(shape)), all: x.elements("s", shape) }),
    valid: [`<r top="a" ${XSI}><s id="a" xsi:type="Dot"><r>1</r></s></r>`],
    invalid: [
      '<r top="a"><s id="a"/></r>',
      `<r top="b" ${XSI}><s id="a" xsi:type="Dot"><r>1</r></s></r>`,
    ],
  },
  "subtypes that replace a field, and unrelated models, are named by xsi:type too": {
    model: x.model("r", { p: x.elements("p", point), u: x.elements("u", x.oneOf(point, circle)) }),
    valid: [
      `<r ${XSI}><p><x>1</x></p><p xsi:type="Named"><x>y</x></p><u xsi:type="Point"><x>1</x></u></r>`,
    ],
    invalid: [`<r ${XSI}><u xsi:type="Point"><x>y</x></u></r>`],
  },
  "unions give several roots, and mixed content": {
    model: x.oneOf(
      point,
      x.model("t", { kind: x.constant("t"), all: x.mixed(x.oneOf(point, circle)) }),
    ),
    valid: [
      "<Point><x>1</x></Point>",
      '<t>a<Circle id="c"><r>1</r></Circle>b<Point><x>1</x></Point></t>',
    ],
    invalid: ["<t><cat/></t>"],
  },
  "a nil object needs none of its attributes": {
    model: x.model("r", { ...pet, cats: x.elements(cat).nullable() }),
    valid: [`<r pet="1" ${XSI}><cat xsi:nil="true"/><cat k="1"/></r>`],
    invalid: ['<r pet="1"/>'],
  },
  "a shared object may be a bare reference": {
    model: friend,
    valid: ['<Friend xmlns:z="urn:z" z:Id="1"><name>A</name><best z:Ref="1"/></Friend>'],
    invalid: ['<Friend xmlns:z="urn:z" z:Id="1"><name>A</name><best z:Ref="2"/></Friend>'],
  },
  "namespaces may meet in any way": {
    model: x.model(a("r"), {
      n: x.attribute(b("n"), x.integer()),
      one: x.element(
        b("e"),
        x.model(b("E"), { e: x.element("e", x.integer()), back: x.element(a("e"), x.boolean()) }),
      ),
      ...pet,
    }),
    valid: [
      '<r xmlns="urn:a" xmlns:b="urn:b" b:n="1" pet="1"><b:e><b:e>1</b:e><e>1</e></b:e><cat xmlns="" k="1"/></r>',
    ],
    invalid: [
      '<r xmlns="urn:a" xmlns:b="urn:b" b:n="1" pet="2"><b:e><b:e>1</b:e><e>1</e></b:e></r>',
      '<e xmlns="urn:b">1</e>',
    ],
  },
  "hooked content is a wildcard": {
    model: x.model("r", { ...pet, note: x.element(x.model("note", Note)) }),
    valid: ['<r pet="1"><cat k="1"/><note/></r>'],
    invalid: ['<r pet="1"><note/></r>', "<r/>"],
  },
  "a reference may lead into hooked content": {
    model: x.model("r", { ...pet, litter: x.element(x.model("litter", Litter)) }),
    valid: ['<r pet="2"><cat k="1"/><litter><cat k="2"/></litter></r>'],
    invalid: ["<r/>"],
  },
  "references are checked among kept content": {
    model: x.model("r", {
      ...pet,
      cats: x.elements(cat, { wrapper: "w" }),
      all: x.elements(open),
      rest: x.rest(),
    }),
    valid: [
      '<r pet="1" z="1">t<old><p/><cat><q/></cat></old><w><cat k="1"/></w><p id="a"><q/><to>1</to></p></r>',
    ],
    invalid: ['<r pet="1"/>', '<r><w><cat k="1"/></w><p id="a"><to>2</to></p></r>'],
  },
  "a root that keeps content may hold itself": {
    model: openNode,
    valid: ['<n id="a"><q/><n id="b" to="a"/></n>'],
    invalid: ["<n/>"],
  },
  "references that no keyref can state are accepted": {
    model: x.model("r", {
      cats: x.elements(cat),
      dogs: x.elements(dog),
      all: x.attribute("all", x.list(x.ref(cat))),
      href: x.attribute("href", x.ref(cat, { prefix: "#", none: "" })),
      any: x.attribute("any", x.ref(x.oneOf(cat, dog))),
    }),
    valid: ['<r all="1 2" href="#1" any="2"><cat k="1"/><cat k="2"/><dog><k>1</k></dog></r>'],
    invalid: ['<r all="x" href="" any="1"/>'],
  },
};
