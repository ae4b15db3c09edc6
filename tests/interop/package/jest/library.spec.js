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
