import * as x from "@graft/xml";
import member from "./family.js";

const root = x.deserialize(member, '<Member ID="a" FriendID="b"><Member ID="b"/></Member>');
console.log(JSON.stringify({
  exports: Object.keys(x),
  links: [root.friend === root.children[0], root.friend.parent === root],
  xml: x.serialize(member, root, { declaration: false }),
}));
