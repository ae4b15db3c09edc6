// Records, conversions, wrappers and unions of one name, as cases for an emitted schema.

import * as x from "@graft/xml";
import { type AnyModel, XSI } from "../modules.ts";
import type { Case } from "./cases.ts";

const k = x.attribute("k", x.id(x.integer()));
const cat = x.model("cat", { k });
const pet = { pet: x.attribute("pet", x.ref(cat)).optional() };
const entry = { name: "e", key: "key" };

const tool = x.model("Tool", { kind: x.constant("t"), size: x.element("size", x.integer()) });
x.model("Saw", { kind: x.constant("s"), teeth: x.attribute("teeth", x.integer()) }, {
  extends: tool,
});

const deep = x.model("Deep", {
  kind: x.constant("d"),
  n: x.element("n", x.integer(), { wrapper: ["a", "b"] }),
});
x.model("Beside", {
  kind: x.constant("b"),
  m: x.element("m", x.integer(), { wrapper: ["a", "c"] }),
}, { extends: deep });
const flat = x.model("Flat", {
  kind: x.constant("f"),
  n: x.element("n", x.integer(), { wrapper: ["a", "b"] }),
});
x.model("After", { kind: x.constant("a"), m: x.element("m", x.integer()) }, { extends: flat });

/** Two models named `shape`, which share their IDs. */
function shapes() {
  const type = (name: string) => x.attribute("type", x.enumeration([name]));
  const base = x.model("Shape", { k }, { abstract: true });
  const dot = x.model("shape", { type: type("dot"), r: x.attribute("r", x.number()) }, {
    extends: base,
  });
  const line = x.model("shape", { type: type("line"), to: x.elements("to", x.ref(base)) }, {
    extends: base,
  });
  return { base, dot, any: x.oneOf(dot, line) as AnyModel };
}

const [plain, typed] = [shapes(), shapes()];
x.model("Ring", { kind: x.constant("ring") }, { extends: typed.dot });
const DOT = 'k="1" type="dot" r="2"';
const SHAPES = `<shape ${DOT}/><shape k="2" type="line"><to>1</to></shape>`;

enum Level {
  Low = 1,
  High = 5,
}

const ds = x.namespace("urn:ds");

export const FIELD_CASES: Record<string, Case> = {
  "a record's entries have their keys": {
    model: x.model("r", {
      counts: x.record(x.integer(), { ...entry, wrapper: "counts" }).nullable(),
      pets: x.record(x.ref(cat), { ...entry, wrapper: "pets", attribute: "v" }),
      cats: x.record(cat, entry),
      tools: x.record(tool, { ...entry, wrapper: "tools" }),
    }),
    valid: [
      `<r ${XSI}><counts><e key="a b">1</e><e key="" xsi:nil="true"/></counts></r>`,
      '<r><pets><e key="a" v="1"/></pets><e key="a" k="1"/></r>',
      `<r ${XSI}><tools><e key="a" xsi:type="Saw" teeth="9"><size>1</size></e></tools></r>`,
    ],
    invalid: [
      '<r><counts><e key="a">x</e></counts></r>',
      "<r><counts><e>1</e></counts></r>",
      '<r><pets><e key="a" v="2"/></pets><e key="a" k="1"/></r>',
      '<r><tools><e key="a"/></tools></r>',
    ],
  },
  "a record's keys may be any names": {
    model: x.model("r", {
      ...pet,
      n: x.element("n", x.integer()),
      cats: x.record(cat, { wrapper: "cats" }),
      inner: x.element(x.model("in", { a: x.element("a", x.string()), all: x.record(x.string()) })),
    }),
    valid: ['<r pet="1"><n>1</n><cats><r k="1"/><cat k="2"/></cats><in><a/><r/><n>x</n></in></r>'],
    invalid: ["<r><n>x</n><in/></r>"],
  },
  "a converted field has the type of its XML": {
    model: x.model("r", {
      tags: x.elements("t", x.integer())
        .convert({ read: (all) => new Set(all), write: (all) => [...all] }),
    }),
    valid: ["<r><t>1</t><t>2</t></r>"],
    invalid: ["<r><t>x</t></r>"],
  },
  "inner XML is a wildcard": {
    model: x.model("r", { n: x.attribute("n", x.integer()), body: x.innerXml() }),
    valid: ['<r n="1">a<r/><b xmlns="urn:b">c</b></r>'],
    invalid: ['<r n="x"/>', '<r n="1" m="2"/>'],
  },
  "wrappers may nest, also in subtypes": {
    model: x.model("r", {
      ...pet,
      cats: x.elements(cat, { wrapper: ["home", "cats"] }),
      flat: x.elements("f", flat),
    }),
    valid: [
      '<r pet="1"><home><cats><cat k="1"/></cats></home></r>',
      `<r ${XSI}><f xsi:type="After"><a><b><n>1</n></b></a><m>2</m></f></r>`,
    ],
    invalid: ['<r pet="1"/>', '<r><cats><cat k="1"/></cats></r>', "<r><f><a/></f></r>"],
  },
  "a subtype may add to its base's outer wrapper": {
    model: x.model("r", { deep: x.element("d", deep) }),
    valid: [`<r ${XSI}><d xsi:type="Beside"><a><b><n>1</n></b><c><m>2</m></c></a></d></r>`],
    invalid: [`<r ${XSI}><d xsi:type="Beside"><a><b><n>1</n></b></a></d></r>`],
  },
  "models of one name have one type": {
    model: x.model("r", {
      top: x.attribute("top", x.ref(plain.base)).optional(),
      all: x.elements(plain.any),
      one: x.element("one", plain.any).optional(),
    }),
    valid: [`<r top="2">${SHAPES}</r>`, `<r top="1"><one ${DOT}/></r>`],
    invalid: [
      '<r><shape k="1" type="star"/></r>',
      '<r><shape k="1"/></r>',
      '<r><one k="1" type="dot" r="x"/></r>',
      `<r top="3">${SHAPES}</r>`,
      '<r><shape k="2" type="line"><to>1</to></shape></r>',
    ],
  },
  "models of one name may be the root": {
    model: plain.any,
    valid: [`<shape ${DOT}/>`, '<shape k="2" type="line"><to>2</to></shape>'],
    invalid: ['<shape k="1" type="star"/>'],
  },
  "models of one name may have subtypes, or be named by xsi:type": {
    model: x.model("r", {
      all: x.elements(typed.any),
      one: x.element("one", x.oneOf(typed.any, tool)).optional(),
    }),
    valid: [
      `<r ${XSI}>${SHAPES}<shape xsi:type="Ring" k="3" type="dot" r="1"/></r>`,
      `<r ${XSI}><one xsi:type="shape" ${DOT}/></r>`,
    ],
    invalid: [`<r ${XSI}><one xsi:type="shape" k="1" type="star"/></r>`],
  },
  "an enum has its values": {
    model: x.model("r", { level: x.attribute("level", x.enumeration(Level)) }),
    valid: ['<r level="5"/>'],
    invalid: ['<r level="High"/>', '<r level="2"/>'],
  },
  "a namespace may be declared on its own element": {
    model: x.model("r", {
      signature: x.element(
        x.model(ds("Signature"), { n: x.element("n", x.integer()) }, { declareHere: true }),
      ),
    }),
    valid: ['<r><Signature xmlns="urn:ds"><n>1</n></Signature></r>'],
    invalid: ["<r><Signature><n>1</n></Signature></r>"],
  },
  "a value that has a default may be left out": {
    model: x.model("r", {
      a: x.attribute("a", x.integer()).default(1),
      n: x.text(x.integer()).default(2),
    }),
    valid: ["<r/>"],
    invalid: ["<r>x</r>"],
  },
};
