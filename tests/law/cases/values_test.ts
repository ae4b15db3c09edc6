import {
  assertEquals,
  assertNotStrictEquals,
  assertStrictEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import * as x from "@graft/xml";
import { z } from "zod";
import { assertUnchanged, edited, read, refusal, written } from "./written.ts";

Deno.test("a nil wrapper is no longer nil once its list has an item", async () => {
  const model = x.model("r", {
    s: x.elements("s", x.string(), { wrapper: "all" }),
    rest: x.rest(),
  });
  const xml = '<r><all xsi:nil="true"/></r>';
  await assertUnchanged(model, xml);
  assertEquals(await edited(model, xml, ({ s }) => void s.push("a")), "<r><all><s>a</s></all></r>");
});

Deno.test("a nil that is not allowed is the same error with and without the parent's rest()", () => {
  const c = x.element(x.model("c", {}));
  const [without, withRest] = [x.model("r", { c }), x.model("r", { c, rest: x.rest() })]
    .map((model) =>
      assertThrows(() => read<unknown>(model, '<r><c xsi:nil="true"/></r>'), x.XmlError)
    );
  assertEquals(withRest.issues, without.issues);
});

Deno.test("a value that its schema would change is refused, with a pointer to custom", async () => {
  const cents = x.number().check(z.number().transform((n) => n * 100));
  const model = x.model("r", { n: x.attribute("n", cents) });
  assertStringIncludes((await refusal(model, read(model, '<r n="2"/>'))).message, "custom");
  const trimmed = x.model("r", { s: x.attribute("s", x.string().check(z.string().trim())) });
  assertEquals(await edited(trimmed, '<r s=" a "/>'), '<r s="a"/>');
});

Deno.test("each document gets its own default object", () => {
  class Options {
    tags: string[] = [];
  }
  const options = x.model("options", Options, { tags: x.elements("tag", x.string()) });
  const model = x.model("r", { options: x.element(options).default(new Options()) });
  const first = read(model, "<r/>");
  first.options.tags.push("mine");
  assertEquals(read(model, "<r/>").options, new Options());
  assertNotStrictEquals(read(model, "<r/>").options, first.options);
});

Deno.test("the default of a reference is that very object", () => {
  const role = x.model("role", { id: x.attribute("id", x.id()) });
  const guest = { id: "guest" };
  const user = x.model("user", {
    role: x.attribute("role", x.ref(role)).default(guest),
    others: x.attribute("others", x.list(x.ref(role))).default([guest]),
  });
  assertStrictEquals(read(user, "<user/>").role, guest);
  assertStrictEquals(read(user, "<user/>").others[0], guest);
});

Deno.test("an empty value does not come back as the default", async () => {
  await refusal(x.model("r", { s: x.elements("s", x.string()).default(["a"]) }), { s: [] });
  const text = x.model("r", { s: x.text(x.string()).default("a") });
  assertEquals(read(text, await written(text, { s: "" })), { s: "" });
  assertEquals(
    await written(x.model("r", { s: x.elements("s", x.string()).default([]) }), { s: [] }),
    "<r/>",
  );
});

Deno.test("optional text beside indented children is missing", () => {
  const model = x.model("r", { n: x.text(x.integer()).optional(), s: x.elements("s", x.string()) });
  assertEquals(read(model, "<r>\n  <s>a</s>\n</r>"), { s: ["a"] });
});

Deno.test("an empty text whose default is empty too is written as nothing", async () => {
  assertEquals(
    await written(x.model("r", { s: x.text(x.string()).default("") }), { s: "" }),
    "<r/>",
  );
});

Deno.test("missing inner XML is refused, and is not taken for an omitted list", async () => {
  const error = await refusal(x.model("r", { xml: x.innerXml() }), {} as never);
  assertEquals(error.code, "missing-value");
});
