import { assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { refusal } from "./inputs.ts";

const NAMES = ["__proto__", "constructor", "toString", "hasOwnProperty"];

Deno.test("a tree holds a prototype's names as ordinary data", () => {
  for (const name of NAMES) {
    const xml = `<${name} xmlns:${name}="urn:p" ${name}="1" ${name}:${name}="2"/>`;
    const { root } = x.parseTree(xml);
    assertEquals(Object.getOwnPropertyDescriptor(root.attributes, name)?.value, "1");
    assertEquals(x.stringifyTree(root), xml);
    assertEquals(x.stringifyTree(x.el("a", { [name]: "1" })), `<a ${name}="1"/>`);
    assertStrictEquals(x.parseTree("<a/>").root.attributes[name], undefined);
  }
});

Deno.test("a prototype's names are neither entities nor prefixes until declared", async () => {
  for (const name of NAMES) {
    assertEquals((await refusal(`<a>&${name};</a>`)).split(" ")[0], "undefined-entity");
    assertEquals((await refusal(`<${name}:a/>`)).split(" ")[0], "namespace");
    const xml =
      `<!DOCTYPE a [<!ENTITY ${name} "v"><!ATTLIST ${name} ${name} CDATA "&${name};">]><${name}/>`;
    assertEquals(x.stringifyTree(x.parseTree(xml).root), `<${name} ${name}="v"/>`);
  }
});

Deno.test("a model ignores or keeps a prototype's names, and no prototype changes", () => {
  const before = Object.getOwnPropertyNames(Object.prototype);
  const keeping = x.model("a", { rest: x.rest() });
  for (const name of NAMES) {
    const xml = `<a ${name}="1"><${name} polluted="1"><polluted>1</polluted></${name}></a>`;
    const ignored = x.deserialize(x.model("a", {}), xml);
    assertEquals(Reflect.ownKeys(ignored), []);
    assertStrictEquals(Object.getPrototypeOf(ignored), Object.prototype);
    assertEquals(x.serialize(keeping, x.deserialize(keeping, xml), { declaration: false }), xml);
  }
  assertEquals(Object.getOwnPropertyNames(Object.prototype), before);
});
