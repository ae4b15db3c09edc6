// `load` on files that other programs wrote. Needs Debian's gramps.

import { assert, assertEquals, assertMatch, assertStrictEquals } from "@std/assert";
import * as x from "@graft/xml";
import { database } from "../../examples/gramps.ts";
import { inFolder } from "../cli/run.ts";
import { changedLines } from "../edit/edited.ts";
import { runOnCopy } from "../examples/edit_files.ts";
import { assertWellMade, importModel } from "../infer/inferred.ts";
import { emptyFolder, run } from "./runtime/programs.ts";
import { dataPath } from "./shared_data.ts";

const [GRAMPS] = (await run(["dpkg", "-L", "gramps"])).match(/^.*\/example\.gramps$/m)!;

function filesUnder(folder: string): string[] {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) =>
    isDirectory
      ? filesUnder(`${folder}/${name}`)
      : /\.(tsv|txt|md)$/.test(name)
      ? []
      : `${folder}/${name}`
  ).sort();
}

const REAL_FILES = [...filesUnder(dataPath("files")), ...filesUnder(dataPath("bpmn")), GRAMPS];

/** A model of the root alone. `fields` may add to it. */
function rootModel<F extends x.Fields>(bytes: Uint8Array, fields: F, options?: x.ParseOptions) {
  const { local, uri = "" } = x.parseTree(bytes, options).root.name;
  return x.model(x.namespace(uri)(local), fields);
}

function isSame(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}

Deno.test("every real file saves byte for byte with a model of its root alone", () => {
  assertEquals(REAL_FILES.length, 36);
  const changed = REAL_FILES.filter((path) => {
    const bytes = Deno.readFileSync(path);
    return !isSame(x.load(rootModel(bytes, {}), bytes).saveBytes(), bytes);
  });
  assertEquals(changed, []);
});

Deno.test("every real file saves byte for byte with the model inferred from it, also as a copy", () =>
  inFolder({}, async (graft, folder) => {
    for (const [i, path] of REAL_FILES.entries()) {
      assertEquals((await graft("infer", path, "-o", `m${i}.ts`)).code, 0, path);
      const bytes = Deno.readFileSync(path);
      const file = x.load(await importModel(`${folder}/m${i}.ts`), bytes, { onIssue() {} });
      assert(isSame(file.saveBytes(), bytes), path);
      file.value = structuredClone(file.value);
      assert(isSame(file.saveBytes(), bytes), `a copy of ${path}`);
    }
  }));

Deno.test("the loose model of any BPMN diagram saves every other byte for byte", () =>
  inFolder({}, async (graft, folder) => {
    const paths = filesUnder(dataPath("bpmn"));
    assertEquals(paths.length, 10);
    for (const [i, sample] of paths.entries()) {
      await graft("infer", sample, "--loose", "-o", `m${i}.ts`);
      const model = await importModel(`${folder}/m${i}.ts`);
      for (const path of paths) {
        const bytes = Deno.readFileSync(path);
        assert(isSame(x.load(model, bytes).saveBytes(), bytes), `${path} by ${sample}`);
      }
    }
  }));

Deno.test("the loose model of the large Gramps sample loads the small one, and takes an edit", () =>
  inFolder({}, async (graft, folder) => {
    const small = GRAMPS.replace(/example\.gramps$/, "data.gramps");
    await graft("infer", GRAMPS, "--loose", "-o", "m.ts");
    const bytes = Deno.readFileSync(small);
    const file = x.load(await importModel(`${folder}/m.ts`), bytes);
    assert(isSame(file.saveBytes(), bytes));

    const [{ fathers: [father], mothers: [mother] }] = file.value.families[0].families;
    assert(file.value.people[0].people.includes(father.hlink));
    const { handle, names: [name] } = father.hlink;
    const { first } = name;
    name.first = "Lev";
    father.hlink = mother.hlink;
    assertEquals(changedLines(Deno.readTextFileSync(small), file.save()), [
      `-        <first>${first}</first>`,
      "+        <first>Lev</first>",
      `-      <father hlink="${handle}"/>`,
      `+      <father hlink="${mother.hlink.handle}"/>`,
    ]);
    await assertWellMade(folder, ["m.ts"]);
  }));

const W3C: { file: string; wellFormed: boolean }[] = JSON.parse(
  Deno.readTextFileSync(dataPath("xmlconf/cases.json")),
);

Deno.test("every well-formed W3C case saves byte for byte, and takes a new attribute and child", () => {
  const options = { strict: true };
  const fields = {
    mark: x.attribute("graft", x.string()).optional(),
    child: x.element(x.namespace("")("graft"), x.string()).optional(),
  };
  const cases = W3C.filter(({ wellFormed }) => wellFormed);
  assert(cases.length > 400);
  const wrong = cases.filter(({ file: name }) => {
    const bytes = Deno.readFileSync(dataPath(`xmlconf/${name}`));
    const isKept = ([{}, { rest: x.rest() }] as x.Fields[]).every((fields) =>
      isSame(x.load(rootModel(bytes, fields, options), bytes, options).saveBytes(), bytes)
    );
    const model = rootModel(bytes, fields, options);
    const file = x.load(model, bytes, options);
    file.value = { mark: "<€>", child: "<€>" };
    const { mark, child } = x.deserialize(model, file.saveBytes(), options);
    return !isKept || mark !== "<€>" || child !== "<€>";
  });
  assertEquals(wrong, []);
});

Deno.test("a renamed person and a new child are the whole diff, and Gramps shows both", async () => {
  const original = Deno.readTextFileSync(GRAMPS);
  const { stdout, saved, diff } = await runOnCopy("edit_gramps", original, "I0044", "Lev", "Nova");
  const handle = stdout.trim().split(" ").at(-1);
  assertEquals(diff, [
    "-        <first>Lewis Anderson</first>",
    "+        <first>Lev</first>",
    `+    <person handle="${handle}">`,
    "+      <gender>U</gender>",
    "+      <name>",
    "+        <first>Nova</first>",
    "+        <surname>Garner</surname>",
    "+      </name>",
    '+      <childof hlink="_9OUJQCBOHW9UEK9CNV"/>',
    "+    </person>",
    `+      <childref hlink="${handle}"/>`,
  ]);
  assertEquals(x.deserialize(database, saved).people.all.length, 2158);

  await using home = await emptyFolder();
  const [input, output] = [`${home.path}/in.gramps`, `${home.path}/out.ged`];
  await Deno.writeTextFile(input, saved);
  const settings = [`GRAMPSHOME=${home.path}`, "LC_ALL=C.UTF-8"];
  await run(["env", ...settings, "gramps", "-y", "-i", input, "-e", output]);
  const records = (await Deno.readTextFile(output)).split(/^(?=0 )/m);
  const recordWith = (text: string) => records.find((record) => record.includes(text))!;
  assertMatch(recordWith("0 @I0044@ INDI"), /^1 NAME Lev /m);
  const child = recordWith("1 NAME Nova /Garner/");
  assertMatch(child, /^1 FAMC @F0017@/m);
  assert(recordWith("0 @F0017@ FAM").includes(`1 CHIL ${/@\w+@/.exec(child)![0]}`));
});

Deno.test("one version in a real pom.xml is a diff of one line", async () => {
  const pom = Deno.readTextFileSync(dataPath("files/pom/pom.xml"));
  assertEquals((await runOnCopy("edit_pom", pom, "spring-boot-starter-parent", "4.1.0")).diff, [
    "-    <version>4.0.3</version>",
    "+    <version>4.1.0</version>",
  ]);
  assertEquals((await runOnCopy("edit_pom", pom, "bootstrap", "5.4.0")).diff, [
    "-    <webjars-bootstrap.version>5.3.8</webjars-bootstrap.version>",
    "+    <webjars-bootstrap.version>5.4.0</webjars-bootstrap.version>",
  ]);
});

Deno.test("EMF's link from a1.xmi into b1.xmi is right, also after an insertion", () => {
  const b = x.model("b", {});
  const a = x.model("a", {
    tob: x.elements("tob", x.pathRef(b, { prefix: "#" }), { attribute: "href" }),
  });
  const root = x.model(x.namespace("http://pack/1.0")("Root"), {
    refa: x.attribute("refa", x.pathRef(a, { prefix: "#" })).optional(),
    a: x.elements(a),
    b: x.elements(b),
  });
  const [a1, b1] = ["a1", "b1"].map((name) =>
    Deno.readTextFileSync(dataPath(`files/xmi/${name}.xmi`))
  );
  const files = x.loadAll(root, { "a1.xmi": a1, "b1.xmi": b1 });
  const [from, to] = [files["a1.xmi"], files["b1.xmi"]];
  assertStrictEquals(from.value.a[0].tob[0], to.value.b[0]);
  assertStrictEquals(from.value.refa, from.value.a[0]);
  assertEquals([from.save(), to.save()], [a1, b1]);

  to.value.b.unshift({});
  assertEquals(from.save(), a1.replace("@b.0", "@b.1"));
  assertEquals(changedLines(b1, to.save()), ["+  <b/>"]);
  const again = x.loadAll(root, { "a1.xmi": from.save(), "b1.xmi": to.save() });
  assertStrictEquals(again["a1.xmi"].value.a[0].tob[0], again["b1.xmi"].value.b[1]);
});
