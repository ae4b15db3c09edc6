// Models that name themselves, or each other, in getters.

import * as x from "@graft/xml";
import { same } from "./same.ts";

export const member = x.model("member", {
  id: x.attribute("id", x.id()),
  get friend() {
    return x.attribute("friend", x.ref(member)).optional();
  },
  get children() {
    return x.elements(member);
  },
  get parent() {
    return x.parent(member);
  },
  get fans() {
    return x.inverse(member, "friend");
  },
});
interface Member {
  id: string;
  friend?: Member | undefined;
  children: Member[];
  parent?: Member | undefined;
  fans: Member[];
}
same<x.Infer<typeof member>, Member>(true);

const node = x.model("node", {
  get required() {
    return x.attribute("a", x.ref(node));
  },
  get none() {
    return x.attribute("b", x.ref(node, { none: "" }));
  },
  get link() {
    return x.attribute("c", x.ref(node, { orText: true }));
  },
  get path() {
    return x.attribute("d", x.pathRef(node));
  },
  get links() {
    return x.attribute("e", x.list(x.ref(node))).default([]);
  },
  get nil() {
    return x.element("f", node).nullable();
  },
  get wrapped() {
    return x.elements(node, { wrapper: "g" }).optional();
  },
  get thunk() {
    return x.elements("h", () => node);
  },
  get keyed() {
    return x.record(node, { wrapper: "i" });
  },
  get mixed() {
    return x.mixed(node);
  },
  get set() {
    return x.elements("j", node).convert({ read: (all) => new Set(all), write: (set) => [...set] });
  },
}, { freeze: true });
interface Node {
  required: Node;
  none?: Node | undefined;
  link: Node | string;
  path: Node;
  links: Node[];
  nil: Node | null;
  wrapped?: Node[] | undefined;
  thunk: Node[];
  keyed: Record<string, Node>;
  mixed: (string | Node)[];
  set: Set<Node>;
}
same<x.Infer<typeof node>, Node>(true);

const entry = x.model("entry", {
  name: x.attribute("name", x.string()),
  get folder() {
    return x.parent(folder);
  },
}, { abstract: true });
const file = x.model("file", {
  kind: x.constant("file"),
  size: x.attribute("size", x.integer()),
}, { extends: entry });
export const folder = x.model("folder", {
  kind: x.constant("folder"),
  get entries() {
    return x.elements(anyEntry);
  },
  get links() {
    return x.elements("link", x.oneOf(file, folder));
  },
}, { extends: entry });
const anyEntry = x.oneOf(file, folder);
interface File {
  name: string;
  folder?: Folder | undefined;
  kind: "file";
  size: number;
}
interface Folder {
  name: string;
  folder?: Folder | undefined;
  kind: "folder";
  entries: (File | Folder)[];
  links: (File | Folder)[];
}
same<x.Infer<typeof anyEntry>, File | Folder>(true);

const shape = x.model("shape", { id: x.attribute("id", x.id()) }, { idScope: () => page });
const page = x.model("page", {
  get shapes() {
    return x.elements(shape);
  },
});
same<x.Infer<typeof page>, { shapes: { id: string }[] }>(true);

x.model("a", {
  // @ts-expect-error The fields beside a getter are still checked.
  name: x.string(),
  get members() {
    return x.elements(member);
  },
});
// @ts-expect-error An inverse's key is checked.
x.inverse(member, "frend");
