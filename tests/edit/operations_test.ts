// The operations as methods of a loaded file, which keep its unknown content where it belongs.

import { assert, assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";

const id = x.attribute("id", x.id());
const name = x.model("name", { text: x.text(x.string()) });
const person = x.model("p", { id, names: x.elements(name) });
const family = x.model("f", {
  id,
  father: x.element("father", x.ref(person), { attribute: "to" }).optional(),
  children: x.elements("child", x.ref(person), { attribute: "to" }),
});
const will = x.model("will", { id, by: x.attribute("by", x.ref(person)) });
const tree = x.model("tree", {
  people: x.elements(person),
  families: x.elements(family),
  wills: x.elements(will),
});

const XML = `<tree v='1'>
  <!-- Ann -->
  <p id='ann' k='A'><name k='n'>Ann</name></p>
  <p id='anne' k='B'/>
  <p id='cy' k='C'/>
  <f id='f'>
    <father to='ann' role='step'/>
    <child to='cy' mrel='Birth'/>
    <child to='ann' mrel='Adopted'/>
    <child to='anne' mrel='Foster'/>
  </f>
  <f id='g'>
    <child to='cy'/>
  </f>
</tree>`;
const withoutAnn = (xml: string) => xml.replace(/ *<!-- Ann -->\n.*\n/, "");

for (const track of [true, false]) {
  const test = (
    title: string,
    run: (file: x.LoadedFile<x.Infer<typeof tree>>) => void,
    xml = XML,
  ) =>
    Deno.test(`${title}, ${track ? "with" : "without"} track`, () =>
      run(x.load(tree, xml, { track })));

  test("remove takes the lines of an object and of the links into it", (file) => {
    file.remove(file.value.people[0]);
    assertEquals(file.save(), withoutAnn(XML).replace(/.*to='ann'.*\n/g, ""));
  });

  test("each link that replace redirects keeps its element", (file) => {
    const [ann, anne, cy] = file.value.people;
    file.replace(ann, anne);
    const merged = withoutAnn(XML).replaceAll("to='ann'", "to='anne'");
    assertEquals(file.save(), merged);
    file.replace(anne, cy);
    assertEquals(file.save(), merged.replace(/.*id='anne'.*\n/, "").replaceAll("'anne'", "'cy'"));
  });

  test("a link that was taken out before replace gives its element to no other", (file) => {
    const { people: [ann, anne], families: [first] } = file.value;
    first.children = first.children.filter((child) => child !== ann);
    file.replace(ann, anne);
    assertEquals(
      file.save(),
      withoutAnn(XML).replace(/.*Adopted.*\n/, "").replace("'ann'", "'anne'"),
    );
  });

  test("a redirected link takes its element along when it moves", (file) => {
    const { people: [ann, anne], families: [first, second] } = file.value;
    second.children.push(...first.children.splice(1, 1));
    file.replace(ann, anne);
    assert(
      file.save().includes("<child to='cy'/>\n    <child to='anne' mrel='Adopted'/>"),
      file.save(),
    );
  });

  test("a replace that is undone by hand saves as the input", (file) => {
    const { people, families: [first] } = file.value;
    const { father, children } = first;
    file.replace(people[0], people[1]);
    file.save();
    Object.assign(first, { father, children });
    file.value.people = people;
    assertEquals(file.save(), XML);
  });

  test("a copy has its original's unknown content, and an ID of its own", (file) => {
    const twin = file.copy(file.value.people[0]);
    file.value.people.push(twin);
    const saved = file.save();
    const lines = `  <!-- Ann -->\n  <p id='${file.idOf(twin)}' k='A'><name k='n'>Ann</name></p>\n`;
    assertEquals(saved, XML.replace("  <f id='f'>", `${lines}$&`));
    assert(file.idOf(twin) !== "ann");
  });

  test("an extract saves with its source, and so does the whole after it", (file) => {
    const whole = file.value;
    file.value = file.extract([whole.families[1], whole.people[0]]);
    assertEquals(
      file.save(),
      XML.replace(/.*id='anne'.*\n/, "").replace(/ *<f id='f'>[^]*?<\/f>\n/, ""),
    );
    file.value = whole;
    assertEquals(file.save(), XML);
  });

  test("an ID that unknown content mentions is not removed", (file) => {
    const { people: [ann, anne], people } = file.value;
    for (
      const call of [
        () => file.remove(ann),
        () => file.replace(ann, anne),
        () => file.extract(anne),
      ]
    ) {
      const { code, path, line } = assertThrows(call, x.XmlError, "still mentions it");
      assertEquals([code, path, line], ["dangling-reference", "/tree/note/@about", 15]);
    }
    assert(file.value.people === people);
  }, XML.replace("</tree>", "<note about='ann'/></tree>"));

  test("a holder that stops a removal has its line", (file) => {
    const { path, line, column } = assertThrows(
      () => file.remove(file.value.people[2]),
      x.XmlError,
      "cascade",
    );
    assertEquals([path, line, column], ["/tree/will/@by", 15, 14]);
  }, XML.replace("</tree>", "<will id='w' by='cy'/></tree>"));

  test("a copy that would repeat an ID in unknown content is not saved", (file) => {
    file.value.people.push(file.copy(file.value.people[0]));
    assertEquals(assertThrows(file.save, x.XmlError).code, "duplicate-id");
  }, XML.replace("k='n'", "xml:id='n'"));

  Deno.test(`the operations reach all the files of loadAll, ${track ? "with" : "without"} track`, () => {
    const inputs = {
      "a.xml":
        "<tree><p id='1' k='a'/><f id='f'><child to='b.xml#1' k='x'/><child to='1' k='y'/></f></tree>",
      "b.xml": "<tree><p id='1' k='b'/><p id='2'/><f id='g'><father to='1'/></f></tree>",
    };
    const open = () => {
      const files = x.loadAll(tree, inputs, { track });
      return [files, files["a.xml"], files["b.xml"]] as const;
    };
    let [files, a, b] = open();
    assertEquals([...a.walk()].map(({ path }) => path), ["", "/people/0", "/families/0"]);
    assertEquals(a.referrers(b.value.people[0]).map(({ file, path }) => `${file} ${path}`), [
      "a.xml /families/0/children/0",
      "b.xml /families/0/father",
    ]);
    b.remove(b.value.people[0]);
    assertEquals(x.saveAll(files), {
      "a.xml": "<tree><p id='1' k='a'/><f id='f'><child to='1' k='y'/></f></tree>",
      "b.xml": "<tree><p id='2'/><f id='g'/></tree>",
    });

    [files, a, b] = open();
    a.replace(a.value.people[0], b.value.people[1]);
    assertEquals(
      a.save(),
      "<tree><f id='f'><child to='b.xml#1' k='x'/><child to='b.xml#2' k='y'/></f></tree>",
    );

    [files, a, b] = open();
    assertEquals(a.copy(a.value.families[0]).children.map((one) => a.positionOf(one)?.file), [
      "b.xml",
      "a.xml",
    ]);
    a.value = a.extract(a.value.families);
    assertEquals(x.saveAll(files), inputs);
  });
}

Deno.test("outside: keep lets a removal leave a mention behind", () => {
  const file = x.load(tree, "<tree><p id='a'/><note about='a'/></tree>", { outside: "keep" });
  file.remove(file.value.people);
  assertEquals(file.save(), "<tree><note about='a'/></tree>");
});

Deno.test("a shared object that stands in full elsewhere is not copied with its holder", () => {
  const user = x.model("user", {}, { shared: { id: "id", ref: "ref" } });
  const shop = x.model("shop", { orders: x.elements(x.model("order", { user: x.element(user) })) });
  const file = x.load(
    shop,
    "<shop><order><user id='u'/></order><order><user ref='u' k='1'/></order></shop>",
  );
  const [first, second] = file.value.orders;
  assertEquals([first, second].map((order) => file.copy(order).user === first.user), [false, true]);
  assertThrows(() => file.remove(first), x.XmlError, "whose unknown content would be lost");
  assertEquals(file.value.orders.length, 2);
});
