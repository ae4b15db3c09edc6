// The oracle for unknown content: it stays with the element that it came with.

import type { Data, Graph } from "../graphs/graph.ts";
import { fieldsOf, hasKind, XSI } from "../models/description.ts";
import { Finding } from "../search.ts";
import { attributeNamed, elementsIn, holdsText, parse, type Place, placesOf } from "./document.ts";
import { Pairing } from "./pairing.ts";

/** An unknown attribute, element or comment that `randomDocument` added. */
export interface Mark {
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
  /** The elements of fields that stand before it in its host, and all that the host has. */
  readonly earlier?: readonly Place[];
  readonly siblings?: readonly Place[];
  /** Whether it is a comment on a line of its own, in a host where white space is only layout. */
  readonly isOnOwnLine?: boolean;
}

/** Where the unknown content of a document stands, in terms of its graph. */
export interface Survey {
  readonly places: Place[];
  readonly marks: Mark[];
  /** The own ID of each item that has one, or its key in a record, as it was. */
  readonly ids: Map<Place, unknown>;
  /** The own ID of each item, as it was, also in a record. */
  readonly objectIds: Map<Place, unknown>;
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
        earlier: known.slice(0, i).filter((place) => place !== undefined),
        siblings: known.filter((place) => place !== undefined),
        isOnOwnLine: !isElement && !holdsText(host) &&
          [i - 1, i + 1].every((at) => textIn(children.slice(at, at + 1)).includes("\n")),
      });
    });
  }
  const ownIdOf = ({ value }: Place) => graph.modelOf(value) && graph.ownIdOf(value as Data);
  const idOf = (place: Place) => {
    const { field, element } = place;
    if (field?.kind !== "record") return ownIdOf(place);
    return field.keyName
      ? element.attributes[attributeNamed(element, field.keyName)!]
      : element.local;
  };
  const [ids, objectIds] = [idOf, ownIdOf]
    .map((of) => new Map(places.map((place) => [place, of(place)])));
  return { places, marks, ids, objectIds };
}

function fail(what: string, { kind, name, host }: Mark): never {
  const role = host.model ? "an object" : host.field ? "a value" : "a wrapper";
  throw new Finding(`kept content: ${kind} of ${role} ${what}`, name);
}

/** Where `rest()` puts what it has kept: beside the neighbour that it had. */
function checkNeighbour(mark: Mark, found: Mark, { successors }: Pairing): void {
  const [previous, next] = [mark.previous, mark.next].map((place) => successors.get(place!));
  if (next === undefined || found.next === next) return;
  // An element may as well belong with what stands before it: an item, or a whole list.
  const followsList = mark.endsList && found.endsList &&
    mark.previous!.step === found.previous!.step;
  const follows = mark.isOfElement && (followsList ||
    (mark.previous ? previous === undefined || found.previous === previous : !found.previous));
  if (!follows) fail("left its neighbour", mark);
}

function isInFieldOrder({ host, siblings = [] }: Mark): boolean {
  const order = siblings.map(({ field }) => fieldsOf(host.model!).indexOf(field!));
  return order.every((at, i) => i === 0 || at >= order[i - 1]);
}

/**
 * Where `save` leaves it: no item passes it, but for those of a list that was reordered, and a hook's
 * children that had to be put in its order.
 */
function checkInPlace(mark: Mark, found: Mark, { successors }: Pairing): void {
  const isHooked = [mark, found].every(({ host }) => host.model?.style === "hooked");
  if (isHooked && !isInFieldOrder(mark) && isInFieldOrder(found)) return;
  for (const items of Map.groupBy(mark.siblings ?? [], ({ step }) => step).values()) {
    const left = items.filter((item) => found.siblings!.includes(successors.get(item)!));
    const order = left.map((item) => found.siblings!.indexOf(successors.get(item)!));
    if (order.some((at, i) => at < order[i - 1])) continue;
    // An item that has no certain successor may have been moved past the others.
    const unsure = found.siblings!.filter(({ step }) =>
      step === items[0].step
    ).length > left.length;
    if (unsure && left.length < items.length) continue;
    const hasPassed = (item: Place) =>
      mark.earlier!.includes(item) !== found.earlier!.includes(successors.get(item)!);
    if (left.some(hasPassed)) fail("was passed by an item that did not move", mark);
  }
}

function checkPosition(mark: Mark, found: Mark, pairing: Pairing): void {
  const { host } = mark;
  const [before, after] = [host.element, found.host.element];
  if (host.model ? hasKind(host.model, "text", "mixed") : host.field) {
    const isSame = textIn(before.children) === textIn(after.children) &&
      ![...pairing.successors.keys()].some((place) => place.owner === host);
    const isMixed = host.model && hasKind(host.model, "mixed");
    if (isSame && !isMixed && mark.textBefore !== found.textBefore) fail("moved in the text", mark);
  } else if (!pairing.isSaved || isInRest(mark)) checkNeighbour(mark, found, pairing);
  else checkInPlace(mark, found, pairing);
}

/** Whether it is part of the graph, as a field of its object has kept it. */
function isInRest({ host }: Mark): boolean {
  return hasKind(host.model ?? host.owner!.model!, "rest");
}

/** The element of a field that a comment stands directly above, and that `save` moves it with. */
function subjectOf(mark: Mark): Place | undefined {
  return mark.isOnOwnLine && !mark.isOfElement && !isInRest(mark) ? mark.next : undefined;
}

/** A comment is above its element, wherever that has gone, and is nowhere if that was removed. */
function checkComment(mark: Mark, found: Mark | undefined, pairing: Pairing): void {
  const subject = subjectOf(mark)!;
  const successor = pairing.successors.get(subject);
  if (successor && !found) fail("is lost", mark);
  if (!found) return;
  const isRight = successor
    ? found.next === successor
    : found.next && pairing.maySucceed(subject, found.next);
  if (!isRight || found.isOfElement) fail("is not above its element", mark);
}

function checkMark(mark: Mark, nows: Mark[], pairing: Pairing): void {
  const { graph, isSaved, successors } = pairing;
  const [found, ...others] = nows.filter(({ name }) => name === mark.name);
  // An object that is contained twice has its comment twice.
  const isOnRepeated = isSaved && subjectOf(mark)?.model &&
    others.every(({ next }) => next?.value === found.next?.value);
  if (others.length > 0 && !isOnRepeated) fail("is repeated", mark);
  if (isSaved && subjectOf(mark)) return checkComment(mark, found, pairing);
  const host = successors.get(mark.host);
  if (found && host === found.host) return checkPosition(mark, found, pairing);
  if (found) {
    if (host || !pairing.maySucceed(mark.host, found.host)) fail("went to another element", mark);
    return;
  }
  // Only `load` keeps what stands on a mere reference to a shared object.
  const isReference = !mark.host.model && graph.modelOf(mark.host.value) &&
    mark.host.field?.content?.is === "object";
  // In `rest()`, a comment may go with the element that it stands before.
  const mayGo = mark.kind === "comment" && isInRest(mark) && mark.next &&
    !successors.has(mark.next);
  if (host && !mayGo && (isSaved || !isReference)) fail("is lost", mark);
}

function marksOf({ marks }: Survey, object: Place): Mark[] {
  return marks.filter(({ host }) => host.model ? host === object : host.owner === object);
}

/**
 * An object has no unknown content from another's element, but for what came along with a moved
 * object or link. `olds` are the elements that it may stand for.
 */
function checkInherited(nows: Mark[], olds: Place[], pairing: Pairing): void {
  const { graph, before } = pairing;
  const own = olds.flatMap((old) => marksOf(before, old)).map(({ name }) => name);
  for (const found of nows.filter(({ name }) => !own.includes(name))) {
    const mark = before.marks.find(({ name }) => name === found.name)!;
    const subject = subjectOf(mark);
    const [from, to] = subject ? [subject, found.next] : [mark.host, found.host];
    const cameAlong = (subject || !from.model) && graph.modelOf(from.value) &&
      graph.modelOf(to?.value) && pairing.maySucceed(from, to!);
    if (!cameAlong) fail("was inherited by another object", mark);
  }
}

/**
 * Throws a `Finding` if unknown content was lost, or went to another element. With `isSaved`, the
 * rules are those of `save`. Otherwise only the objects of models with `rest()` must keep theirs.
 */
export function assertKept(graph: Graph, before: Survey, after: Survey, isSaved = false): void {
  for (const now of after.places) {
    const nil = now.element.attributes[attributeNamed(now.element, { uri: XSI, local: "nil" })!];
    const hasFields = elementsIn(now.element).some((child) => !MARK.test(child.local));
    if (nil === "true" && hasFields && !now.field) throw new Finding("a nil wrapper has items");
    if (!now.model) continue;
    const origin = graph.originOf(now.value as Data);
    const old = before.places.find(({ model, value }) =>
      model && graph.originOf(value as Data) === origin
    );
    const nows = marksOf(after, now);
    const pairing = new Pairing(graph, before, after, isSaved);
    if (isSaved && (old || graph.isTracked(graph.root))) {
      const id = graph.ownIdOf(now.value as Data);
      const namesakes = before.places.filter((place) =>
        place.model && id !== undefined &&
        before.objectIds.get(place) === id
      );
      checkInherited(nows, old ? [old] : namesakes, pairing);
    }
    if (!old || !isSaved && !hasKind(now.model, "rest")) continue;
    pairing.pairParts(old, now);
    for (const mark of marksOf(before, old)) checkMark(mark, nows, pairing);
  }
}
