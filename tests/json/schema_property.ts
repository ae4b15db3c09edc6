// `jsonSchema` and `standardSchema` over the random models and graphs of tests/law. Ajv is the judge
// of the first: it accepts what `toJson` gives, and refuses a value of a type that `fromJson` refuses.

import { Ajv2020 } from "ajv/2020";
import * as x from "@graft/xml";
import { jsonSchema } from "@graft/xml/schema";
import type { Choices } from "../law/choices.ts";
import { breaksChoice } from "../law/graphs/doubts.ts";
import { containersOf, type Data } from "../law/graphs/graph.ts";
import { assertWasRead } from "../law/reading.ts";
import { settle } from "../law/refusals.ts";
import { Finding, type Note } from "../law/search.ts";
import { hasObjectTwice, someGraph } from "./properties.ts";

const ajv = new Ajv2020({ strict: true, ownProperties: true, addUsedSchema: false });

/** Throws for a schema that is not valid, or that Ajv's strict mode objects to. */
export function compile(schema: object) {
  const validate = ajv.compile(schema);
  ajv.removeSchema(schema);
  return validate;
}

const OF_EACH_TYPE = [true, 1.5, "a", [], [[true]], {}, { unheard: [[]] }];

function typeOf(value: unknown): string {
  return Array.isArray(value) ? "array" : value === null ? "null" : typeof value;
}

/** Each value in the data, but for the notes on layout, whose form is not promised. */
function* placesIn(holder: Data, path: string): Generator<[Data, string, string]> {
  for (const [key, value] of Object.entries(holder)) {
    yield [holder, key, `${path}/${key}`];
    if (Object(value) === value && key !== "layout") {
      yield* placesIn(value as Data, `${path}/${key}`);
    }
  }
}

/** Whether reading refuses the value there for its type, and not for what a string or a link says. */
function isWrongType({ code, message }: x.XmlIssue, junk: unknown): boolean {
  if (!["invalid-value", "missing-value", "unknown-type"].includes(code)) return false;
  if (typeof junk !== "string") return true;
  return /expected (an array|an object|true or false|an integer$|a number$)/.test(message);
}

export async function throughJsonSchema(choices: Choices, note: Note): Promise<string> {
  const graph = await someGraph(choices, note, true);
  if (graph === undefined) return "doubtful model";
  const { root, source } = graph.models;
  if (hasObjectTwice(graph) && /inverse\(/.test(source)) return "doubtful";
  const json = await settle(() => JSON.stringify(x.toJson(root, graph.root)));
  if (json instanceof Error) return "refused";
  note("toJson", json);
  const schema = jsonSchema(root);
  note("schema", JSON.stringify(schema));
  const accepts = compile(schema);
  const data = { root: JSON.parse(json) };
  const result = x.standardSchema(root)["~standard"].validate(data.root);

  // To both, a hooked object is a string of XML.
  const isBroken = graph.nodes().some((node) =>
    breaksChoice(node) &&
    [node, ...containersOf(node)].every(({ model }) => model.style !== "hooked")
  );
  if (isBroken) {
    if (accepts(data.root)) throw new Finding("Ajv accepts a broken choice");
    if (!result.issues) throw new Finding("standardSchema accepts a broken choice");
    return "broken choice refused";
  }
  if (!accepts(data.root)) {
    throw new Finding("Ajv refuses toJson's data", ajv.errorsText(accepts.errors));
  }
  if (result.issues) throw new Finding("standardSchema refuses it", JSON.stringify(result.issues));
  assertWasRead(graph, result.value);

  let outcome = "accepted";
  for (
    const [holder, key, path] of choices.branch("places").shuffled([...placesIn(data, "")]).slice(
      0,
      8,
    )
  ) {
    const was = holder[key];
    for (const junk of OF_EACH_TYPE.filter((one) => typeOf(one) !== typeOf(was))) {
      Object.defineProperty(holder, key, { value: junk });
      const error = await settle(() => x.fromJson(root, data.root));
      if (!(error instanceof x.XmlError) || !error.issues.some((one) => isWrongType(one, junk))) {
        continue;
      }
      if (accepts(data.root)) {
        throw new Finding(
          "Ajv accepts a wrong type",
          `${path} = ${JSON.stringify(junk)}\n${error}`,
        );
      }
      outcome = "accepted, and wrong types refused";
    }
    Object.defineProperty(holder, key, { value: was });
  }
  return outcome;
}
