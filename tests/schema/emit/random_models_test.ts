import * as x from "@graft/xml";
import { toXsd, validate } from "@graft/xml/schema";
import { assert, assertEquals } from "@std/assert";
import { randomGraph } from "../../law/graphs/random.ts";
import { modelDoubts, randomDescription } from "../../law/models/random.ts";
import { declare } from "../../law/models/source.ts";
import { Finding, type Property, search } from "../../law/search.ts";

const outputIsValid: Property = async (choices, note) => {
  const models = declare(randomDescription(choices.branch("models")));
  note("models", models.source);
  if (modelDoubts(models).length > 0) return "not written";
  let xml: string;
  try {
    xml = x.serialize(models.root, randomGraph(choices.branch("graph"), models).root);
  } catch {
    return "not written";
  }
  // libxml2 finds no type in no namespace where the default one has been undeclared.
  if (xml.includes('xmlns=""') && /:type="[^":]*"/.test(xml)) return "not for libxml2";
  note("output", xml);
  const files = toXsd(models.root);
  note("schema", () => files.map(({ text }) => text).join(""));
  // Inside an element of anyType, a validator looks for the types that a hook names.
  const isUntyped = files.some(({ text }) => text.includes("xs:anyType"));
  if (isUntyped && models.source.includes("writeXml")) return "hook in anyType";
  const load = (wanted: string) => files.find(({ location }) => location === wanted)?.text;
  await validate(xml, files[0].text, { load }).catch(({ message }) => {
    throw new Finding(message.split("\n")[0].replace(/'[^']*'|"[^"]*"/g, "_"), message);
  });
  return "valid";
};

Deno.test("what a random model writes is valid under its emitted schema", async () => {
  const { findings, outcomes } = await search(
    outputIsValid,
    { seed: 1 },
    ({ cases }) => cases === 300,
  );
  assertEquals(findings.length, 0, findings.join("\n\n"));
  assert(outcomes.get("valid")! > 150);
});
