// The recipe that draws a form, on random models.

import { assert, assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { graphDoubts } from "../law/graphs/doubts.ts";
import { containersOf, type Data, itemsOf } from "../law/graphs/graph.ts";
import { randomGraph } from "../law/graphs/random.ts";
import { assertHolds } from "../law/holds.ts";
import { type Field, fieldsOf, holdsList, isList } from "../law/models/description.ts";
import { modelDoubts, randomDescription } from "../law/models/random.ts";
import { declare } from "../law/models/source.ts";
import { snippetsOf } from "./snippets.ts";

const { source } = snippetsOf("docs/recipes.md").find(({ name }) => name === "form.ts")!;
const { form } = await import(`data:application/typescript,${encodeURIComponent(source)}`);

/** One item for each control that a field needs. A single value has one even if it is unset. */
function valuesIn(object: Data, field: Field): unknown[] {
  const { kind, content } = field;
  const items = itemsOf(object, field);
  if (kind === "mixed") return items.filter((item) => typeof item === "string");
  if (!content || content.is === "object" || /parent|inverse/.test(kind)) return [];
  if (isList(field)) return items;
  return holdsList(field) ? items.filter((item) => item !== null).flat() : [items[0]];
}

Deno.test("the form has a control for every value of any model, and text stays text in it", () =>
  assertHolds((choices, note) => {
    const models = declare(randomDescription(choices.branch("models")));
    note("models", models.source);
    if (modelDoubts(models).length > 0) return "doubtful";
    const graph = randomGraph(choices.branch("graph"), models);
    const nodes = graph.nodes();
    // JSON has no paths into the XML of a hooked object.
    const lacksJson = /readXml/.test(models.source) && /pathRef|ByPath/.test(models.source);
    if (graphDoubts(graph).length > 0 || lacksJson) return "doubtful";
    const html: string = form(models.root, graph.root);
    note("form", html);
    const elements = x.findAll(
      x.parseTree(
        `<form>${
          html.replace(/ (required|selected)(?=[ >])/g, "").replace(/(<input [^>]*)>/g, "$1/>")
        }</form>`,
      ),
      () => true,
    );
    const tags = new Set(["form", "fieldset", "legend", "label", "input", "select", "option"]);
    assert(elements.every(({ name }) => tags.has(name.raw)));
    const expected = nodes
      .filter((node) => containersOf(node).every(({ model }) => model.style !== "hooked"))
      .flatMap(({ object, model }) =>
        model.style === "hooked"
          ? ["its XML"]
          : fieldsOf(model).flatMap((field) => valuesIn(object, field))
      );
    assertEquals(elements.filter(({ attributes }) => "name" in attributes).length, expected.length);
    return "drawn";
  }, { seed: 1, cases: 400, least: { drawn: 200 } }));
