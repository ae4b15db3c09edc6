// Runs in this process, since hundreds of documents are too many to start the command for.

import { assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { inferModule } from "../../src/infer/infer.ts";
import { findLinks } from "../../src/discover/find_links.ts";
import { Samples } from "../../src/discover/sample.ts";
import { contentOf, importModel, roundTrip } from "./inferred.ts";
import { inFolder } from "../cli/run.ts";

const value = fc.constantFrom(
  "",
  "1",
  "2",
  "007",
  "true",
  "a b",
  "k1",
  "k2",
  "#k1",
  "k1 k2",
  "n:v",
  "n:v[2]",
  "url(#k1)",
  "//@b.0",
  "#//@item.0/@b.0",
  "../a",
  "../../item[2]",
);
const attributes = fc.dictionary(fc.constantFrom("a", "ref", "n:a", "name", "ID"), value, {
  maxKeys: 2,
});
const special = fc.oneof(
  { weight: 8, arbitrary: fc.constant("") },
  { weight: 5, arbitrary: fc.constant(' id="?"') },
  fc.constantFrom(' i:type="T"', ' i:type="n:U"', ' i:nil="false"'),
);
const name = fc.constantFrom("a", "b", "item", "items", "n:a", "Id");
const { element } = fc.letrec<{ element: string }>((tie) => ({
  element: fc.tuple(
    name,
    special,
    attributes,
    fc.oneof(
      { maxDepth: 4 },
      value,
      fc.array(tie("element"), { maxLength: 4 }).map((children) => children.join("")),
      fc.tuple(value, tie("element"), fc.constantFrom("", "", '<b i:nil="true"/>')).map((parts) =>
        parts.join("")
      ),
    ),
  ).map(([name, special, attributes, content]) => {
    const spelled = Object.entries(attributes).map(([key, text]) => ` ${key}="${text}"`).join("");
    return `<${name}${special}${spelled}>${content}</${name}>`;
  }),
}));
const document = fc.array(element, { minLength: 1, maxLength: 4 }).map((children) => {
  let count = 0;
  return `<r xmlns:n="urn:n" xmlns:i="http://www.w3.org/2001/XMLSchema-instance">${
    children.join("").replaceAll("?", () => `k${++count}`)
  }</r>`;
});

Deno.test("a model inferred from any documents loses none of their content", async () => {
  await inFolder({}, async (_, folder) => {
    let count = 0;
    const holds = async (documents: string[]) => {
      const samples = new Samples();
      for (const xml of documents) samples.add(xml, {});
      const links = findLinks(samples);
      const path = `${folder}/m${count++}.ts`;
      await Deno.writeTextFile(path, inferModule(samples, links, "Models."));
      const model = await importModel(path);
      for (const xml of documents) {
        assertEquals(contentOf(roundTrip(model, xml)[1]).sort(), contentOf(xml).sort());
      }
    };
    const documents = fc.array(document, { minLength: 1, maxLength: 2 });
    await fc.assert(fc.asyncProperty(documents, holds), { seed: 7, numRuns: 100 });
  });
});
