// A family is updated in each of the ways that copy it, and every save keeps every ID.

import { assertEquals, assertStrictEquals } from "@std/assert";
import { immerable, produce } from "immer";
import * as x from "@graft/xml";
import { type Member, member, sampleFamily } from "../../examples/family.ts";

const FORMAT = { indent: 2 };
const XML = x.serialize(member, sampleFamily(), FORMAT);

/** Immer copies an instance only if it is marked. */
function draftable(one: Member): Member {
  one.children.forEach(draftable);
  return Object.assign(one, { [immerable]: true });
}

/** Each renames Mira, whom Béla refers to, and removes Dag, who has the highest ID. */
const UPDATES: Record<string, (root: Member) => Member> = {
  spread(root) {
    const [bela, cora] = root.children;
    const children = [{ ...cora.children[0], name: "Myra" }];
    return { ...root, children: [bela, { ...cora, children }] };
  },
  structuredClone(root) {
    const copy = structuredClone(root);
    copy.children[1].children[0].name = "Myra";
    copy.children.pop();
    return copy;
  },
  Immer: (root) =>
    produce(draftable(root), (draft) => {
      draft.children[1].children[0].name = "Myra";
      draft.children.pop();
    }),
};
const UPDATED = XML.replace("Mira", "Myra").replace(/\n *<Member ID="id6"[^]*?<\/Member>/, "");

function linkedAgain(root: Member): Member {
  return Object.isFrozen(root)
    ? x.fromJson(member, x.toJson(member, root))
    : x.relink(member, root);
}

function assertLinked(root: Member) {
  const [bela, cora] = root.children;
  const [myra] = cora.children;
  assertEquals(myra.name, "Myra");
  assertStrictEquals(bela.reference, myra);
  assertStrictEquals(bela.parent, root);
  assertStrictEquals(myra.children[0].parent, myra);
  assertStrictEquals(myra.children[0].reference, cora);
}

for (const [name, update] of Object.entries(UPDATES)) {
  Deno.test(`a family that was read and updated with ${name} is saved with its IDs`, () => {
    assertEquals(x.serialize(member, update(x.deserialize(member, XML)), FORMAT), UPDATED);
  });

  Deno.test(`a new family that was relinked and updated with ${name} keeps its IDs`, () => {
    assertEquals(x.serialize(member, update(x.relink(member, sampleFamily())), FORMAT), UPDATED);
  });

  Deno.test(`a loaded file that is updated with ${name} changes only in the edited lines`, () => {
    const quoted = (xml: string) => xml.replaceAll('ID="id1"', "ID='id1'");
    const file = x.load(member, quoted(XML));
    file.value = update(file.value);
    assertEquals(file.save(), quoted(UPDATED));
    file.value = linkedAgain(file.value);
    assertEquals(file.save(), quoted(UPDATED));
  });

  Deno.test(`a family that was updated with ${name} can be linked again`, () => {
    const linked = linkedAgain(update(x.deserialize(member, XML)));
    assertLinked(linked);
    assertEquals(x.serialize(member, linked, FORMAT), UPDATED);
  });
}

Deno.test("relink in an Immer recipe links the new version, and leaves the old one alone", () => {
  const before = draftable(x.deserialize(member, XML));
  const next = produce(before, (draft) => {
    draft.children[1].children[0].name = "Myra";
    draft.children.pop();
    x.relink(member, draft);
  });
  assertLinked(next);
  assertEquals(x.serialize(member, next, FORMAT), UPDATED);
  assertEquals(before, draftable(x.deserialize(member, XML)));
});
