// The reasons that the contract gives for refusing a save, found from the ledger alone.

import type { XmlIssueCode } from "@graft/xml";
import { type Element, followXPath, withDescendants, XML_ID } from "./elements.ts";
import { pathNamesOf } from "./judge.ts";
import { idsIn, leafOf, type Part } from "./layout.ts";
import { type Ledger, Thing, thingsIn } from "./ledger.ts";
import { isOpen } from "./lists.ts";
import { hasFirstId } from "./newcomers.ts";
import { idSlotOf } from "./shape.ts";
import { areEqual, wordsOf } from "./values.ts";

export interface Reason {
  readonly name: string;
  readonly codes: readonly XmlIssueCode[];
  /** Whether a save must be refused for it. Otherwise it may also succeed, if it does so rightly. */
  readonly isBinding?: boolean;
  /** What the message must say, where the code has many causes. */
  readonly message?: RegExp;
}

const DANGLING = ["dangling-reference"] as const;
const localOf = (name: string) => name.replace(/^{.*}/, "");

function* ofLinks(ledger: Ledger): Generator<Reason> {
  for (const { holder, slot, item } of ledger.links) {
    for (const target of thingsIn(item)) {
      const found = ledger.standInsFor(target, item);
      const isStale = ![item.live].flat().includes(target.live);
      if (found.length === 0) yield { name: "a link dangles", codes: DANGLING, isBinding: true };
      else if (found.length > 1) {
        const codes = [...DANGLING, "ambiguous-reference"] as const;
        yield { name: "a link's target has several copies", codes };
      } else if (isStale && !target.origin) {
        // It has no origin, so only an ID that has not changed ties its copy to it.
        const key = idSlotOf(target.shape)?.key;
        const hasId = target.id !== undefined && !slot.link!.byPath &&
          [item.live].flat().some((old) => Object(old)[key!] === target.id);
        if (!hasId) yield { name: "a link leads to a new object that was copied", codes: DANGLING };
      }
      if (slot.link!.byPath || found.length === 0) continue;
      if (ledger.pageOf(found[0]) !== ledger.pageFor(target.shape, holder)) {
        yield { name: "a link leaves its scope", codes: DANGLING };
      }
    }
  }
  for (const [thing, places] of ledger.places) {
    if (!thing.shape.pages || !thing.shape.shared?.id) continue;
    if (places.some(({ holder }) => ledger.pageFor(thing.shape, holder) !== ledger.pageOf(thing))) {
      yield { name: "a link leaves its scope", codes: [...DANGLING, "contained-twice"] };
    }
  }
}

function* ofIds(ledger: Ledger): Generator<Reason> {
  const things = ledger.things.filter(({ id }) => id !== undefined);
  for (const group of Map.groupBy(things, ({ id }) => `${id}`).values()) {
    const clash = group.some((a, i) =>
      group.slice(0, i).some((b) =>
        a.shape.idSpace === b.shape.idSpace && ledger.pageOf(a) === ledger.pageOf(b)
      )
    );
    if (clash) yield { name: "two objects have one ID", codes: ["duplicate-id"] };
  }
}

/** The limits that the manual lists under "What is refused". */
function* ofLimits(ledger: Ledger): Generator<Reason> {
  const { things, places, links } = ledger;
  const repeated = things.filter((thing) => places.get(thing)!.length > +(thing !== ledger.root));
  const isEager = (thing: Thing) => ledger.lineOf(thing).some(({ shape }) => shape.isEager);
  if (repeated.some((thing) => places.get(thing)!.some(({ holder }) => isEager(holder)))) {
    const name = "a hook or create needs a shared object that comes later";
    yield { name, codes: ["not-editable", "cycle"], message: /shared object|create/ };
  }
  const hasPaths = links.some(({ slot }) => slot.link!.byPath) ||
    repeated.some(({ shape }) => !shape.shared?.id);
  if (hasPaths && things.some(({ shape }) => shape.isHooked)) {
    const name = "JSON has no paths into or out of a hooked object";
    yield { name, codes: ["invalid-value", ...DANGLING], message: /hooked object/ };
  }
  const hasNamesakes = hasPaths && things.some(({ shape, origin }) => {
    const unread = [origin?.layout.own, ...origin?.layout.wrappers.values() ?? []]
      .flatMap((part) => part?.children.map(({ name }) => name) ?? []);
    const names = new Set([...unread, ...shape.slots.flatMap(({ wrappers }) => wrappers)]);
    const items = shape.slots.flatMap(({ kind, names }) => kind === "attribute" ? [] : names);
    return [...names].some((a) =>
      [...names, ...items].some((b) => a !== b && localOf(a) === localOf(b))
    );
  });
  if (hasNamesakes) {
    yield { name: "a path passes a namesake", codes: ["not-editable"], message: /path/ };
  }
}

/** A text of unknown content. It is sure to be saved unless it is on an item of a list. */
interface Text {
  readonly name: string;
  readonly value: string;
  readonly element: Element;
  readonly holder: Thing;
  readonly isSure: boolean;
  readonly isAttribute: boolean;
}

function unknownTextsOf(holder: Thing): Text[] {
  const { origin, shape } = holder;
  const texts: Text[] = [];
  const add = (part: Part, isSure: boolean) => {
    const own = (element: Element, attributes: Iterable<[string, string]>, text: string) => {
      for (const [name, value] of attributes) {
        texts.push({ name, value, element, holder, isSure, isAttribute: true });
      }
      texts.push({ name: element.name, value: text, element, holder, isSure, isAttribute: false });
    };
    own(part.element, part.attributes, part.text && part.element.text);
    for (const child of part.children.flatMap(withDescendants)) {
      own(child, child.attributes, child.text);
    }
  };
  // What `rest()` or untyped content holds is part of an object, so it is not plainly unknown.
  const isSure = !shape.hasRest && !shape.isOpaque;
  for (const part of origin ? [origin.layout.own, ...origin.layout.wrappers.values()] : []) {
    add(part, isSure);
  }
  for (const [slot, items] of holder.items) {
    // An element that says "no reference" gives no item.
    const none = slot.link?.none && items.length === 0 && origin?.layout.sites.get(slot)?.[0];
    if (none && none.element) add(leafOf(none.element, slot), false);
    const olds = items.length > 0 ? origin?.items.get(slot) ?? [] : [];
    for (const source of new Set([...items, ...olds].map(({ source }) => source))) {
      if (source) add(source, false);
    }
  }
  return texts;
}

function* ofUnknownContent(ledger: Ledger, track: boolean): Generator<Reason> {
  const { things, origins } = ledger;
  const texts = things.flatMap(unknownTextsOf);
  if (texts.some((text) => hasLostItsWay(ledger, text))) {
    yield { name: "a path in unknown content would break", codes: [...DANGLING, "not-editable"] };
  }
  if (!track) return;
  const shapes = new Set(origins.map(({ thing }) => thing.shape));
  const namesOf = (holds: string) =>
    [...shapes].flatMap(({ slots, shared }) => [
      ...slots.flatMap((slot) => slot.holds === holds ? slot.carrier ?? slot.names : []),
      ...shared?.id ? [holds === "id" ? shared.id : shared.ref] : [],
    ]);
  const [idNames, linkNames] = [[XML_ID, ...namesOf("id")], namesOf("link")];
  const unknownIds = (all: Text[]) =>
    all.filter(({ name, isAttribute }) => isAttribute && idNames.includes(name));

  for (const group of Map.groupBy(unknownIds(texts), ({ element }) => element).values()) {
    if (new Set(group.map(({ holder }) => holder)).size < 2) continue;
    const codes = ["duplicate-id", "not-editable"] as const;
    yield { name: "a copy repeats an ID in unknown content", codes, isBinding: group[0].isSure };
  }

  const kept = new Set(things.flatMap((thing) => {
    const olds = thing.origin ? idsIn(thing.origin.layout, thing.shape) : [];
    if (thing.id === undefined || hasFirstId(thing)) return olds;
    return [`${thing.id}`, ...olds.slice(1).filter((id) => id !== olds[0])];
  }));
  const lost = new Map<string, boolean>();
  const survivors = new Map(things.map((thing) => [thing.origin, thing]));
  for (const origin of origins) {
    const heir = survivors.get(origin);
    if (heir && (heir.id === undefined || hasFirstId(heir))) continue;
    // An unknown ID, or one that another object has too, may or may not be what a mention means.
    if (!heir) {
      unknownIds(unknownTextsOf(origin.thing)).forEach(({ value }) => lost.set(value, false));
    }
    const ids = idsIn(origin.layout, origin.thing.shape);
    const { isNumeric } = idSlotOf(origin.thing.shape) ?? {};
    const isKept = (id: string) =>
      kept.has(id) || isNumeric && [...kept].some((own) => +own === +id);
    for (const id of ids) lost.set(id, !isKept(id));
  }
  for (const { name, value, isSure } of lost.size > 0 ? texts : []) {
    for (const word of new Set([value.trim(), ...wordsOf(value)])) {
      const id = /^(?:url\(#(.*)\)|#(.*))$/.exec(word)?.slice(1).join("") ?? word;
      const isBareNumber = id === word && /^[+-]?[\d.]+$/.test(id) && !linkNames.includes(name);
      if (!lost.has(id) || isBareNumber) continue;
      const isBinding = isSure && lost.get(id) && !idNames.includes(name);
      yield { name: "unknown content mentions a lost ID", codes: DANGLING, isBinding };
    }
  }
}

/** Whether the text is a path whose start or end is no longer where it was. */
function hasLostItsWay(ledger: Ledger, { name, value, element }: Text): boolean {
  const target = name !== element.name && /^[./]/.test(value) && pathNamesOf(ledger).has(name) &&
    followXPath(element, value);
  if (!target) return false;
  const line = (own?: Element): Element[] => own ? [own, ...line(own.parent)] : [];
  const way = new Set([...line(element), ...line(target)]);
  return ledger.origins.some(({ layout, items, thing }) =>
    way.has(layout.own.element) &&
    [...items].some(([slot, olds]) =>
      olds.some(({ value, source }, i) => {
        const own = source ?? (value instanceof Thing ? value.origin!.layout.own : undefined);
        if (!own || !way.has(own.element)) return false;
        const isRepeated = (ledger.places.get(value as Thing)?.length ?? 0) > 1;
        return isRepeated || !ledger.places.has(thing) ||
          !areEqual(thing.items.get(slot)![i]?.value, value);
      })
    )
  );
}

function* ofLists({ things }: Ledger): Generator<Reason> {
  for (const { origin, items } of things) {
    for (const [slot, after] of items) {
      const before = origin?.items.get(slot);
      if (slot.kind !== "elements" || !before?.[0]?.source && !before?.[1]?.source) continue;
      const isValue = ({ value }: { value: unknown }) =>
        !(value instanceof Thing) && (slot.holds !== "object" || value === null);
      if (before !== after && isOpen(before!.filter(isValue), after.filter(isValue))) {
        yield { name: "the choice among a list's values is open", codes: ["not-editable"] };
      }
      // A link is known by its target, which does not tell two links to one object apart.
      const countIn = (all: typeof after, { value }: { value: unknown }) =>
        all.filter((item) => areEqual(item.value, value)).length;
      const hasLostAnEqual = before !== after &&
        before!.some((item) =>
          !isValue(item) && countIn(before!, item) > Math.max(1, countIn(after, item))
        );
      if (hasLostAnEqual) {
        yield { name: "the choice among equal links is open", codes: ["not-editable"] };
      }
    }
  }
}

/** A shared object that has left its first place, or has been given an earlier one, may fill another. */
function* ofReferences(ledger: Ledger): Generator<Reason> {
  for (const [thing, places] of ledger.places) {
    const hadReference = ({ holder, slot }: (typeof places)[0]) =>
      holder.origin?.items.get(slot)?.some(({ source, value }) =>
        source && (value as Thing)?.origin === thing.origin
      );
    if (!thing.origin || !thing.shape.shared || !places.some(hadReference)) continue;
    const name = "a full form would displace a reference's marker";
    yield { name, codes: ["not-editable"], message: /in full in place of this reference/ };
  }
}

export function reasonsOf(ledger: Ledger, track: boolean): Reason[] {
  return [
    ...ofLinks(ledger),
    ...ofIds(ledger),
    ...ofLimits(ledger),
    ...ofUnknownContent(ledger, track),
    ...track ? [...ofLists(ledger), ...ofReferences(ledger)] : [],
  ];
}
