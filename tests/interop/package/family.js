// A user's model module. The package tests copy this folder to where the package is installed.

import * as x from "@graft/xml";

const member = x.model("Member", {
  id: x.attribute("ID", x.id()),
  age: x.attribute("Age", x.integer()).optional(),
  friend: x.attribute("FriendID", x.ref(() => member)).optional(),
  children: x.elements(() => member),
  parent: x.parent(() => member),
});

export default member;
