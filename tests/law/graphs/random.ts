// Random objects for a set of models.

import * as x from "@graft/xml";
import type { Choices } from "../choices.ts";
import {
  familyOf,
  type Field,
  fieldsOf,
  idFieldOf,
  idScopeOf,
  isAmong,
  isList,
  lineOf,
  mayBeUnset,
  type Model,
  type Reference,
  sharedOf,
} from "../models/description.ts";
import type { Models } from "../models/source.ts";
import { evaluate, STRING } from "../models/values.ts";
import { breaksChoice } from "./doubts.ts";
import { type Data, Graph } from "./graph.ts";
import { assign } from "./properties.ts";

/** Beyond this many objects, or this depth, only those that are required are added. */
const ENOUGH_OBJECTS = 12;
const ENOUGH_DEPTH = 3;

/** Makes values for a graph. References are made last, when their targets exist. */
export class Builder {
  readonly #graph: Graph;
  readonly #objects: Data[];
  readonly #room: number;
  readonly #unlinked: [Choices, Data, Field][] = [];
  /** The objects around the value that is being made, the nearest first. */
  #open: Data[] = [];
  /** The same for each object that was made. */
  readonly #containers = new Map<Data, Data[]>();

  /** `objects` are those that the graph has already. */
  constructor(graph: Graph, objects: Data[] = [], room = ENOUGH_OBJECTS) {
    this.#graph = graph;
    this.#objects = objects;
    this.#room = objects.length + room;
  }

  object(choices: Choices, members: readonly Model[]): Data {
    const model = choices.pick(familyOf(members).filter(({ isAbstract }) => !isAbstract));
    const Class = this.#graph.models.classes[model.label];
    const object = this.#graph.adopt(Class ? Object.create(Class.prototype) : {}, model);
    this.#objects.push(object);
    this.#containers.set(object, this.#open);
    this.#open = [object, ...this.#open];
    for (const field of fieldsOf(model)) {
      const branch = choices.branch(field.key);
      if (field.content?.is === "ref") this.#unlinked.push([branch, object, field]);
      else {
        const value = this.value(branch, field);
        if (value !== undefined) assign(object, field, value);
      }
    }
    for (const { choice } of lineOf(model)) {
      const other = fieldsOf(model).find(({ key }) => key === choice?.keys[1]);
      if (other && mayBeUnset(other) && breaksChoice({ object, model })) delete object[other.key];
    }
    this.#open = this.#containers.get(object)!;
    return object;
  }

  /** Sets the references of the objects that were made. */
  link(): void {
    for (const [choices, object, field] of this.#unlinked.splice(0)) {
      this.#open = [object, ...this.#containers.get(object)!];
      const value = this.value(choices, field);
      if (value !== undefined) assign(object, field, value);
    }
    this.#open = [];
  }

  /** A value for the whole property. */
  value(choices: Choices, field: Field): unknown {
    const { kind, content } = field;
    if (kind === "constant") return evaluate(field.fallback!);
    if (kind === "rest") return choices.uses("new rest", 10) ? randomRest(choices) : undefined;
    if (kind === "parent") return undefined;
    if (kind === "inverse") return [];
    const canAdd = () =>
      content?.is === "ref"
        ? this.#existing(content.members).length > 0
        : content?.is !== "object" ||
          this.#objects.length < this.#room && this.#open.length < ENOUGH_DEPTH;
    if (mayBeUnset(field) && !(choices.chance(75) && canAdd())) return undefined;
    if (!isList(field)) return this.item(choices, field);
    const items = [];
    for (const [branch] of choices.some("item", 4, 55)) {
      if (canAdd()) items.push(this.item(branch, field));
    }
    return items;
  }

  /** One item of a list, or the value of any other field. */
  item(choices: Choices, field: Field): unknown {
    const { content } = field;
    if (field.isNullable && choices.chance(25)) return null;
    if (field.kind === "mixed" && !choices.chance(50)) {
      return evaluate(choices.pick(STRING.samples));
    }
    if (content === undefined) return x.el("i", { n: choices.below(3) }, choices.pick(["", "t"]));
    if (content.is === "value") return evaluate(choices.pick(content.type.samples));
    if (content.is === "id") return this.#freeId(choices, content.isNumeric);
    if (content.is === "ref") return this.#reference(choices, content);
    const shared = this.#existing(content.members)
      .filter((object) => sharedOf(this.#graph.modelOf(object)!));
    return choices.chance(45) && shared.length > 0
      ? choices.pick(shared)
      : this.object(choices.branch("object"), content.members);
  }

  /** Whether the object is in the `idScope` at hand. One that was not made here is taken to be. */
  #isNear(object: Data, from = this.#open): boolean {
    const scope = idScopeOf(this.#graph.modelOf(object)!);
    const containers = this.#containers.get(object);
    const isPage = (outer: Data) => isAmong(this.#graph.modelOf(outer)!, [scope!]);
    return !scope || !containers || containers.find(isPage) === from.find(isPage);
  }

  #existing(members: readonly Model[]): Data[] {
    return this.#objects.filter((object) =>
      isAmong(this.#graph.modelOf(object)!, members) && this.#isNear(object)
    );
  }

  #reference(choices: Choices, { members, isList, none, orText }: Reference): unknown {
    const targets: unknown[] = this.#existing(members);
    if (orText) {
      targets.push(
        choices.pick([
          "red",
          "#gone",
          "url(#gone)",
          "http://e.org/#a",
          "id1",
          "#id2",
          "01",
          "/",
          "//@a",
        ]),
      );
    }
    if (!isList) return none && !choices.chance(75) ? undefined : choices.pick(targets);
    return targets.length > 0 ? choices.some("to", 3, 55).map(([to]) => to.pick(targets)) : [];
  }

  /** IDs look like those that Graft gives. Now and then another object has the same one. */
  #freeId(choices: Choices, isNumeric: boolean): unknown {
    const used = this.#objects.filter((object) => this.#isNear(object, this.#open.slice(1))).map((
      object,
    ) => object[idFieldOf(this.#graph.modelOf(object)!)?.key!]);
    const stem = choices.pick(["id", "", "é"]);
    const spell = (number: number) => isNumeric ? number : stem + number;
    let number = 1 + choices.below(4);
    if (!choices.uses("equal IDs", 5)) { while (used.includes(spell(number))) number++; }
    return spell(number);
  }
}

function randomRest(choices: Choices): x.Rest {
  return {
    attributes: choices.chance(50) ? { extra: "1" } : {},
    children: choices.some("node", 2, 50).map(([branch]) =>
      branch.pick<x.XmlNode>([x.el("extra", "t"), { type: "comment", text: "extra" }])
    ),
  };
}

/** Equal choices give equal graphs. */
export function randomGraph(choices: Choices, models: Models): Graph {
  const graph = new Graph(models);
  const builder = new Builder(graph);
  graph.root = builder.object(choices, models.roots);
  builder.link();
  return graph;
}
