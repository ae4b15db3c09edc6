// A valid document with one value damaged, removed or emptied, or with one link broken.

import * as x from "@graft/xml";
import type { Choices } from "../choices.ts";
import { graphDoubts } from "../graphs/doubts.ts";
import type { Graph } from "../graphs/graph.ts";
import { type Data, removeItem } from "../graphs/properties.ts";
import { randomGraph } from "../graphs/random.ts";
import { type Field, fieldsOf, isList, mayBeUnset, type Reference } from "../models/description.ts";
import { modelDoubts, randomDescription } from "../models/random.ts";
import { declare } from "../models/source.ts";
import type { Note } from "../search.ts";
import { type Element, parse, placesOf } from "./document.ts";
import { print, randomLayout } from "./layouts.ts";
import { randomDocument } from "./random.ts";
import { pathOf, removeValue, replaceValue, type Spot, spotsIn } from "./spots.ts";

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

function pathTo(root: Element, { element, attribute }: Spot): string {
  return `${pathOf(root, element)}${attribute ? `/@${attribute}` : ""}`;
}

const DAMAGES: Record<string, Damage> = {
  damaged: {
    options: { recover: true },
    suits: (spot) => typeAt(spot)?.damaged !== undefined,
    apply(root, spot) {
      replaceValue(spot, typeAt(spot)!.damaged!);
      return `invalid-value ${pathTo(root, spot)}`;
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
  unlinked: {
    options: {},
    suits: ({ field: { content } }) => content?.is === "ref" && !content.isList && !content.orText,
    apply(root, spot) {
      const { prefix = "", suffix = "", byPath } = spot.field.content as Reference;
      replaceValue(spot, prefix + (byPath ? "//@gone.9" : "90909") + suffix);
      return `dangling-reference ${pathTo(root, spot)}`;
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

export interface Damaged {
  readonly name: string;
  readonly xml: string;
  /** Those that let it be read, but for `onIssue`. */
  readonly options: x.DeserializeOptions;
  /** The code and path of its one issue, if it has any. */
  readonly expected: string;
  /** What it reads as, and the property in that which lacks the value. */
  readonly graph: Graph;
  readonly object: Data;
  readonly field: Field;
}

/** Gives the reason instead, if the case has no such document. */
export function randomDamaged(choices: Choices, note: Note): Damaged | string {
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

  return { name, xml, options: damage.options, expected, graph, object, field };
}
