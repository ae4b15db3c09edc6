// The oracle for unknown content: it stays with the element that it came with.

import type { Data, Graph } from "../graphs/graph.ts";
import { hasKind, XSI } from "../models/description.ts";
import { canonical } from "../models/values.ts";
import { Finding } from "../search.ts";
import { attributeNamed, elementsIn, parse, type Place, placesOf } from "./document.ts";

/** An unknown attribute, element or comment that `randomDocument` added. */
interface Mark {
  readonly kind: "attribute" | "element" | "comment";
  /** With its namespace, and an attribute's value. */
  readonly name: string;
  readonly host: Place;
  /** The nearest elements of fields on either side, and the host's text before it. */
  readonly previous?: Place;
  readonly next?: Place;
  readonly textBefore?: string;
  /** Whether `previous` is the last item of its field. */
  readonly endsList?: boolean;
  /** Whether it is an unknown element, or a comment on one. */
  readonly isOfElement?: boolean;
}

/** Where the unknown content of a document stands, in terms of its graph. */
export interface Survey {
  readonly places: Place[];
  readonly marks: Mark[];
  /** The own ID of each item that has one, or its key in a record, as it was. */
  readonly ids: Map<Place, unknown>;
}

const MARK = /^(?:(\w+):)?(k\d+)$/;

function textIn(children: Place["element"]["children"]): string {
  return children.map((node) => node.type === "text" || node.type === "cdata" ? node.text : "")
    .join("");
}

/** Call it before the graph is edited, and again on what was written. */
export function survey(graph: Graph, xml: string): Survey {
  const places = placesOf(graph, parse(xml));
  const byElement = new Map<unknown, Place>(places.map((place) => [place.element, place]));
  const marks: Mark[] = [];
  for (const host of places) {
    const { attributes, children, scope } = host.element;
    for (const [raw, value] of Object.entries(attributes)) {
      const [, prefix, local] = MARK.exec(raw) ?? [];
      const name = `{${prefix ? scope[prefix] : ""}}${local}=${JSON.stringify(value)}`;
      if (local) marks.push({ kind: "attribute", name, host });
    }
    const known = children.map((child) => byElement.get(child));
    children.forEach((child, i) => {
      const isElement = child.type === "element";
      if (!MARK.test(isElement ? child.local : child.type === "comment" ? child.text : "")) return;
      const firstElement = children.findIndex(({ type }, at) => at >= i && type === "element");
      const previous = known.slice(0, i).findLast(Boolean);
      marks.push({
        kind: isElement ? "element" : "comment",
        name: isElement ? `{${child.uri}}${child.local}(${textIn(child.children)})` : child.text,
        host,
        previous,
        endsList: previous && !known.slice(i).some((place) => place?.step === previous.step),
        next: known.slice(i).find(Boolean),
        textBefore: textIn(children.slice(0, i)),
        isOfElement: firstElement >= 0 && !known[firstElement],
      });
    });
  }
  const idOf = ({ value, field, element }: Place) => {
    if (field?.kind !== "record") return graph.modelOf(value) && graph.ownIdOf(value as Data);
    return field.keyName
      ? element.attributes[attributeNamed(element, field.keyName)!]
      : element.local;
  };
  return { places, marks, ids: new Map(places.map((place) => [place, idOf(place)])) };
}

/** Pairs the elements of one object, before and after, wherever there can be no doubt. */
class Pairing {
  readonly successors = new Map<Place, Place>();
  /** Items that were surely inserted. */
  readonly added = new Set<Place>();

  constructor(readonly graph: Graph, readonly before: Survey, readonly after: Survey) {}

  pairParts(old: Place, now: Place): void {
    this.successors.set(old, now);
    const partsOf = ({ places }: Survey, owner: Place) =>
      Map.groupBy(places.filter((place) => place.owner === owner), ({ step }) => step);
    const oldParts = partsOf(this.before, old);
    for (const [step, items] of partsOf(this.after, now)) {
      this.#pairItems(oldParts.get(step) ?? [], items);
    }
  }

  /** The same value, the same object, or a copy of it. */
  #isAlike(old: Place, now: Place): boolean {
    const [{ value: a, field }, { value: b }] = [old, now];
    if (field?.kind === "record" && this.before.ids.get(old) !== this.after.ids.get(now)) {
      return false;
    }
    if (field?.content?.is === "value") return canonical(a) === canonical(b);
    const origins = (value: unknown) =>
      [value].flat().map((one) => this.graph.originOf(one as Data));
    const [first, second] = [origins(a), origins(b)];
    return Array.isArray(a) === Array.isArray(b) && first.length === second.length &&
      first.every((origin, i) => origin === second[i]);
  }

  /** Whether Graft can know that they are alike: a copy with no ID, or a new one, shows nothing. */
  #isEvident(old: Place, now: Place): boolean {
    if (old.field?.content?.is === "value" || old.value === now.value) return true;
    const id = this.before.ids.get(old);
    return id !== undefined && id === this.after.ids.get(now);
  }

  /** An object that is new to the list, with the ID of an item that was in it. */
  #hasTakenId(olds: Place[], now: Place): boolean {
    const id = this.after.ids.get(now);
    return id !== undefined &&
      olds.some((old) => this.before.ids.get(old) === id && !this.#isAlike(old, now));
  }

  #pairItems(olds: Place[], nows: Place[]): void {
    if (nows.some((now) => this.#hasTakenId(olds, now))) return;
    const changed = olds.filter((old, i) => !nows[i] || !this.#isAlike(old, nows[i]));
    const hasMoved = nows.some(({ value }, i) =>
      value instanceof Object && value !== olds[i]?.value && olds.some((old) => old.value === value)
    );
    const isInPlace = olds.length === nows.length && !hasMoved &&
      (changed.length === 0 || changed.length === 1 &&
          this.#isMended(changed[0], nows[olds.indexOf(changed[0])], olds, nows));
    if (isInPlace) return olds.forEach((old, i) => this.successors.set(old, nows[i]));
    for (const old of olds) {
      const [now, ...others] = nows.filter((now) => this.#isAlike(old, now));
      const isUnique = now && others.length === 0 &&
        olds.filter((other) => this.#isAlike(other, now)).length === 1;
      if (isUnique && this.#isEvident(old, now)) this.successors.set(old, now);
    }
    if (!olds.every((old) => this.successors.has(old))) return;
    const paired = new Set(this.successors.values());
    for (const now of nows) if (!paired.has(now)) this.added.add(now);
  }

  /** A value that was changed where it stands, into one that the list did not have. */
  #isMended(old: Place, now: Place, olds: Place[], nows: Place[]): boolean {
    const hasKey = old.field?.kind !== "record" ||
      this.before.ids.get(old) === this.after.ids.get(now);
    return hasKey && old.field?.content?.is === "value" &&
      (old.value === null) === (now.value === null) &&
      !olds.some((other) => this.#isAlike(other, now)) &&
      !nows.some((other) => this.#isAlike(old, other));
  }
}

function fail(what: string, { kind, name, host }: Mark): never {
  const role = host.model ? "an object" : host.field ? "a value" : "a wrapper";
  throw new Finding(`kept content: ${kind} of ${role} ${what}`, name);
}

function checkPosition(mark: Mark, found: Mark, { successors }: Pairing): void {
  const { host } = mark;
  const [before, after] = [host.element, found.host.element];
  if (host.model ? hasKind(host.model, "text", "mixed") : host.field) {
    const isSame = textIn(before.children) === textIn(after.children) &&
      ![...successors.keys()].some((place) => place.owner === host);
    const isMixed = host.model && hasKind(host.model, "mixed");
    if (isSame && !isMixed && mark.textBefore !== found.textBefore) fail("moved in the text", mark);
    return;
  }
  const [previous, next] = [mark.previous, mark.next].map((place) => successors.get(place!));
  if (next === undefined || found.next === next) return;
  // An element may as well belong with what stands before it: an item, or a whole list.
  const followsList = mark.endsList && found.endsList &&
    mark.previous!.step === found.previous!.step;
  const follows = mark.isOfElement && (followsList ||
    (mark.previous ? previous === undefined || found.previous === previous : !found.previous));
  if (!follows) fail("left its neighbour", mark);
}

/**
 * Throws a `Finding` if unknown content was lost, or went to another element. Only the objects of
 * models with `rest()` must keep theirs, unless `everywhere` is set.
 */
export function assertKept(graph: Graph, before: Survey, after: Survey, everywhere = false): void {
  const marksOf = ({ marks }: Survey, object: Place) =>
    marks.filter(({ host }) => host.model ? host === object : host.owner === object);
  for (const now of after.places) {
    const nil = now.element.attributes[attributeNamed(now.element, { uri: XSI, local: "nil" })!];
    const hasFields = elementsIn(now.element).some((child) => !MARK.test(child.local));
    if (nil === "true" && hasFields && !now.field) throw new Finding("a nil wrapper has items");
    if (!now.model) continue;
    const origin = graph.originOf(now.value as Data);
    const old = before.places.find(({ model, value }) =>
      model && graph.originOf(value as Data) === origin
    );
    if (!old || !everywhere && !hasKind(now.model, "rest")) continue;
    const pairing = new Pairing(graph, before, after);
    pairing.pairParts(old, now);
    const [olds, nows] = [marksOf(before, old), marksOf(after, now)];
    for (const mark of olds) {
      const [found, ...others] = nows.filter(({ name }) => name === mark.name);
      const host = pairing.successors.get(mark.host);
      // Only `load` keeps what stands on a mere reference to a shared object.
      const isReference = !mark.host.model && graph.modelOf(mark.host.value) &&
        mark.host.field?.content?.is === "object";
      // A comment may go with the element that it stands before.
      const mayGo = mark.kind === "comment" && mark.next && !pairing.successors.has(mark.next);
      if (others.length > 0) fail("is repeated", mark);
      if (!found) {
        if (host && !mayGo && (everywhere && !host.model || !isReference)) fail("is lost", mark);
      } else if (host === found.host) checkPosition(mark, found, pairing);
      else if (
        host || pairing.added.has(found.host) ||
        [...pairing.successors.values()].includes(found.host)
      ) fail("went to another element", mark);
    }
  }
}
