import { assertEquals } from "@std/assert";
import { printed } from "./run.ts";

const convert = async (xml: string) => JSON.parse(await printed(["to-json", "-"], xml));

Deno.test("references are IDs, and a list is an array however long it is", async () => {
  const xml = `<r>
    <p id="p1" likes="#p2 #p3"><tag>007</tag><tag>b</tag></p>
    <p id="p2" likes="#p1" boss="#p1"><tag>c</tag></p>
    <p id="p3"><pets><pet>Rex</pet></pets></p>
  </r>`;
  assertEquals(await convert(xml), {
    r: {
      p: [
        { id: "p1", likes: ["p2", "p3"], tag: ["007", "b"] },
        { id: "p2", likes: ["p1"], boss: "p1", tag: ["c"] },
        { id: "p3", pets: { pet: ["Rex"] }, tag: [] },
      ],
    },
  });
});

Deno.test("nothing is lost to names that clash, to mixed content or to nil", async () => {
  const xml = `<r t="0" xmlns:m="urn:m" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
    <t>1</t><m:t>2</m:t><t xmlns="urn:n">3</t><__proto__ unit="m">4</__proto__>
    <p>un<i>do</i>ne</p><gone xsi:nil="true"/><empty/></r>`;
  assertEquals(Object.entries((await convert(xml)).r), [
    ["@t", "0"],
    ["t", "1"],
    ["m:t", "2"],
    ["{urn:n}t", "3"],
    ["__proto__", { unit: "m", "#text": "4" }],
    ["p", { "#content": ["un", { i: "do" }, "ne"] }],
    ["gone", null],
    ["empty", ""],
  ]);
});

Deno.test("a document as deep as the reader allows is converted", async () => {
  const json = await printed(["to-json", "-"], "<a>".repeat(9000) + "</a>".repeat(9000));
  assertEquals(json.replace(/\s/g, ""), `${'{"a":'.repeat(9000)}{}${"}".repeat(9000)}`);
});
