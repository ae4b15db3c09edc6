// Gives a model that was made through `require` to functions that came through `import`.

import * as x from "@graft/xml";
import * as merge from "@graft/xml/merge";
import * as schema from "@graft/xml/schema";
import * as xpath from "@graft/xml/xpath";
import family from "family-model";

const imported = { ".": x, "./merge": merge, "./schema": schema, "./xpath": xpath };
const GOOD = '<Member ID="a" FriendID="b">\n<Member ID="b" Age="7"/></Member>';

export async function report() {
  const { member, required } = family;
  const root = x.deserialize(member, GOOD);
  const xsd = schema.toXsd(member)[0].text;
  await schema.validate(GOOD, xsd);
  const error = await schema.validate(GOOD.replace("7", "old"), xsd).catch((thrown) => thrown);
  return {
    sharedExports: Object.fromEntries(
      Object.entries(imported).map(([entry, exports]) => [
        entry,
        Object.keys(exports).filter((name) => exports[name] === required[entry][name]).sort(),
      ]),
    ),
    isLinked: root.friend === root.children[0],
    changes: merge.diff(GOOD, GOOD.replace("7", "8"), { model: member }).length,
    selected: xpath.select(x.parseTree(GOOD), "//*[@Age]").map(({ attributes }) => attributes.ID),
    invalid: [error instanceof required["."].XmlError, error.code, error.line],
  };
}
