import { assertEquals, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { member, sampleFamily } from "../../examples/family.ts";
import { printing, runExample } from "./run_example.ts";

const OUTPUT = `<?xml version="1.0" encoding="UTF-8"?>
<Member ID="id1" Name="Agnes">
  <FamilyTree>
    <Member ID="id2" Name="Béla" ReferenceID="id4"/>
    <Member ID="id3" Name="Cora">
      <FamilyTree>
        <Member ID="id4" Name="Mira">
          <FamilyTree>
            <Member ID="id5" Name="Otto" ReferenceID="id3"/>
          </FamilyTree>
        </Member>
      </FamilyTree>
    </Member>
    <Member ID="id6" Name="Dag" ReferenceID="id2">
      <Notes>
        <Note Text="Sailed with Holm &amp; Sons"/>
        <Note Text="Called &quot;the quiet one&quot;"/>
      </Notes>
    </Member>
  </FamilyTree>
</Member>

Agnes
  Béla (child of Agnes; refers to Mira)
  Cora (child of Agnes)
    Mira (child of Cora)
      Otto (child of Mira; refers to Cora)
  Dag (child of Agnes; refers to Béla; note: Sailed with Holm & Sons; note: Called "the quiet one")
`;

Deno.test("the family example prints the document and the tree with its links", async () => {
  assertEquals(await runExample("family"), printing(OUTPUT));
});

Deno.test("the sample family comes back with the same objects at both ends of each link", () => {
  const agnes = x.deserialize(member, x.serialize(member, sampleFamily()));
  const [bela, cora, dag] = agnes.children;
  const [mira] = cora.children;
  const [otto] = mira.children;
  assertStrictEquals(bela.reference, mira);
  assertStrictEquals(dag.reference, bela);
  assertStrictEquals(otto.reference, cora);
  assertStrictEquals(otto.parent?.parent?.parent, agnes);
});
