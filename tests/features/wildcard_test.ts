import * as x from "@graft/xml";
import { assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";

const BARE = { declaration: false };
const rest = x.wildcard({ elements: true });
const a = x.element("a", x.string());
const b = x.element("b", x.string()).optional();
const c = x.elements(x.model("c", { value: x.text(x.string()) }));
const MODELS: x.Model<{ b?: string; rest?: x.Rest }>[] = [
  x.model("r", { a, b, c, rest }),
  x.model("r", { rest, a, b, c }),
  x.model("r", { c, rest, b, a }),
];

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof x.XmlError)) throw error;
  }
}

Deno.test("with a wildcard, what is written reads back, also after an edit", () => {
  const names = fc.array(fc.constantFrom(..."abcz"), { maxLength: 7 });
  const edits = fc.constantFrom({}, { b: undefined }, { b: "new" }, { c: [] });
  let kept = 0;
  fc.assert(
    fc.property(fc.constantFrom(...MODELS), names, edits, (model, names, edit) => {
      const xml = `<r>${names.map((name, i) => `<${name}>${i}</${name}>`).join("")}</r>`;
      const read = attempt(() => x.deserialize(model, xml));
      if (read === undefined) return;
      const value = { ...read, ...edit };
      const written = attempt(() => x.serialize(model, value));
      if (written === undefined) return;
      const content = (one: typeof value) =>
        JSON.parse(
          JSON.stringify({
            ...one,
            rest: one.rest?.children.map((node) => x.textOf(node as x.XmlElement)).sort(),
          }),
        );
      assertEquals(content(x.deserialize(model, written)), content(value));
      if (value.rest?.children.some((node) => node.type === "element" && node.name.local !== "z")) {
        kept++;
      }
    }),
    { seed: 3, numRuns: 3000 },
  );
  assertEquals(kept > 200, true, `${kept}`);
});

Deno.test("a document that is not edited is always written", () => {
  const names = fc.array(fc.constantFrom(..."abcz"), { maxLength: 7 });
  fc.assert(
    fc.property(fc.constantFrom(...MODELS), names, (model, names) => {
      const xml = `<r>${names.map((name, i) => `<${name}>${i}</${name}>`).join("")}</r>`;
      const read = attempt(() => x.deserialize(model, xml));
      if (read) assertEquals(x.serialize(model, read).match(/\d</g)!.length, names.length);
    }),
    { seed: 4, numRuns: 3000 },
  );
});

Deno.test("a kept element is refused once its field would read it", () => {
  const read = x.deserialize(MODELS[0], "<r><a/><b>1</b><b>2</b></r>");
  assertEquals(x.serialize(MODELS[0], read, BARE), "<r><a/><b>1</b><b>2</b></r>");
  delete read.b;
  assertThrows(() => x.serialize(MODELS[0], read), x.XmlError, 'the field "b" would read it');
});

Deno.test("an unknown xsi:type is kept for an abstract model, also through JSON", () => {
  const role = x.model("Role", { a, rest: x.wildcard({ types: true }) }, { abstract: true });
  x.model("Known", { kind: x.constant("known") }, { extends: role });
  const site = x.model("site", { roles: x.elements("role", role) });
  const xsi = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
  const xml = `<site ${xsi}><role xmlns:f="urn:f" xsi:type="f:Other"><a>1</a></role></site>`;
  const read = x.deserialize(site, xml);
  assertEquals(x.serialize(site, x.fromJson(site, x.toJson(site, read)), BARE), xml);
  assertThrows(() => x.serialize(site, { roles: [{ a: "1" }] }), x.XmlError, "Role is abstract");
  assertThrows(() => x.fromJson(site, { roles: [{ a: "1" }] }), x.XmlError, "Cannot tell");
  assertThrows(() => x.deserialize(site, xml.replace("f:Other", "Other")), x.XmlError, "Known");
});

Deno.test("under recover, what follows a missing element after a wildcard is kept", () => {
  const model = x.model("r", {
    rest: x.wildcard({ elements: true }),
    a: x.element("a", x.string()),
    b: x.element("b", x.string()).optional(),
  });
  const codes: string[] = [];
  const onIssue = ({ code }: x.XmlIssue) => codes.push(code);
  const { b, rest } = x.deserialize(model, "<r><b>1</b></r>", { recover: true, onIssue });
  assertEquals([codes, b], [["missing-value"], undefined]);
  assertEquals(rest!.children.map((node) => x.stringifyTree(node as x.XmlElement)), ["<b>1</b>"]);
});
