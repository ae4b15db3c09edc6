// Runs in this process, since hundreds of documents are too many to start the command for.

import { assert, assertEquals } from "@std/assert";
import * as x from "@graft/xml";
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

let count = 0;

async function modelOf(documents: string[], isLoose: boolean, folder: string) {
  const samples = new Samples();
  for (const xml of documents) samples.add(xml, {});
  const path = `${folder}/m${count++}.ts`;
  await Deno.writeTextFile(path, inferModule(samples, findLinks(samples), "Models.", isLoose));
  return await importModel(path);
}

for (const isLoose of [false, true]) {
  const kind = isLoose ? "loose model" : "model";
  Deno.test(`a ${kind} inferred from any documents loses none of their content`, async () => {
    await inFolder({}, async (_, folder) => {
      const holds = async (documents: string[]) => {
        const model = await modelOf(documents, isLoose, folder);
        for (const xml of documents) {
          assertEquals(contentOf(roundTrip(model, xml)[1]).sort(), contentOf(xml).sort());
        }
      };
      const documents = fc.array(document, { minLength: 1, maxLength: 2 });
      await fc.assert(fc.asyncProperty(documents, holds), { seed: 7, numRuns: 100 });
    });
  });
}

/** Whether the elements of that name hold nothing but text, under some parent in the samples. */
function isOnlyText(path: string, samples: Samples): boolean {
  const name = path.replace(/^.*\/(\w+:)?|\[\d+\]$/g, "");
  return [...samples.elements()].some(({ tag, value }) => tag.localName === name && value?.text);
}

/** Whether a refusal is one of those that the manual lists for a loose model. */
function isListed({ code, message, path }: x.XmlIssue, sample: string): boolean {
  const samples = new Samples();
  samples.add(sample, {});
  const ids = Array.from(findLinks(samples).scopes, ({ places }) => places[0].name);
  const isOfId = ids.includes(path.replace(/^.*\/|\[\d+\]$/g, "").replace(/\w+:/, ""));
  return /expected only text in its parent|it is nil|expects it in/.test(message) ||
    code === "repeated-element" && isOnlyText(path, samples) ||
    isOfId && /^(duplicate-id|invalid-value|repeated-element)$/.test(code) ||
    code === "dangling-reference" && path.endsWith("/@ref") && sample.includes('ref="../');
}

Deno.test("a loose model loads other documents, and saves them byte for byte", async () => {
  await inFolder({}, async (_, folder) => {
    let [loaded, refusedIfStrict] = [0, 0];
    const issuesOf = (model: x.Model<unknown>, xml: string): readonly x.XmlIssue[] => {
      try {
        assertEquals(x.load(model, xml).save(), xml);
        return [];
      } catch (error) {
        if (error instanceof x.XmlError) return error.issues;
        throw error;
      }
    };
    const holds = async (sample: string, others: string[]) => {
      const loose = await modelOf([sample], true, folder);
      const strict = await modelOf([sample], false, folder);
      for (const xml of others) {
        const issues = issuesOf(loose, xml);
        assertEquals(issues.filter((issue) => !isListed(issue, sample)), []);
        if (issues.length > 0) continue;
        loaded++;
        if (issuesOf(strict, xml).length > 0) refusedIfStrict++;
      }
    };
    const others = fc.array(document, { minLength: 5, maxLength: 5 });
    await fc.assert(fc.asyncProperty(document, others, holds), { seed: 7, numRuns: 100 });
    assert(loaded > 400 && refusedIfStrict > 300, `${loaded} loaded, ${refusedIfStrict} gained`);
  });
});
