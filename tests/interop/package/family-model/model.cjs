// A CommonJS dependency of the user's program.

const x = require("@graft/xml");

exports.member = x.model("Member", {
  id: x.attribute("ID", x.id()),
  age: x.attribute("Age", x.integer()).optional(),
  friend: x.attribute("FriendID", x.ref(() => exports.member)).optional(),
  children: x.elements(() => exports.member),
});

exports.required = {
  ".": x,
  "./merge": require("@graft/xml/merge"),
  "./schema": require("@graft/xml/schema"),
  "./xpath": require("@graft/xml/xpath"),
};
