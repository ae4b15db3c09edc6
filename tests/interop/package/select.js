import { loadTree, setText } from "@graft/xml";
import { select } from "@graft/xml/xpath";

const file = loadTree("<a xmlns='urn:a'><b n='1'/><b n='2'/></a>");
setText(select(file.value, "/a/b[@n = 2]")[0], "x");
console.log(file.save());
