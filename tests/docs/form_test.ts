// The recipe that draws a form, on random models.

import { assert, assertEquals } from "@std/assert";
import * as x from "@graft/xml";
import { graphDoubts } from "../law/graphs/doubts.ts";
import { containersOf, itemsOf } from "../law/graphs/graph.ts";
import { randomGraph } from "../law/graphs/random.ts";
import { assertHolds } from "../law/holds.ts";
import { fieldsOf, holdsList, isList } from "../law/models/description.ts";
import { modelDoubts, randomDescription } from "../law/models/random.ts";
import { declare } from "../law/models/source.ts";
import { snippetsOf } from "./snippets.ts";

const { source } = snippetsOf("docs/recipes.md").find(({ name }) => name === "form.ts")!;
const { form } = await import(`data:application/typescript,${encodeURIComponent(source)}`);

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
    const expected = nodes.filter((node) =>
      containersOf(node).every(({ model }) => model.style !== "hooked")
    )
      .flatMap(({ object, model }) =>
        model.style === "hooked" ? ["its XML"] : fieldsOf(model)
          .filter(({ content, kind }) =>
            content && content.is !== "object" && !/parent|inverse/.test(kind)
          )
          .flatMap((field) =>
            isList(field)
              ? itemsOf(object, field)
              : holdsList(field)
              ? itemsOf(object, field).flat().filter((item) => item !== null)
              : [0]
          )
      );
    assertEquals(elements.filter(({ attributes }) => "name" in attributes).length, expected.length);
    return "drawn";
  }, { seed: 1, cases: 400, least: { drawn: 200 } }));
