// The real git, with the drivers set up by the manual's own lines. Needs Debian's git and gramps.

import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { ARGS, ROOT } from "../cli/run.ts";
import { attempt, emptyFolder, run } from "./runtime/programs.ts";

const [path] = (await run(["dpkg", "-L", "gramps"])).match(/^.*\/example\.gramps$/m)!;
const TREE = await Deno.readTextFile(path);
const MANUAL = await Deno.readTextFile(`${ROOT}/docs/git.md`);
const LAST = /^ {4}<person handle="_d64cc45266e3ae4c5fd"[^]*?<\/person>\n/m;

function withPerson(handle: string, id: string, first: string): string {
  const person = `    <person handle="${handle}" change="1700000000" id="${id}">
      <gender>F</gender>
      <name type="Birth Name">
        <first>${first}</first>
        <surname>Quill</surname>
      </name>
    </person>\n`;
  return TREE.replace("  </people>", `${person}  </people>`);
}

/** A repository whose branches `main` and `other` have these versions of the tree. */
async function repository(folder: string, ours: string, theirs: string) {
  const quoted = [Deno.execPath(), ...ARGS].map((word) => `'${word}'`).join(" ");
  await Deno.writeTextFile(`${folder}/graft`, `#!/bin/sh\nexec ${quoted} "$@"\n`, { mode: 0o755 });
  const shell = (script: string) =>
    attempt([
      ...["env", `PATH=${folder}:${Deno.env.get("PATH")}`, "GIT_CONFIG_GLOBAL=/dev/null"],
      ...["bash", "-ec", script],
    ], folder);
  const commit = async (text: string, then: string) => {
    await Deno.writeTextFile(`${folder}/tree.gramps`, text);
    const { code, stderr } = await shell(`git add tree.gramps; git commit -qm Edit; ${then}`);
    assertEquals(code, 0, stderr);
  };
  await Deno.writeTextFile(
    `${folder}/.gitattributes`,
    /```gitattributes\n([^`]*)/.exec(MANUAL)![1],
  );
  await shell(`git init -qb main; git config user.name Test; git config user.email test@example.org
    ${/```sh\n(git config[^`]*)/.exec(MANUAL)![1]}`);
  await commit(TREE, "git checkout -qb other");
  await commit(theirs, "git checkout -q main");
  await commit(ours, "");
  return shell;
}

Deno.test("two branches that each add a person merge, and Gramps imports both", async () => {
  await using folder = await emptyFolder();
  const sides = [withPerson("_ada", "I9001", "Ada"), withPerson("_bea", "I9002", "Bea")] as const;
  const shell = await repository(folder.path, ...sides);
  const plain = await shell(
    "git -c merge.graft.driver='git merge-file %A %O %B' merge other; true",
  );
  assertStringIncludes(plain.stdout, "CONFLICT");
  const merged = await shell("git merge --abort; git merge other -m Merge");
  assertEquals(merged.code, 0, merged.stdout + merged.stderr);

  const shown = await shell("git diff HEAD~2");
  assertMatch(shown.stdout, /^tree\.gramps\n40809 \+ person "Ada Quill" \(_ada\)\n/);
  assertStringIncludes(shown.stdout, '\n40816 + person "Bea Quill" (_bea)\n');

  await shell(`GRAMPSHOME=$PWD/home LC_ALL=C.UTF-8 gramps -y -i tree.gramps -e tree.ged`);
  const gedcom = await Deno.readTextFile(`${folder.path}/tree.ged`);
  assertEquals(gedcom.match(/^0 @.*@ INDI/gm)!.length, 2159);
  for (const name of ["Ada /Quill/", "Bea /Quill/"]) assertStringIncludes(gedcom, name);
});

Deno.test("a removal against a new link stops the merge, and names both places", async () => {
  await using folder = await emptyFolder();
  const link = '<childref hlink="_d64cc45266e3ae4c5fd"/>';
  const ours = TREE.replace(LAST, "").replace(`      ${link}\n`, "");
  const theirs = TREE.replace("    </family>", `      ${link}\n    </family>`);
  const shell = await repository(folder.path, ours, theirs);
  const { code, stdout, stderr } = await shell("git merge other");
  assertEquals(code, 1);
  assertStringIncludes(stdout, "CONFLICT (content): Merge conflict in tree.gramps");
  assertStringIncludes(
    stderr,
    'Cannot merge the link "_d64cc45266e3ae4c5fd" of the family "F0372" at ' +
      "/database/families/family/childref[2]/@hlink (line 40818 of theirs): ours removed the " +
      'person "蘭 賈" at /database/people/person[2157] (line 40801 of base)\n',
  );
  const text = await Deno.readTextFile(`${folder.path}/tree.gramps`);
  assertEquals(text.match(/^<{7} ours$/gm)!.length, 2);
  assert(text.includes(`=======\n      ${link}\n>>>>>>> theirs\n`));
});
