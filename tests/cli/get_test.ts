import { assertEquals, assertStringIncludes } from "@std/assert";
import { graft, gzip, inFolder, latin1, printed, SHOP, utf16 } from "./run.ts";

const get = (xml: string | Uint8Array, ...words: string[]) => printed(["get", "-", ...words], xml);

Deno.test("get prints one match to a line: text, attributes, comments and values", async () => {
  assertEquals(await get(SHOP, "//@name"), "Ines\nJoel\n");
  assertEquals(
    await get(SHOP, "count(//customer), //note, //order/@id = 'o1'"),
    "2\nRing twice\ntrue\n",
  );
  assertEquals(
    await get("<a><b> 1\n2 </b><b/><!--c--></a>", "//b | //comment()"),
    " 1\\n2 \n\nc\n",
  );
  assertEquals(await get("<a>\n  <b>1</b>\n  <b>2</b>\n</a>", "/a"), "1 2\n");
});

Deno.test("--json gives the exact values with their places, and --xml gives markup", async () => {
  const xml = '<a xmlns:p="urn:p">\n <p:b k="&lt;">1\n\\n</p:b></a>';
  assertEquals(JSON.parse(await get(xml, "//p:b, //@k, 1 div 0e0", "--json")), [
    { file: "-", path: "/a/p:b", line: 2, column: 2, value: "1\n\\n" },
    { file: "-", path: "/a/p:b/@k", line: 2, column: 7, value: "<" },
    { file: "-", value: "Infinity" },
  ]);
  assertEquals(await get(xml, "//p:b", "--xml"), '<p:b xmlns:p="urn:p" k="&lt;">1\n\\n</p:b>\n');
});

Deno.test("it reads several files, gzip and every encoding, and names the file on each line", async () =>
  await inFolder({
    "a.gz": await gzip("<a>é</a>"),
    "b.xml": utf16("\ufeff<a>é</a>"),
    "c.xml": latin1('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>'),
    "d.xml": latin1("<a>é</a>"),
    "e.xml": "<e/>",
  }, async (run) => {
    assertEquals(
      (await run("get", "a.gz", "b.xml", "c.xml", "/a")).stdout,
      "a.gz:é\nb.xml:é\nc.xml:é\n",
    );
    assertEquals((await run("get", "d.xml", "/a", "--encoding", "latin1")).stdout, "é\n");
    assertEquals(await run("get", "e.xml", "a.gz", "/a"), {
      code: 1,
      stdout: "a.gz:é\n",
      stderr: "graft: e.xml: Nothing matches /a: there is no element a\n",
    });
  }));

Deno.test("an XPath with no match is exit code 1, and the message suggests what is nearest", async () => {
  const cases = [
    [SHOP, "/shop/custmer", ": there is no element custmer; did you mean customer?"],
    [SHOP, "//order/@byer", ": there is no attribute @byer; did you mean @buyer?"],
    [SHOP, "//customer/name", ": there is no element name; did you mean @name?"],
    [SHOP, "/shop/note", ": shop has no note directly in it; did you mean /shop/order/note?"],
    [SHOP, "//customer[@name='Inez']", "; did you mean 'Ines'?"],
    ['<a><b xmlns="urn:b"/></a>', "//b", ": there is no element b; did you mean *:b?"],
    [
      "<a><b> x </b></a>",
      "//b[.='x']",
      "; there is white space around 'x', so use normalize-space()",
    ],
  ];
  for (const [xml, xpath, hint] of cases) {
    const { code, stdout, stderr } = await graft(["get", "-", xpath], xml);
    assertEquals([code, stdout, stderr.split(xpath)[1]], [1, "", `${hint}\n`]);
  }
});

Deno.test("a wrong XPath is bad usage, and is shown with its place", async () => {
  assertEquals(await graft(["get", "-", "/shop/!"], SHOP), {
    code: 2,
    stdout: "",
    stderr: 'graft: Cannot evaluate "/shop/!": the syntax is wrong from here on\n' +
      "  at character 6\n    /shop/!\n         ^\nSee graft get --help\n",
  });
  assertStringIncludes((await graft(["get", "-"], SHOP)).stderr, "XPATH is missing");
});

Deno.test("every reading command takes HTML's entities with a flag, which the error names", async () => {
  const feed = "<rss><title>Caf&eacute;&nbsp;&LT;</title></rss>";
  for (
    const [command, ...operands] of [
      ["get", "//title"],
      ["set", "//title", "x"],
      ["check"],
      ["tree"],
      ["graph"],
      ["infer"],
      ["to-json"],
    ]
  ) {
    const { code, stdout, stderr } = await graft([command, "-", ...operands], feed);
    assertEquals(code, 1);
    assertStringIncludes(stdout + stderr, "--html-entities");
    await printed([command, "-", ...operands, "--html-entities"], feed);
  }
  assertEquals(await get(feed, "//title", "--html-entities"), "Café\xa0<\n");
  assertEquals(
    await printed(["set", "-", "//title", "Café 2", "--html-entities"], feed),
    "<rss><title>Caf&eacute; 2</title></rss>",
  );
});
