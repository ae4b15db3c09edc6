// A refused save says where the object at fault stands in the input.

import { assertEquals, assertThrows } from "@std/assert";
import * as x from "@graft/xml";
import { lines } from "./edited.ts";
import { family, newMember } from "./family.ts";

const HOLMS = lines`
  <family>
    <member id="a" name="Ada"><born>1901</born></member>
    <member id="b" name="Ben" spouse="a">
      <member id="c" name="Cora" friends="b a"/>
    </member>
  </family>
`;

function refusals<T>(file: x.LoadedFile<T>): string[] {
  const { issues }: x.XmlError = assertThrows(() => file.save(), x.XmlError);
  return issues.map(({ code, path, line, column }) => `${code} ${path} ${line}:${column}`);
}

Deno.test("each link to a removed object is reported at the line of its holder", () => {
  for (const isCloned of [false, true]) {
    const file = x.load(family, HOLMS);
    if (isCloned) file.value = structuredClone(file.value);
    const ada = file.value.members.shift()!;
    file.value.members.push(newMember("Dag", { spouse: ada }));
    assertEquals(refusals(file), [
      "dangling-reference /family/member/@spouse 3:3",
      "dangling-reference /family/member/member/@friends 4:5",
      "dangling-reference /family/member[2]/@spouse undefined:undefined",
    ]);
  }
});

Deno.test("a link in an element of its own is reported at the object around it", () => {
  const node = x.model("node", { id: x.attribute("id", x.id()) });
  const way = x.model("way", {
    via: x.elements("nd", x.ref(node), { attribute: "ref", wrapper: "via" }),
  });
  const map = x.model("map", { nodes: x.elements(node), ways: x.elements(way) });
  const file = x.load(
    map,
    '<map><node id="1"/><node id="2"/>\n<way/>\n<way><via><nd ref="1"/><nd ref="2"/></via></way></map>',
  );
  file.value.nodes.pop();
  assertEquals(refusals(file), ["dangling-reference /map/way[2]/via/nd[2]/@ref 3:1"]);
});

Deno.test("a repeated ID, a second place and a wrong type have their lines", () => {
  const refused = (edit: (members: x.Infer<typeof family>["members"]) => unknown) => {
    const file = x.load(family, HOLMS);
    edit(file.value.members);
    return refusals(file);
  };
  assertEquals(refused(([ada]) => ada.id = "c"), ["duplicate-id /family/member[2]/member 4:5"]);
  assertEquals(
    refused(([ada, ben]) => ben.children.push(ada)),
    ["contained-twice /family/member[2]/member[2] 2:3"],
  );
  assertEquals(
    refused(([, ben]) => ben.children.push(7 as never)),
    ["wrong-type /family/member[2]/member 3:3"],
  );
});

Deno.test("among several files, the line is one of the file that is named", () => {
  const { a, b } = x.loadAll(family, {
    a: HOLMS,
    b: '<family>\n\n<member name="Eli" spouse="a#c"/></family>',
  });
  a.value.members[1].children.pop();
  const [issue] = assertThrows(() => a.save(), x.XmlError).issues;
  assertEquals([issue.file, issue.line], ["b", 3]);
  // A moved object has no line in the file that it is now in.
  a.value.members.push(b.value.members.pop()!);
  assertEquals(refusals(a), ["dangling-reference /family/member[3]/@spouse undefined:undefined"]);
});
