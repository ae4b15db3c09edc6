import { assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { assertMaps, assertReads, assertRefuses, assertUnwritable, XSI } from "../../ways_in.ts";

const typed = <const T extends string[]>(...types: T) => x.attribute("type", x.enumeration(types));
const phone = x.model("c", { type: typed("tel", "fax"), number: x.text(x.integer()) });
const mail = x.model("c", { type: typed("mail").optional(), address: x.text(x.string()) });
const contact = x.oneOf(phone, mail);

Deno.test("an attribute picks among the members of one name", async () => {
  const all = [{ type: "fax" as const, number: 1 }, { type: "mail" as const, address: "a" }, {
    address: "b",
  }];
  const xml = '<r><c type="fax">1</c><c type="mail">a</c><c>b</c></r>';
  await assertMaps(x.model("r", { all: x.elements(contact) }), xml, { all });
  await assertMaps(x.model("r", { all: x.elements("to", contact) }), xml.replace(/\bc\b/g, "to"), {
    all,
  });
  await assertMaps(contact, '<c type="tel">1</c>', { type: "tel", number: 1 });
  await assertReads(contact, '<c type=" tel ">1</c>', { type: "tel", number: 1 });
  await assertReads(contact, '<c type="">a</c>', { address: "a" }, { empty: "missing" });
});

Deno.test("members with the same fields are told apart by the attribute's value", async () => {
  const v = x.oneOf(
    x.model("v", { type: typed("int"), value: x.text(x.integer()) }),
    x.model("v", { type: typed("text"), value: x.text(x.string()) }),
  );
  await assertMaps(v, '<v type="int">1</v>', { type: "int", value: 1 });
  await assertMaps(v, '<v type="text">1</v>', { type: "text", value: "1" });
  await assertRefuses(v, "<v>1</v>", [
    `unknown-type /v 1:1 Cannot tell the element's type: expected "type" to be one of "int", "text", but it is missing`,
  ]);
});

Deno.test("namesakes stand beside other members, and xsi:type names them together", async () => {
  const any = x.oneOf(x.model("none", { is: x.constant("none") }), contact);
  const all = [{ is: "none" as const }, { address: "a" }, { type: "tel" as const, number: 1 }];
  await assertMaps(
    x.model("r", { all: x.elements(any) }),
    '<r><none/><c>a</c><c type="tel">1</c></r>',
    { all },
  );
  await assertMaps(
    x.model("r", { all: x.elements("i", any) }),
    `<r ${XSI}><i xsi:type="none"/><i xsi:type="c">a</i><i xsi:type="c" type="tel">1</i></r>`,
    { all },
  );
});

Deno.test("a value that no member has is refused both ways", async () => {
  await assertRefuses(contact, '<c type="post"/>', [
    `unknown-type /c/@type 1:4 Cannot tell the element's type: expected "type" to be one of "tel", "fax", "mail", but found "post"`,
  ]);
  await assertUnwritable(contact, { type: "mail", number: 1 }, [
    'invalid-value /c/@type Cannot write "mail": expected one of "tel", "fax"',
  ]);
});

Deno.test("namesakes that an attribute cannot tell apart are a mistake", () => {
  const shared = { id: "id", ref: "ref" };
  for (
    const other of [
      x.model("c", { type: typed("mail", "web") }),
      x.model("c", { type: typed("web").optional() }),
      x.model("c", { type: x.attribute("type", x.string()) }),
      x.model("c", { type: typed("web") }, { shared }),
    ]
  ) {
    assertThrows(
      () => x.deserialize(x.oneOf(mail, other), "<c/>"),
      TypeError,
      "Cannot tell c from c",
    );
  }
});

Deno.test("a member's subtype may have values of its own, also if it is declared late", async () => {
  const [a, b] = [x.model("c", { type: typed("a") }), x.model("c", { type: typed("b") })];
  const either: x.Model<unknown> = x.oneOf(a, b);
  x.deserialize(either, '<c type="a"/>');
  x.model("d", { type: typed("d"), n: x.text(x.integer()) }, { extends: b });
  await assertMaps(either, `<c ${XSI} xsi:type="d" type="d">1</c>`, { type: "d", n: 1 });
  x.model("e", { type: typed("a"), n: x.text(x.integer()) }, { extends: b });
  assertThrows(() => x.deserialize(either, "<c/>"), TypeError, "Cannot tell c from c");
});

Deno.test("errors go by the attribute, and name the option that would help", async () => {
  const of = (type: string, value: x.Value<unknown>) =>
    x.model("v", { type: typed(type), value: x.text(value) });
  const either = x.oneOf(of("n", x.integer()), of("s", x.string()));
  await assertUnwritable(either, { type: "n", value: "a" }, [
    'invalid-value /v Cannot write "a": expected a safe integer',
  ]);
  await assertUnwritable(either, { type: "s", value: 1 }, [
    "invalid-value /v Cannot write 1: expected a string",
  ]);
  await assertRefuses(contact, '<c type="">a</c>', [
    `unknown-type /c/@type 1:4 Cannot tell the element's type: expected "type" to be one of ` +
    '"tel", "fax", "mail", but found ""; empty: "missing" reads it as missing',
  ]);
});
