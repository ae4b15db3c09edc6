// With one value of a valid document damaged or removed, `recover` gives exactly that issue and all
// the rest, and `load` saves the same bytes. With `empty`, an emptied value is no issue at all.

import * as x from "@graft/xml";
import type { Choices } from "./choices.ts";
import { type Element, parse, placesOf } from "./documents/document.ts";
import { print, randomLayout } from "./documents/layouts.ts";
import { randomDocument } from "./documents/random.ts";
import { pathOf, removeValue, replaceValue, type Spot, spotsIn } from "./documents/spots.ts";
import { graphDoubts } from "./graphs/doubts.ts";
import { assertEqualGraph } from "./graphs/equality.ts";
import { type Data, removeItem } from "./graphs/properties.ts";
import { randomGraph } from "./graphs/random.ts";
import { fieldsOf, isList, mayBeUnset } from "./models/description.ts";
import { modelDoubts, randomDescription } from "./models/random.ts";
import { declare } from "./models/source.ts";
import { inChunks, loadUnchanged } from "./reading.ts";
import { gistOf, settle } from "./refusals.ts";
import { Finding, type Note } from "./search.ts";

interface Damage {
  readonly options: x.DeserializeOptions;
  suits(spot: Spot): boolean;
  /** Changes the document, and gives the code and path of the issue that is expected, if any. */
  apply(root: Element, spot: Spot): string;
}

function typeAt({ field: { content } }: Spot) {
  return content?.is === "value" ? content.type : undefined;
}

function isRequired({ field }: Spot): boolean {
  return !mayBeUnset(field) && !field.isOptional && !isList(field) && field.kind !== "text";
}

/** Without such an element, those of later fields stand in the wildcard's place, and are kept. */
function followsWildcard({ owner, field }: Spot): boolean {
  const fields = fieldsOf(owner.model!);
  return field.kind === "element" &&
    fields.slice(0, fields.indexOf(field)).some(({ wildcard }) => wildcard?.includes("elements"));
}

const DAMAGES: Record<string, Damage> = {
  damaged: {
    options: { recover: true },
    suits: (spot) => typeAt(spot)?.damaged !== undefined,
    apply(root, spot) {
      replaceValue(spot, typeAt(spot)!.damaged!);
      const { element, attribute } = spot;
      return `invalid-value ${pathOf(root, element)}${attribute ? `/@${attribute}` : ""}`;
    },
  },
  removed: {
    options: { recover: true },
    suits: (spot) => isRequired(spot) && !followsWildcard(spot),
    apply(root, spot) {
      removeValue(root, spot);
      return `missing-value ${pathOf(root, spot.owner.element)}`;
    },
  },
  emptied: {
    options: { empty: "missing" },
    suits: (spot) =>
      typeAt(spot)?.damaged !== undefined && !/list|base64/.test(typeAt(spot)!.source) &&
      (mayBeUnset(spot.field) || isList(spot.field)),
    apply(_, spot) {
      replaceValue(spot, "");
      return "";
    },
  },
};

export async function recovery(choices: Choices, note: Note): Promise<string> {
  const models = declare(randomDescription(choices.branch("models")));
  note("models", models.source);
  const graph = randomGraph(choices.branch("graph"), models);
  if (modelDoubts(models).length + graphDoubts(graph).length > 0) return "not a valid document";
  const root = parse(
    randomDocument(choices.branch("document"), graph, x.serialize(models.root, graph.root)),
  );
  const [name, damage] = choices.pick(Object.entries(DAMAGES));
  // A path that names its steps by a value breaks along with that value.
  const spots = spotsIn(placesOf(graph, root))
    .filter(({ field }) => !models.source.includes(`name: "${field.key}"`));
  const spot = choices.pick(spots.filter(damage.suits));
  if (!spot || !choices.allows(name)) return "no value to damage";

  const expected = damage.apply(root, spot);
  const xml = print(root, randomLayout(choices.branch("layout")), () => false);
  note(`read with ${Object.keys(damage.options)}`, xml);
  const { field, index } = spot;
  const object = spot.owner.value as Data;
  removeItem(object, field, index);

  const ways: Record<string, (options: x.DeserializeOptions) => unknown> = {
    deserialize: (options) => x.deserialize(models.root, xml, options),
    deserializeAsync: (options) => x.deserializeAsync(models.root, inChunks(xml, 7), options),
    deserializeEach: async (options) =>
      (await Array.fromAsync(x.deserializeEach(models.root, inChunks(xml, 7), options)))[0],
    load: (options) => loadUnchanged(models.root, { xml, options }),
  };
  for (const [way, read] of Object.entries(ways).filter(([way]) => choices.allows(way))) {
    const issues: string[] = [];
    const onIssue = ({ code, path }: x.XmlIssue) => issues.push(`${code} ${path}`);
    const value = await settle(() => read({ ...damage.options, onIssue }));
    if (value instanceof Finding) throw value;
    if (value instanceof Error) throw new Finding(`${way} threw ${gistOf(value)}`, value.stack);
    if (issues.join() !== expected) {
      throw new Finding(`${way} gave other issues`, `expected ${expected}\nbut got ${issues}`);
    }
    const unread = expected ? { object, field } : undefined;
    assertEqualGraph(graph, value, { isReordered: true, ignoresRest: true, unread });
  }
  return `value ${name}`;
}
