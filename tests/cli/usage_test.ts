import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import config from "../../deno.json" with { type: "json" };
import {
  ARGS,
  bytesOf,
  deno,
  graft,
  gzip,
  inFolder,
  printed,
  ROOT,
  SHOP,
  SHOP_FOUND,
  spawn,
} from "./run.ts";

Deno.test("--help lists the commands, and each has its own help with examples", async () => {
  const help = await printed(["--help"]);
  for (const name of ["check", "tree", "graph", "infer", "to-json", "from-csv"]) {
    assertMatch(help, RegExp(`^  ${name} +[A-Z]`, "m"));
    assertMatch(await printed([name, "-h"]), RegExp(`Examples\n  graft ${name} `));
  }
  assertEquals(await printed([]), help);
});

Deno.test("--version prints the package's version", async () => {
  assertEquals(await printed(["--version"]), `graft ${config.version}\n`);
});

Deno.test("bad usage exits with 2, and says what to type", async () => {
  const cases: [string, string][] = [
    ["chekc a.xml", 'Unknown command "chekc"; did you mean check?'],
    ["a.xml", 'Unknown command "a.xml"; name one first, as in: graft tree a.xml'],
    ["tree - --dpeth 2", "Unknown flag --dpeth; did you mean --depth?"],
    ["tree - -depth 2", "Unknown flag -depth; did you mean --depth?"],
    ["tree - --depth", "--depth needs a value: --depth N"],
    ["tree - --depth -1", '--depth needs a whole number, but got "-1"'],
    ["tree - --focus a --focus b", "--focus may be given only once"],
    ["check - --json=yes", "--json takes no value"],
    ["check", "FILE is missing: graft check FILE..."],
    ["tree a b", "graft tree takes one FILE, but got 2"],
    ["check - -", "Standard input (-) can be read only once"],
    [
      "check - --ref byer",
      "--ref byer names no attribute or element with a value; did you mean @buyer?",
    ],
    [
      "graph - -o a.png",
      "Cannot tell the format of a.png: end it in .svg, .dot or .mmd, or give --format",
    ],
    ["from-csv - --id a", "--id and --parent go together"],
    ["from-csv - --row 1st", '--row "1st" is not an XML name; try _1st'],
  ];
  for (const [line, message] of cases) {
    const { code, stdout, stderr } = await graft(line.split(" "), SHOP);
    assertEquals([code, stdout, stderr.split("\n")[0]], [2, "", `graft: ${message}`]);
    assertMatch(stderr, /^.*\nSee graft (\S+ )?--help\n$/);
  }
});

Deno.test("a file that cannot be read or written exits with 1, in one line", async () => {
  await inFolder({ "a.xml": SHOP, "cut.gz": (await gzip(SHOP)).slice(0, 40) }, async (run) => {
    const cases = [
      ["tree b.xml", "Cannot read b.xml: no such file or folder"],
      ["tree .", "Cannot read .: it is a folder"],
      ["tree cut.gz", "Cannot read cut.gz: its gzip data is cut off"],
      ["tree a.xml -o no/a.txt", "Cannot write no/a.txt: no such file or folder"],
    ];
    for (const [line, message] of cases) {
      const expected = { code: 1, stdout: "", stderr: `graft: ${message}\n` };
      assertEquals(await run(...line.split(" ")), expected);
    }
  });
});

Deno.test("gzip is unpacked, and a file's name may look like a number or a flag", async () => {
  const expected = await printed(["tree", "-"], SHOP);
  await inFolder({ "007": await gzip(SHOP), "--help": SHOP }, async (run) => {
    assertEquals((await run("tree", "007")).stdout, expected);
    assertEquals((await run("tree", "--", "--help")).stdout, expected);
  });
});

Deno.test("-o leaves the old file whole when the work fails part of the way through", async () => {
  const csv = `a,b\n${"1,2\n".repeat(20_000)}1,2,3\n`;
  await inFolder({ "in.csv": csv, "out.xml": "old" }, async (run, folder) => {
    assertEquals((await run("from-csv", "in.csv", "-o", "out.xml")).code, 1);
    assertEquals(await Deno.readTextFile(`${folder}/out.xml`), "old");
    assertEquals([...Deno.readDirSync(folder)].map(({ name }) => name).sort(), [
      "in.csv",
      "out.xml",
    ]);
  });
});

Deno.test("-o writes through a link, and keeps the file's mode", async () => {
  await inFolder({ "a.xml": "<a/>", "real.txt": "old" }, async (run, folder) => {
    await Deno.chmod(`${folder}/real.txt`, 0o600);
    await Deno.symlink("real.txt", `${folder}/link.txt`);
    assertEquals((await run("tree", "a.xml", "-o", "link.txt")).code, 0);
    assertEquals(await Deno.readTextFile(`${folder}/real.txt`), "a\n");
    assertEquals((await Deno.stat(`${folder}/real.txt`)).mode! & 0o777, 0o600);
    assert((await Deno.lstat(`${folder}/link.txt`)).isSymlink);
  });
});

Deno.test("a closed pipe ends the command quietly", async () => {
  const files = {
    "a.xml": `<a>${"<b>text</b>".repeat(40_000)}</a>`,
    "a.csv": "a\n".repeat(40_000),
  };
  await inFolder(files, async (_, cwd) => {
    for (const args of [["tree", "a.xml"], ["from-csv", "a.csv"]]) {
      const child = spawn([...ARGS, ...args], cwd);
      await child.stdin.close();
      for await (const _ of child.stdout) break;
      assertEquals([await new Response(child.stderr).text(), (await child.status).code], ["", 0]);
    }
  });
});

Deno.test("a failure ends the command while its input is still open", async () => {
  const child = spawn([...ARGS, "from-csv", "-"], ROOT);
  const writer = child.stdin.getWriter();
  await writer.write(bytesOf(`a\n${"1\n".repeat(100)}1,2\n`));
  assertEquals((await child.output()).code, 1);
  await writer.close().catch(() => {});
});

Deno.test("deno task graft takes paths from where it is called, and asks for no network", async () => {
  assertEquals(config.tasks.graft.match(/ -[\w-]+/g), [
    " --allow-read",
    " --allow-write",
    " --allow-env",
  ]);
  await inFolder({ "a.xml": SHOP }, async (_, folder) => {
    const args = ["task", "--quiet", "--config", `${ROOT}/deno.json`, "graft", "tree", "a.xml"];
    const { stdout, stderr } = await deno(args, folder);
    assertStringIncludes(stdout, "buyer → Joel");
    assertEquals(stderr, SHOP_FOUND);
  });
});
