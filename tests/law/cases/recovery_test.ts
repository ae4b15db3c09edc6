import { assertEquals } from "@std/assert";
import * as x from "@graft/xml";

function assertSavedAsItWas<T>(model: x.Model<T>, xml: string, code: x.XmlIssueCode): void {
  const codes: string[] = [];
  const file = x.load(model, xml, { recover: true, onIssue: (issue) => codes.push(issue.code) });
  assertEquals([codes, file.save()], [[code], xml]);
}

Deno.test("a file loads when the only item of a list with a default cannot be read", () => {
  const model = x.model("r", { n: x.elements("n", x.integer()).default([1]) });
  assertSavedAsItWas(model, "<r><n>1x</n></r>", "invalid-value");
});

Deno.test("a loaded subtype keeps its model when the value that tells it is missing", () => {
  const base: x.Model<object> = x.model("Base", {
    v: x.attribute("v", x.string()).convert({ read: (v) => ({ v }), write: ({ v }) => v }),
  });
  x.model("Sub", { is: x.attribute("is", x.string()), v: x.elements("v", x.string()) }, {
    extends: base,
  });
  const xml = '<Base xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="Sub"/>';
  assertSavedAsItWas(base, xml, "missing-value");
});
