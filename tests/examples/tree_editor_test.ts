import { assertEquals } from "@std/assert";
import { lines } from "../edit/edited.ts";
import { runExample } from "./run_example.ts";

const TREE = lines`
  <database xmlns="http://gramps-project.org/xml/1.7.1/">
    <people>
      <person handle="a" id="I1"><childof hlink="f"/></person>
      <person handle="b" id="I2"><childof hlink="f"/></person>
    </people>
    <families>
      <family handle="f">
        <childref hlink="a" mrel="Adopted"/>
        <childref hlink="b" mrel="Foster"/>
      </family>
    </families>
  </database>
`;

async function edit(text: string, command: string, ...ids: string[]) {
  const path = await Deno.makeTempFile();
  try {
    await Deno.writeTextFile(path, text);
    const result = await runExample("tree_editor/main", ["--allow-read", "--allow-write"], [
      command,
      path,
      ...ids,
      path,
    ]);
    return { ...result, saved: await Deno.readTextFile(path) };
  } finally {
    await Deno.remove(path);
  }
}

Deno.test("two children of one family are merged into one, who keeps her own link", async () => {
  const { saved, stdout } = await edit(TREE, "merge", "I1", "I2");
  assertEquals(stdout, "Removed 1 objects, and changed 0 links of others\n");
  assertEquals(saved, TREE.replace(/.*(handle|hlink)="a".*\n/g, ""));
});

Deno.test("a wrong call gets a message, and leaves the file alone", async () => {
  const calls = [
    [TREE, "delete", "I9"],
    [TREE, "merge", "I1", "I1"],
    ["<database", "delete", "I1"],
    [TREE, "sort"],
  ];
  const results = await Promise.all(
    calls.map(([text, command, ...ids]) => edit(text, command, ...ids)),
  );
  assertEquals(results.map(({ saved }) => saved), calls.map(([text]) => text));
  assertEquals(results.map(({ code, stderr }) => `${code} ${stderr.slice(0, 19)}`), [
    "1 No person has the I",
    "1 Cannot replace the ",
    "1 The document ends t",
    "2 Usage: main.ts refe",
  ]);
});
