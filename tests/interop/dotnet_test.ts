// Needs Debian's mono-mcs and libmono-system-runtime-serialization4.0-cil.

import { assert, assertEquals, assertInstanceOf, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { Member, sampleFamily } from "../../examples/family.ts";
import * as models from "./dotnet_models.ts";
import { emptyFolder, run } from "./runtime/programs.ts";
import { dataPath } from "./shared_data.ts";

const pathOf = (kind: string) => dataPath(`dotnet/${kind}.xml`);
const guid = (n: number) => `${n}f3a9c10-5b7e-4d21-9a40-00000000000${n}`;

function read<T>(model: x.Model<T>, kind: string): T {
  return x.deserialize(model, Deno.readFileSync(pathOf(kind)), { unknown: "error" });
}

function assertIsTheFamily(members: Member[], Class: typeof Member) {
  const [agnes] = members;
  const [bela, cora, dag] = agnes.children;
  const [mira] = cora.children;
  const [otto] = mira.children;
  const expected = [
    [agnes, "Agnes", 3, undefined, undefined],
    [bela, "Béla", 0, agnes, mira],
    [cora, "Cora", 1, agnes, undefined],
    [dag, "Dag", 0, agnes, bela],
    [mira, "Mira", 1, cora, undefined],
    [otto, "Otto", 0, mira, cora],
  ] as const;
  assertEquals(members.length, 1);
  expected.forEach(([member, name, children, parent, reference], i) => {
    assertInstanceOf(member, Class);
    assertEquals([member.id, member.name, member.children.length], [guid(i + 1), name, children]);
    assertStrictEquals(member.parent, parent);
    assertStrictEquals(member.reference, reference);
    assertEquals(
      member.notes,
      member === dag ? ["Sailed with Holm & Sons", 'Called "the quiet one"'] : [],
    );
  });
}

Deno.test("a declared model reads .NET's family with every link in place", () => {
  assertIsTheFamily(read(models.declaredFamily, "family").members, Member);
});

Deno.test("a hooked model reads .NET's family with every link in place", () => {
  assertIsTheFamily(read(models.hookedFamily, "family").members, models.HookedMember);
});

Deno.test("users and roles with the same keys are read, each user linked to its role", () => {
  const { roles } = read(models.accounts, "accounts");
  assertEquals(roles.map(({ id, name, description }) => [id, name, description]), [
    [1, "Admin", "May edit <all> & sundry"],
    [2, "Sales", "Sells"],
  ]);
  assertEquals(
    roles.map(({ users }) => users.map((u) => [u.id, u.name, u.activated, u.registered, u.chat])),
    [
      [
        [1, "Ines", true, "2021-03-01T05:09:54.403", "ines"],
        [2, "Joel", false, "2021-03-02T05:09:54.403", "joel"],
      ],
      [[3, "Kaja", true, "2021-03-03T05:09:54.403", "kaja"]],
    ],
  );
  for (const role of roles) for (const user of role.users) assertStrictEquals(user.role, role);
});

Deno.test("a prefixed root with unqualified and foreign children is read", () => {
  assertEquals(read(models.window, "window"), {
    schemaLocation: "urn:example:layout layout.xsd",
    title: "Main",
    identifier: { authority: "GS1", value: "0042" },
  });
});

Deno.test("xsi:type picks the subclass, beside an attribute called type, and nil is null", () => {
  const { header, body } = read(models.envelope, "envelope");
  assertEquals(header, "");
  assertEquals(body.map((op) => [op.constructor, { ...op }]), [
    [models.Lookup, { type: "urgent", ticketNumber: "00731" }],
    [models.Cancel, { type: undefined, reason: null, refund: null }],
  ]);
});

Deno.test(".NET's values are read exactly", () => {
  assertEquals(read(models.values, "values"), {
    lines: "one\n\ttwo",
    long: 9007199254740993n,
    decimal: "12345678901234567890.10",
    doubles: [0.1, 1e21, Infinity, NaN],
    utc: "2024-02-29T23:59:59.1234567Z",
    zoneless: "2031-03-09T02:30:00",
    date: "1815-12-10",
    bytes: new Uint8Array([0, 1, 254, 255]),
    access: ["Read", "Share"],
    empty: "",
    padded: "  two  words ",
    code: "007",
  });
});

Deno.test("DataContractSerializer's shared objects are one object each", () => {
  const agnes = read(models.person, "shared-objects");
  const viktor = agnes.spouse!;
  assertEquals([agnes.name, viktor.name], ["Agnes", "Viktor"]);
  assertEquals(agnes.children, [{ name: "Cora", spouse: null, children: [] }]);
  assertEquals(viktor.children.length, 1);
  assertStrictEquals(viktor.children[0], agnes.children[0]);
  assertStrictEquals(viktor.spouse, agnes);
});

Deno.test("the .NET serializers read what Graft writes", async (t) => {
  await using folder = await emptyFolder();
  const program = `${folder.path}/samples.exe`;

  /** What .NET understood of a document, as it writes it again. */
  async function echo(kind: string, xml: string | Uint8Array): Promise<string> {
    const path = `${folder.path}/${kind}.xml`;
    await Deno.writeFile(path, typeof xml === "string" ? new TextEncoder().encode(xml) : xml);
    return await run(["mono", program, "echo", kind, path]);
  }

  async function assertUnderstood(kind: string, ...documents: string[]) {
    const expected = await echo(kind, Deno.readFileSync(pathOf(kind)));
    assert(expected.startsWith("<?xml"), expected);
    for (const xml of documents) assertEquals(await echo(kind, xml), expected);
  }

  const source = dataPath("dotnet/Samples.cs");
  await run(["mcs", "-r:System.Runtime.Serialization", source, `-out:${program}`]);

  const samples: [string, string, x.Model<unknown>][] = [
    ["family", "declared", models.declaredFamily],
    ["family", "hooked", models.hookedFamily],
    ["accounts", "declared", models.accounts],
    ["window", "declared", models.window],
    ["envelope", "declared", models.envelope],
    ["values", "declared", models.values],
    ["shared-objects", "declared", models.person],
  ];
  for (const [kind, style, model] of samples) {
    await t.step(`${kind}.xml through a ${style} model, compact and indented`, async () => {
      const value = read(model, kind);
      const [compact, indented] = [0, 2].map((indent) => x.serialize(model, value, { indent }));
      await assertUnderstood(kind, compact, indented);
    });
  }

  await t.step("a family built without IDs, given GUIDs by newId", async () => {
    const names = ["Agnes", "Béla", "Cora", "Dag", "Mira", "Otto"];
    const xml = x.serialize(models.declaredFamily, { members: [sampleFamily()] }, {
      newId: (member) => guid(names.indexOf((member as Member).name) + 1),
    });
    await assertUnderstood("family", xml);
  });

  await t.step("shared objects built without IDs", async () => {
    const cora = { name: "Cora", spouse: null, children: [] };
    const agnes: models.Person = { name: "Agnes", spouse: null, children: [cora] };
    agnes.spouse = { name: "Viktor", spouse: agnes, children: [cora] };
    await assertUnderstood("shared-objects", x.serialize(models.person, agnes));
  });

  await t.step("changed values at the ends of .NET's ranges, and back", async () => {
    const changed = {
      ...read(models.values, "values"),
      long: -(2n ** 63n),
      decimal: "-79228162514264337593543950335",
      doubles: [-Infinity, 1.5e-7, Number.MAX_VALUE, 0.1 + 0.2],
      missing: "]]> &amp; 😀",
      lines: '"<\r\n>"',
    };
    const echoed = await echo("values", x.serialize(models.values, changed));
    assertEquals(x.deserialize(models.values, echoed), changed);
  });
});
