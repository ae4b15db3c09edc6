import * as x from "@graft/xml";

export interface Member {
  id?: string;
  name: string;
  spouse?: Member;
  friends?: Member[];
  born?: number;
  tags: string[];
  children: Member[];
}

export const member: x.Model<Member> = x.model("member", {
  id: x.attribute("id", x.id()).optional(),
  name: x.attribute("name", x.string()),
  spouse: x.attribute("spouse", x.ref(() => member)).optional(),
  friends: x.attribute("friends", x.list(x.ref(() => member))).optional(),
  born: x.element("born", x.integer()).optional(),
  tags: x.elements("tag", x.string(), { wrapper: "tags" }),
  children: x.elements(() => member),
});

export const family = x.model("family", { members: x.elements(member) });

export function newMember(name: string, more: Partial<Member> = {}): Member {
  return { name, tags: [], children: [], ...more };
}
