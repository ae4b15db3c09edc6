// Scopes, paths and the other ways to spell a link, as cases for an emitted schema.

import * as x from "@graft/xml";
import type { AnyModel } from "../modules.ts";
import type { Case } from "./cases.ts";

const id = x.attribute("id", x.id());
const cat = x.model("cat", { k: x.attribute("k", x.id(x.integer())) });
const other = x.namespace("urn:other", "o");

/** A page with cells whose IDs hold within it, and that may refer to a cat anywhere. */
function paged(more: x.Fields = {}, name: x.Name = "page") {
  const cell: AnyModel = x.model("cell", {
    id,
    to: x.attribute("to", x.ref(() => cell)).optional(),
    pet: x.attribute("pet", x.ref(cat)).optional(),
  }, { idScope: () => page });
  const page: AnyModel = x.model(name, {
    first: x.attribute("first", x.ref(cell)).optional(),
    cells: x.elements(cell),
    ...more,
  });
  return { cell, page };
}

const plain = paged();
const open = paged({ rest: x.rest() });
const foreign = paged({}, other("page"));
const nested: ReturnType<typeof paged> = paged({ pages: x.elements(() => nested.page) });
const PAGE = '<page first="a"><cell id="a" to="b"/><cell id="b"/></page>';
const BROKEN = [
  `<r>${PAGE}<page><cell id="a" to="b"/></page></r>`,
  `<r>${PAGE}<page first="a"/></r>`,
  '<r><page><cell id="a"/><cell id="a"/></page></r>',
];

const tag = (shared: x.ModelOptions<object>["shared"]) =>
  x.model("tag", { id: x.attribute("id", x.id(x.integer())), n: x.element("n", x.integer()) }, {
    shared,
  });

export const LINK_CASES: Record<string, Case> = {
  "IDs with an idScope are checked within each page": {
    model: x.model("r", {
      pages: x.elements(plain.page),
      spare: x.element(plain.page, { wrapper: "spare" }).optional(),
      cats: x.elements(cat),
    }),
    valid: [
      `<r>${PAGE}${PAGE}<spare>${PAGE}</spare></r>`,
      '<r><page><cell id="a" pet="1"/></page><cat k="1"/></r>',
    ],
    invalid: [
      ...BROKEN,
      `<r>${PAGE}<spare><page first="a"/></spare></r>`,
      '<r><page><cell id="a" pet="1"/></page></r>',
    ],
  },
  "a page may keep content": {
    model: x.model("r", { pages: x.elements(open.page) }),
    valid: [`<r>${PAGE}${PAGE}<page><old/></page></r>`],
    invalid: BROKEN,
  },
  "a page may be in another namespace": {
    model: x.model("r", { pages: x.elements(foreign.page) }),
    valid: [`<r xmlns:o="urn:other">${PAGE.replaceAll("page", "o:page").repeat(2)}</r>`],
    invalid: ['<r xmlns:o="urn:other"><o:page first="a"/></r>'],
  },
  "a page may be the root": { model: plain.page, valid: [PAGE], invalid: ['<page first="a"/>'] },
  "cells outside every page do not clash with those inside": {
    model: x.model("r", { pages: x.elements(plain.page), cells: x.elements(plain.cell) }),
    valid: [`<r>${PAGE}<cell id="a" to="c"/><cell id="c"/></r>`],
    invalid: BROKEN,
  },
  "pages may hold pages": {
    model: nested.page,
    valid: [`<page first="a"><cell id="a"/>${PAGE}</page>`],
    invalid: ["<page><cell/></page>"],
  },
  "pages may stand among kept content": {
    model: x.model("r", { pages: x.elements(plain.page), rest: x.rest() }),
    valid: [`<r>${PAGE}<old/>${PAGE}</r>`],
    invalid: [PAGE],
  },
  "a reference may be text, have a suffix or be a path": {
    model: x.model("r", {
      cats: x.elements(cat),
      or: x.attribute("or", x.ref(cat, { orText: true })),
      end: x.attribute("end", x.ref(cat, { suffix: ";" })),
      path: x.attribute("path", x.pathRef(cat)),
      all: x.attribute("all", x.list(x.ref(cat, { orText: true }))),
    }),
    valid: ['<r or="none" end="1;" path="//@cat.0" all="1 red"><cat k="1"/></r>'],
    invalid: ['<r or="1" end="1;" path="/" all=""><cat k="1"/><cat k="1"/></r>'],
  },
  "a shared object's ID may be its own field": {
    model: x.model("r", { all: x.elements(tag({ id: "id", ref: "ref" })) }),
    valid: ['<r><tag id="1"><n>1</n></tag><tag ref="1"/></r>'],
    invalid: ['<r><tag id="1"><n>1</n></tag><tag ref="2"/></r>'],
  },
  "a reference to a shared object may have a prefix": {
    model: x.model("r", { all: x.elements(tag({ id: "id", ref: "href", prefix: "#" })) }),
    valid: ['<r><tag id="1"><n>1</n></tag><tag href="#1"/></r>'],
    invalid: ['<r><tag id="1"/><tag id="1"/></r>'],
  },
  "an object may be shared by path": {
    model: x.model("r", { all: x.elements(tag(x.sharedByPath("reference"))) }),
    valid: ['<r><tag id="1"><n>1</n></tag><tag reference="../tag"/><tag reference="../tag"/></r>'],
    invalid: ['<r><tag id="1"/><tag id="1"/></r>'],
  },
  "decimal IDs differ if their spellings do": {
    model: x.model("r", {
      all: x.elements(x.model("a", { k: x.attribute("k", x.id(x.decimal())) })),
    }),
    valid: ['<r><a k="5"/><a k="5.0"/></r>'],
    invalid: ['<r><a k="5"/><a k="5"/></r>'],
  },
};
