// The names of a lean module, which later releases must keep.

import * as x from "@graft/xml";
import { assertEquals } from "@std/assert";
import { testClean } from "../../clean.ts";
import { complex, importModel, schema } from "../../modules.ts";
import { attribute, element, facet, sequence } from "../../parts.ts";
import { leanSource, many, type, typesIn } from "./shapes.ts";

const inNamespace = (prefix: string, body: string) =>
  schema(
    body,
    `targetNamespace="urn:${prefix}" elementFormDefault="qualified" xmlns:w="urn:w" xmlns:m="urn:m" xmlns:v="urn:v"`,
  );
const imports = (...prefixes: string[]) =>
  prefixes.map((one) => `<xs:import namespace="urn:${one}" schemaLocation="${one}"/>`).join("");
const ref = (name: string) => `<xs:element ref="${name}"/>`;
const constantsIn = (source: string) => source.match(/(?<=^export const )\w+/gm)!.sort();
const words = (name: string, ...choices: string[]) =>
  `<xs:attribute name="${name}"><xs:simpleType><xs:restriction base="xs:string">` +
  `${facet("enumeration", ...choices)}</xs:restriction></xs:simpleType></xs:attribute>`;

testClean(
  "the root's namespace keeps a name, and others get their prefix, in any order",
  async () => {
    const files: Record<string, string> = {
      m: inNamespace(
        "m",
        element("t") + element("f") + element("g") + type("CT_RPR") + attribute("id"),
      ),
      v: inNamespace("v", element("g")),
    };
    const members = ["m:t", "w:t", "m:f", "m:g", "v:g"].map(ref);
    const sources: Record<string, string> = {};
    for (const [i, order] of [members, members.toReversed()].entries()) {
      const xsd = inNamespace(
        "w",
        imports("m", "v") + element("t") + type("CT_RPr") + complex(
          "r",
          sequence(element("math", "m:CT_RPR"), element("pr", "w:CT_RPr"), many(...order)) +
            '<xs:attribute ref="m:id"/>' + attribute("id"),
        ),
      );
      const source = sources[`m${i}.ts`] = await leanSource(xsd, {
        root: "r",
        load: (at) => files[at],
      });
      const { R, T, MT } = typesIn(source);
      assertEquals([R, T, MT], [
        "{ mId?: string; id?: string; math: MCtRpr; pr: CtRPr; items: RItem[]; }",
        '{ kind: "t"; value: string; }',
        '{ kind: "mT"; value: string; }',
      ]);
      assertEquals(constantsIn(source), "ctRPr f mCtRpr mG mT r rItem t vG".split(" "));
      const { items } = x.deserialize(
        await importModel(source),
        '<r xmlns="urn:w" xmlns:m="urn:m"><math/><pr/><t/><m:t/><m:f/><m:g/><g xmlns="urn:v"/></r>',
      );
      assertEquals(items.map(({ kind }: { kind: string }) => kind), ["t", "mT", "f", "mG", "vG"]);
    }
    return sources;
  },
);

testClean("a name with a prefix never takes one that the schema gives", async () => {
  const load = () => inNamespace("m", element("t"));
  const xsd = inNamespace(
    "w",
    imports("m") + complex("r", many(ref("m:t"), element("t"), element("mT"))),
  );
  const source = await leanSource(xsd, { load });
  const { MT, MTElement } = typesIn(source);
  assertEquals([MT, MTElement], [
    '{ kind: "mT"; value: string; }',
    '{ kind: "mT2"; value: string; }',
  ]);
  return { "lean.ts": source };
});

testClean(
  "within a namespace, an element comes first, and equals are told apart by their place",
  async () => {
    const source = await leanSource(schema(
      type("link", attribute("to")) + type("Row") + type("Cell") + complex(
        "r",
        sequence(
          element("home", "link"),
          complex(
            "table",
            many(element("link", "link"), element("box", "Row"), complex("part", "")) +
              words("side", "top"),
          ),
          complex(
            "line",
            many(element("link", "link"), element("box", "Cell"), complex("part", "")) +
              words("side", "end"),
          ),
        ),
      ),
    ));
    assertEquals(typesIn(source), {
      R: "{ home: LinkType; table: Table; line: Line; }",
      LinkType: "{ to?: string; }",
      Link: '{ kind: "link"; to?: string; }',
      Table: "{ side?: TableSide; items: TableItem[]; }",
      TableSide: '"top"',
      TableItem: "Link | Row | TablePart",
      Row: '{ kind: "box"; }',
      TablePart: '{ kind: "part"; }',
      Line: "{ side?: LineSide; items: LineItem[]; }",
      LineSide: '"end"',
      LineItem: "Link | Cell | LinePart",
      Cell: '{ kind: "box"; }',
      LinePart: '{ kind: "part"; }',
    });
    return { "lean.ts": source };
  },
);

testClean("a list has its group's name only if items is not enough", async () => {
  const group = (name: string, names: string) =>
    `<xs:group name="${name}"><xs:choice>${
      [...names].map((one) => element(one)).join("")
    }</xs:choice></xs:group>`;
  const list = (name: string) => `<xs:group ref="${name}" maxOccurs="unbounded"/>`;
  const source = await leanSource(schema(
    group("Inline", "abc") + group("Pair", "de") + complex(
      "r",
      sequence(
        complex("one", sequence(list("Inline"), list("Pair"))),
        complex(
          "two",
          sequence(list("Inline"), many(..."fgh".split("").map((one) => element(one)))),
        ),
      ),
    ),
  ));
  const { One, Two } = typesIn(source);
  assertEquals([One, Two], [
    "{ items: AnyInline[]; dOrE: AnyPair[]; }",
    "{ inline: AnyInline[]; fItems: TwoItem[]; }",
  ]);
  return { "lean.ts": source };
});

testClean("no two types, constants or keys differ only by case", async () => {
  const names = ["userName", "username", "UserName", "size"];
  const source = await leanSource(schema(
    complex(
      "r",
      sequence(...names.map((name) => complex(name, ""))) + attribute("size") + attribute("KIND"),
    ),
  ));
  const types = typesIn(source);
  assertEquals(
    types.R,
    "{ sizeAttribute?: string; kind?: string; userName: UserName; username2: Username2; " +
      "userName3: UserName3; sizeElement: Size; }",
  );
  assertEquals(constantsIn(source), ["r", "size", "userName", "userName3", "username2"]);
  return { "lean.ts": source };
});
