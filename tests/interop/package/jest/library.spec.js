// Jest runs this with no configuration, in a project that is CommonJS.

const x = require("@graft/xml");
const { diff } = require("@graft/xml/merge");
const { toXsd, validate } = require("@graft/xml/schema");
const { select } = require("@graft/xml/xpath");
const { member } = require("family-model");

const XML = '<Member ID="a" FriendID="b"><Member ID="b" Age="7"/></Member>';

test("a graph is read with its links, and written back", () => {
  const root = x.deserialize(member, XML);
  expect(root.friend).toBe(root.children[0]);
  expect(x.serialize(member, root, { declaration: false })).toBe(XML);
});

test("an edit is saved, and diff and select find it", () => {
  const file = x.load(member, XML);
  file.value.friend.age = 8;
  const saved = file.save();
  expect(saved).toBe(XML.replace("7", "8"));
  expect(diff(XML, saved, { model: member })).toHaveLength(1);
  expect(select(x.parseTree(saved), "//*[@Age = 8]")[0].attributes.ID).toBe("b");
});

test("validate passes a good document, and refuses a bad one", async () => {
  const xsd = toXsd(member)[0].text;
  await validate(XML, xsd);
  const error = await validate(XML.replace("7", "old"), xsd).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(x.XmlError);
  expect([error.code, error.path]).toEqual(["schema", "/Member/Member/@Age"]);
});

test("what Node makes outside Jest's realm is taken", async () => {
  const box = x.model("box", {
    at: x.attribute("at", x.dateTime()),
    data: x.attribute("data", x.base64()),
    sizes: x.record(x.integer()),
  });
  const value = structuredClone({ at: new Date(0), data: Uint8Array.of(1), sizes: { a: 1 } });
  const xml = '<box at="1970-01-01T00:00:00.000Z" data="AQ=="><a>1</a></box>';
  expect(x.serialize(box, x.copy(box, value), { declaration: false })).toBe(xml);
  const file = await x.loadAsync(box, await new Response(xml).arrayBuffer());
  expect(await new Response(file.saveStream()).text()).toBe(xml);
  expect(() => x.deserialize(box, Uint8Array.of(0x3c, 0x62, 0xff, 0x3e))).toThrow(x.XmlError);
});
