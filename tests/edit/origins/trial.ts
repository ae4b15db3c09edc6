// One case: loads a marked document, edits it, and judges each save.

import * as x from "@graft/xml";
import type { Choices } from "../../law/choices.ts";
import { Finding, type Note } from "../../law/search.ts";
import { Edit, EDITS } from "./edits.ts";
import { type Element, elementsOf } from "./elements.ts";
import { Fault, faultOf } from "./judge.ts";
import { Ledger, type ShapeOf, type Thing } from "./ledger.ts";
import { marked } from "./marks.ts";
import { hasFirstId, Newcomers } from "./newcomers.ts";
import { reasonsOf } from "./reasons.ts";
import type { Data, Shape } from "./shape.ts";
import {
  carryOut,
  hasRepeats,
  hasSplit,
  isPlain,
  nestsInItself,
  planOf,
  type Way,
} from "./ways.ts";

/** A marked document, with its model. It serves any number of cases. */
export interface Subject {
  readonly model: x.Model<object>;
  readonly xml: string;
  readonly elements: readonly Element[];
  /** The shape of each element that holds an object, by the element's number. */
  readonly shapes: ReadonlyMap<number, Shape>;
}

/** `value` is what the model reads from the document, and `shapeOf` knows its objects. */
export function subjectOf(
  choices: Choices,
  source: { model: x.Model<object>; xml: string; value: object; shapeOf: ShapeOf },
  hasTraps: boolean,
): Subject {
  const ledger = new Ledger(source.value as Data, elementsOf(source.xml)[0], source.shapeOf);
  const xml = marked(choices, source.xml, ledger, hasTraps);
  const shapes = ledger.origins.map(({ layout, thing }) =>
    [layout.own.element.index, thing.shape] as const
  );
  return { model: source.model, xml, elements: elementsOf(xml), shapes: new Map(shapes) };
}

/** Whether the edits so far need no guess, even without `track`. */
function isExact({ things, origins, root }: Ledger): boolean {
  const survivors = new Set(things.flatMap(({ origin }) => origin ?? []));
  const olds = things.filter(({ origin }) => origin);
  // In a deep copy, a newcomer with another ID looks like a copy that was given that ID.
  const isDeepCopy = olds.every(({ live, origin }) => live !== origin!.live);
  // So does one that has an array of the old object's, as a spread would.
  const arrays = new Set<unknown>(
    things.flatMap(({ live }) => Object.values(live).filter(Array.isArray)),
  );
  const mayPassForCopy = olds.length < things.length &&
    origins.some((origin) =>
      !survivors.has(origin) &&
      (isDeepCopy || !hasFirstId(origin.thing) ||
        Object.values(origin.live).some((own) => arrays.has(own)))
    );
  // A root's place shows what it is, but a shared root may have other places, and an ID to lose.
  const isKnown = (thing: Thing) =>
    thing === root && !thing.shape.shared || thing.live === thing.origin!.live || hasFirstId(thing);
  return !mayPassForCopy && survivors.size === olds.length && olds.every(isKnown);
}

/** The lines between those that both texts begin and end with. */
function changeOf(input: string, saved: string): string {
  if (saved.length < 2500) return saved;
  const [a, b] = [input, saved].map((text) => text.split("\n"));
  while (a.length > 0 && a[0] === b[0]) a.shift(), b.shift();
  while (a.length > 0 && a.at(-1) === b.at(-1)) a.pop(), b.pop();
  const show = (sign: string, lines: string[]) =>
    lines.slice(0, 14).map((line) => sign + line.slice(0, 200));
  return [...show("-", a), ...show("+", b)].join("\n");
}

class Trial {
  readonly #ledger: Ledger;
  readonly #newcomers = new Newcomers();
  #file: x.LoadedFile<object>;
  #hasProxies = false;
  /** Whether the places of a shared object hold a copy and its original. No edit follows that. */
  #isForked = false;
  #edits = 0;
  #wasExact = true;

  constructor(readonly subject: Subject, readonly track: boolean, readonly note: Note) {
    this.#file = this.#load();
    const shapeOf: ShapeOf = (_, { index }) => subject.shapes.get(index)!;
    this.#ledger = new Ledger(this.#file.value as Data, subject.elements[0], shapeOf);
  }

  run(choices: Choices): string {
    // The judge follows a path by names alone, and Graft also by the target's model.
    const { xml, elements } = this.subject;
    const hasPaths = this.#ledger.links.some(({ slot }) => slot.link!.byPath);
    if (
      hasPaths && faultOf(xml, this.#ledger, elements, false)?.kind === "a link leads elsewhere"
    ) {
      return "not judged: a path in the input is ambiguous";
    }
    const steps = [choices.branch("step"), ...choices.some("step", 3, 35).map(([step]) => step)];
    for (const step of steps) {
      if (this.#isForked) break;
      const ended = this.#copyAll(step.branch("before"));
      if (ended) return ended;
      this.#edit(step.branch("edit"), steps.length === 1);
      if (step === steps.at(-1) || !step.uses("save in between", 40)) continue;
      const outcome = this.#save();
      if (outcome !== "right") return outcome;
    }
    if (this.#edits === 0) return "not judged: nothing to edit";
    return !this.#isForked && this.#copyAll(choices.branch("after")) || this.#save();
  }

  #load(): x.LoadedFile<object> {
    const { model, xml } = this.subject;
    return x.load(model, xml, (this.track ? { track: true } : {}) as x.LoadOptions);
  }

  #edit(choices: Choices, isOnly: boolean): void {
    const ledger = this.#ledger;
    for (const name of choices.branch("kind").shuffled(Object.keys(EDITS))) {
      const edit = new Edit(choices.branch(name), ledger, this.#newcomers);
      if (choices.allows(name)) EDITS[name](edit);
      if (edit.changes.length === 0) continue;
      const way = this.#wayFor(choices.branch("way"), edit);
      const mayFork = isOnly && hasRepeats(ledger) && ledger.root.live === ledger.root.origin!.live;
      this.#isForked = mayFork && choices.uses("copy in one shared place", 40);
      choices.features.add(name);
      const fork = this.#isForked ? ", with copies only in first places" : "";
      this.note(`${name}, ${way}${fork}`, planOf(edit).join("\n"));
      this.#file.value = carryOut(edit, way, this.#isForked);
      this.#hasProxies ||= way === "under Vue";
      this.#wasExact &&= !this.#hasProxies && isExact(ledger);
      this.#edits++;
      return;
    }
  }

  #wayFor(choices: Choices, edit: Edit): Way {
    const ledger = this.#ledger;
    const mayDraft = () =>
      !this.#hasProxies && isPlain(ledger) && !hasRepeats(ledger) && !nestsInItself(edit);
    if (choices.uses("Immer", 18) && mayDraft()) return "under Immer";
    const isThawed = () => ledger.things.every(({ live }) => !Object.isFrozen(live));
    if (choices.uses("Vue", 15) && isThawed()) return "under Vue";
    return choices.uses("spread", 35) ? "by spreading" : "in place";
  }

  /** Perhaps replaces the whole graph by a copy. Gives the outcome, if that is refused. */
  #copyAll(choices: Choices): string | undefined {
    const { model } = this.subject;
    let { value } = this.#file;
    if (choices.uses("structuredClone", 12) && !this.#hasProxies && isPlain(this.#ledger)) {
      this.note("structuredClone", "");
      value = structuredClone(value);
    } else if (choices.uses("JSON", 12)) {
      this.note("through JSON, into a fresh load", "");
      try {
        value = x.fromJson(model, JSON.parse(JSON.stringify(x.toJson(model, value))));
      } catch (error) {
        return this.#refusal(error, "JSON: ");
      }
      [this.#file, this.#hasProxies] = [this.#load(), false];
    } else return;
    this.#ledger.rebind(this.#file.value = value as Data);
    this.#wasExact &&= isExact(this.#ledger);
  }

  #save(): string {
    const { xml, elements } = this.subject;
    let saved: string;
    try {
      saved = this.#file.save();
    } catch (error) {
      return this.#refusal(error);
    }
    this.note("saved", () => changeOf(xml, saved));
    const binding = reasonsOf(this.#ledger, this.track).find(({ isBinding }) => isBinding);
    const fault = binding
      ? new Fault(`saved although ${binding.name}`)
      : faultOf(saved, this.#ledger, elements, this.track);
    if (!fault) return "right";
    if (fault.kind === "a shared object is written twice" && hasSplit(this.#ledger)) {
      return "not judged: the program has made two objects of a shared one";
    }
    const isGuess = !this.track && (fault.isGuess || !this.#wasExact);
    throw new Finding(`${isGuess ? "guessed wrong" : "wrong"}: ${fault.kind}`, fault.message);
  }

  #refusal(error: unknown, step = ""): string {
    if (!(error instanceof x.XmlError)) throw error;
    const [{ code, message }] = error.issues;
    const reason = reasonsOf(this.#ledger, this.track).find((own) =>
      own.codes.includes(code) && (own.message?.test(message) ?? true)
    );
    if (reason) return `needful refusal: ${reason.name}`;
    const gist = message.replace(/"[^"]*"/g, "…").split(" ").slice(0, 3).join(" ");
    throw new Finding(`needless refusal: ${step}${code}, ${gist}`, error.message);
  }
}

/** Gives "right", or the reason for a refusal. Any other end is thrown as a `Finding`. */
export function trial(choices: Choices, subject: Subject, track: boolean, note: Note): string {
  return new Trial(subject, track, note).run(choices);
}
