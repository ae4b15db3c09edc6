import { assertEquals } from "@std/assert";
import { inFolder } from "../cli/run.ts";

/** For each file, its number of references and then its messages. */
async function check(files: Record<string, string>): Promise<(number | string)[][]> {
  const { stdout } = await inFolder(files, (run) => run("check", "--json", ...Object.keys(files)));
  return stdout.trimEnd().split("\n").map((line) => JSON.parse(line)).map((report) => [
    report.references,
    ...report.issues.map(({ message }: { message: string }) => message),
  ]);
}

const PEOPLE = '<people><person id="p1"/><person id="p2"/></people>';

Deno.test("an address leads into a file that was given, and is text otherwise", async () => {
  const links = ["b%20c.xml#p1", "./b%20c.xml#p9", "absent.xml#p1", "b%20c.xml#xpointer(/a)"];
  const a = `<r>${links.map((link) => `<a href="${link}"/>`).join("")}</r>`;
  assertEquals(await check({ "a.xml": a, "b c.xml": PEOPLE }), [
    [2, 'Cannot resolve reference "./b%20c.xml#p9": no element in b c.xml has this ID'],
    [0],
  ]);
  assertEquals(await check({ "a.xml": a }), [[0]]);
});

Deno.test("a path leads into another file", async () => {
  const a = '<r><a to="b.xmi#//@b.0 b.xmi#//@b.1"/></r>';
  assertEquals(await check({ "a.xmi": a, "b.xmi": "<r><b/></r>" }), [
    [2, 'Cannot resolve reference "b.xmi#//@b.1": no element in b.xmi has this path'],
    [0],
  ]);
});

Deno.test("a bare ID is looked for in the other files", async () => {
  const more = '<people><person id="p3" parent="p1"/><person id="p4" parent="p3"/></people>';
  const pets = '<pets><pet personId="p1"/><pet personId="p4"/><pet personId="p9"/></pets>';
  assertEquals(await check({ "a.xml": PEOPLE, "b.xml": more, "c.xml": pets }), [
    [0],
    [2],
    [3, 'Cannot resolve reference "p9": no person has this ID'],
  ]);
});

Deno.test("files that reuse each other's IDs must each be whole", async () => {
  const other = '<people><person id="p1" parent="p2"/><person id="p3" parent="p1"/></people>';
  assertEquals(await check({ "a.xml": PEOPLE, "b.xml": other }), [
    [0],
    [2, 'Cannot resolve reference "p2": no person has this ID'],
  ]);
});

Deno.test("a number that another file has as an ID is no link by that alone", async () => {
  const files = { "a.xml": '<g><edge id="1"/></g>', "b.xml": '<r><c edge="1"/><c edge="1"/></r>' };
  assertEquals(await check(files), [[0], [0]]);
});

Deno.test("a name that no given file has may belong to one that was not given", async () => {
  const plugin = (id: string, ...needs: string[]) =>
    `<plugin id="${id}">${needs.map((need) => `<import plugin="${need}"/>`).join("")}</plugin>`;
  const files = {
    "a.xml": plugin("app.core"),
    "b.xml": plugin("app.view"),
    "c.xml": plugin("app.main", "app.core", "app.view", "host.runtime"),
  };
  assertEquals(await check(files), [[0], [0], [2]]);
});
