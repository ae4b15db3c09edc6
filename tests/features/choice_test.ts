import * as x from "@graft/xml";
import { assertEquals, assertRejects, assertThrows } from "@std/assert";

const BARE = { declaration: false };
const text = (name: string) => x.element(name, x.string()).optional();
const account = x.model("account", {
  iban: text("iban"),
  number: text("number"),
  bank: x.attribute("bank", x.string()).optional(),
  aliases: x.elements("alias", x.string()),
}, { choices: [x.choice("iban", ["number", "bank?"], "aliases")] });

Deno.test("each alternative of a choice is written, and reads back", () => {
  for (
    const some of [{ iban: "" }, { number: "7" }, { number: "7", bank: "b" }, { aliases: ["a"] }]
  ) {
    const value = { aliases: [], ...some };
    assertEquals(x.deserialize(account, x.serialize(account, value)), value);
  }
});

Deno.test("any other combination is refused, whole or streamed, but is read", async () => {
  const expected = 'expected "iban", or "number", or "aliases"';
  const cases = [
    [{}, "no part of its choice"],
    [{ bank: "b" }, '"bank"'],
    [{ iban: "i", aliases: ["a"] }, '"iban" and "aliases"'],
  ] as const;
  for (const [some, found] of cases) {
    const value = { aliases: [], ...some } as x.Infer<typeof account>;
    const message = `Cannot write the account: it has ${found}; ${expected}`;
    assertThrows(() => x.serialize(account, value), x.XmlError, message);
    await assertRejects(
      () => Array.fromAsync(x.serializeStream(account, value)),
      x.XmlError,
      message,
    );
  }
  assertEquals(x.deserialize(account, "<account/>"), { aliases: [] });
});

Deno.test("a converted list counts by its items", () => {
  const tags = x.elements("tag", x.string())
    .convert({ read: (all) => new Set(all), write: (all) => [...all] });
  const post = x.model("post", { tags, none: text("none") }, {
    choices: [x.choice("tags", "none")],
  });
  assertEquals(
    x.serialize(post, { tags: new Set<string>(), none: "" }, BARE),
    "<post><none/></post>",
  );
  assertThrows(() => x.serialize(post, { tags: new Set("a"), none: "" }), x.XmlError, "it has");
  assertThrows(() => x.serialize(post, { tags: 1 as never }), x.XmlError, "tags");
});

Deno.test("a skeleton has the first alternative, or none if none will do", () => {
  assertEquals(x.skeleton(account), { iban: "", aliases: [] });
  assertEquals(x.skeleton(account, { required: true }), { iban: "", aliases: [] });
  const free = x.model("r", { a: text("a"), b: text("b") }, { choices: [x.choice("a", "b", [])] });
  assertEquals([x.skeleton(free), x.skeleton(free, { required: true })], [{ a: "" }, {}]);
});

Deno.test("a mistake in a choice is named", () => {
  assertThrows(() => x.choice(), TypeError, "at least one alternative");
  assertThrows(() => x.choice(text("a") as never), TypeError, "Expected the key of a field");
  const model = x.model("r", { a: text("a") }, { choices: [x.choice("a", "b")] });
  assertThrows(() => x.deserialize(model, "<r/>"), TypeError, 'of r: it has no field "b"');
});
