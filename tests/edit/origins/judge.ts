// Holds a saved text, as libxml2 reads it, against the ledger.

import { describe, type Element, elementsOf, followXPath, MARKER, markerOf } from "./elements.ts";
import { idsIn, isNil, type Layout, layoutOf, leafOf, type Part, type Site } from "./layout.ts";
import { type Item, type Ledger, Thing } from "./ledger.ts";
import { Links } from "./links.ts";
import { faultOfValues, isOpen, LinkElements } from "./lists.ts";
import { MARK } from "./marks.ts";
import { hasFirstId } from "./newcomers.ts";
import { isList, type Slot } from "./shape.ts";
import { areEqual, spells } from "./values.ts";

/** What is wrong with a saved text. */
export class Fault extends Error {
  /** `isGuess` says that only a guess could have got it right without `track`. */
  constructor(readonly kind: string, at?: Element, readonly isGuess = false) {
    super(at ? `at ${describe(at)}` : "");
  }
}

/** The attributes that hold the paths of shared objects, in unknown content too. */
export function pathNamesOf({ origins }: Ledger): Set<string> {
  return new Set(
    origins.flatMap(({ thing: { shape: { shared } } }) => shared && !shared.id ? [shared.ref] : []),
  );
}

class Judge {
  readonly #ledger: Ledger;
  readonly #written = new Map<Thing, Layout>();
  readonly #links: Links;
  readonly #linkElements: LinkElements;
  readonly #pathNames: Set<string>;
  /** The parts of the input that hold values, links and references, by their markers. */
  readonly #leaves = new Map<string | undefined, Part>();
  /** The checks that must wait until each thing has been found. */
  readonly #later: (() => void)[] = [];

  constructor(ledger: Ledger, readonly input: readonly Element[], readonly track: boolean) {
    this.#ledger = ledger;
    this.#links = new Links(ledger, this.#written);
    this.#linkElements = new LinkElements(ledger);
    this.#pathNames = pathNamesOf(ledger);
    for (const { items } of ledger.origins) {
      for (const { source } of [...items.values()].flat()) {
        if (source) this.#leaves.set(markerOf(source.element), source);
      }
    }
  }

  judge(saved: Element[]): void {
    this.#object(this.#ledger.root, saved[0]);
    for (const check of this.#later) check();
    this.#ids();
    this.#comments(saved);
  }

  #object(thing: Thing, element: Element, place?: Slot): void {
    if (this.#written.has(thing)) throw new Fault("a shared object is written twice", element);
    const { origin, shape } = thing;
    const layout = layoutOf(element, shape, place);
    this.#written.set(thing, layout);
    this.#part("an object", layout.own, origin?.layout.own, shape.isOpaque && !origin);
    for (const [path, part] of layout.wrappers) {
      this.#part("a wrapper", part, origin?.layout.wrappers.get(path));
    }
    // Its marker is unknown content, which keeps even an emptied wrapper.
    for (const [path, { element }] of origin?.layout.wrappers ?? []) {
      if (!layout.wrappers.has(path)) throw new Fault("a wrapper is lost", element);
    }
    for (const slot of shape.slots) this.#slot(thing, slot, layout);
  }

  /** An element has the unknown content of its source, and no other. */
  #part(role: string, part: Part, source?: Part, mayHaveChildren = false): void {
    const [found, wanted] = [markerOf(part.element), markerOf(source?.element)];
    if (found !== wanted) {
      const kind = !wanted ? "that is new has an old" : found ? "has another's" : "lost its";
      throw new Fault(`${role} ${kind} element`, part.element);
    }
    const spell = (attributes: Iterable<[string, string]>) =>
      [...attributes].map(([name, value]) => this.#pathNames.has(name) ? name : `${name}=${value}`)
        .sort().join(" ");
    const whole = ({ name, attributes, text, children }: Element): string =>
      `<${name} ${spell(attributes)}>${text.replace(/\s+/g, "")}${children.map(whole).join("")}</>`;
    const content = (own?: Part) => (own?.text ?? "") + (own?.children.map(whole).sort() ?? "");
    if (spell(part.attributes) !== spell(source?.attributes ?? [])) {
      throw new Fault(`the unknown attributes of ${role} differ`, part.element);
    }
    if (!mayHaveChildren && content(part) !== content(source)) {
      throw new Fault(`the unknown content of ${role} differs`, part.element);
    }
    if (this.#pathNames.size > 0) part.children.forEach((child) => this.#unknownPaths(child));
  }

  #unknownPaths(element: Element): void {
    const source = this.input[parseInt(element.attributes.get(MARKER)?.slice(1) ?? "")];
    for (const name of this.#pathNames) {
      if (!source?.attributes.has(name)) continue;
      const [was, is] = [source, element].map((own) => followXPath(own, own.attributes.get(name)!));
      if (was && markerOf(was) !== markerOf(is)) {
        throw new Fault("a path in unknown content leads elsewhere", element);
      }
    }
    element.children.forEach((child) => this.#unknownPaths(child));
  }

  #slot(thing: Thing, slot: Slot, layout: Layout): void {
    const { element } = layout.own;
    const before = thing.origin?.items.get(slot) ?? [];
    let items = thing.items.get(slot)!;
    let sites = layout.sites.get(slot)!;
    if (slot.kind === "mixed") {
      const text = items.map(({ value }) => typeof value === "string" ? value : "").join("");
      if (text !== element.text) throw new Fault("mixed text is not as edited", element);
      items = items.filter(({ value }) => typeof value !== "string");
    }
    if (items.length === 0 && sites.length === 1 && !isList(slot)) {
      const text = sites[0].text.trim();
      if (slot.kind === "text" && text === "" || text === slot.link?.none) return;
      // An object gets an ID if it is new, or while something refers to it.
      const mayGetId = !thing.origin || this.#ledger.targets.has(thing) || thing.shape.shared ||
        thing.shape.isHooked || !slot.isOptional ||
        [...this.#ledger.targets].some(({ origin }) => origin === thing.origin);
      if (slot.holds === "id" && mayGetId) return;
    }
    // A default that filled a gap is not written until it is changed.
    const wasGap = thing.origin?.layout.sites.get(slot)?.length === 0;
    const values = (all: readonly Item[]) => all.map(({ value }) => value);
    if (wasGap && sites.length === 0 && areEqual(values(before), values(items))) return;
    if (slot.kind === "record" && sites.length === items.length) {
      sites = items.flatMap(({ key }) => sites.find((site) => site.key === key) ?? []);
    }
    if (sites.length !== items.length) {
      throw new Fault(`a field of ${slot.holds}s has too many or too few`, element);
    }
    items.forEach((item, i) => this.#item(slot, item, sites[i], element));
    if (slot.kind !== "attribute" && slot.kind !== "text") {
      this.#elements(thing, slot, items, sites);
    }
  }

  #item(slot: Slot, item: Item, { element, text }: Site, owner: Element): void {
    const { value } = item;
    const at = element ?? owner;
    if (element && isNil(element) !== (value === null)) throw new Fault("nil is not as edited", at);
    if (value === null) return;
    if (slot.link) {
      this.#later.push(() => {
        if (!this.#links.leads(text, item, slot.link!)) {
          throw new Fault("a link leads elsewhere", at);
        }
      });
    } else if (!(value instanceof Thing)) {
      if (!spells(text, value, slot)) throw new Fault("a value is not as edited", at);
    } else if (!at.attributes.has(value.shape.shared?.ref!)) this.#object(value, at, slot);
    else {
      this.#later.push(() => {
        if (!this.#links.refers(at, value)) throw new Fault("a shared place leads elsewhere", at);
      });
    }
  }

  /** Judges which elements the items have that are not objects written in full. */
  #elements(thing: Thing, slot: Slot, all: readonly Item[], sites: Site[]): void {
    const { element } = this.#written.get(thing)!.own;
    const before = thing.origin?.items.get(slot) ?? [];
    const leaves = all.map((item, i) => ({ item, at: sites[i].element! })).filter(({ item, at }) =>
      this.#written.get(item.value as Thing)?.own.element !== at
    );
    const items = leaves.map(({ item }) => item);
    const found = leaves.map(({ at }) => markerOf(at));
    let fault, isGuess = false;
    if (slot.holds === "object" || slot.link && !slot.link.isList && slot.kind === "elements") {
      // Nil and text stand for no object, so they are held only to having no link's element.
      const isLink = (_: unknown, i: number) => items[i].value instanceof Thing;
      fault = this.#linkElements.faultOf(thing, slot, items.filter(isLink), found.filter(isLink));
      const others = before.filter(({ value }) => !(value instanceof Thing));
      const isOwn = (mark?: string) =>
        others.some(({ source }) => markerOf(source?.element) === mark);
      if (found.some((mark, i) => mark && !isLink(mark, i) && !isOwn(mark))) {
        fault ??= "nil or text has the element of an object or a link";
      }
    } else if (slot.kind === "elements") {
      // An item with several links may have come from another list, as a single link may.
      const hasMoved = (mark: string | undefined, i: number) =>
        slot.link &&
        this.#ledger.origins.some((origin) =>
          origin !== thing.origin && origin.items.get(slot)?.some(({ source, value }) =>
            markerOf(source?.element) === mark && areEqual(value, items[i].value)
          )
        );
      const own = found.map((mark, i) => hasMoved(mark, i) ? undefined : mark);
      [fault, isGuess] = [faultOfValues(before, items, own), isOpen(before, items)];
    } else {
      const olds = thing.origin?.layout.sites.get(slot) ?? [];
      items.forEach(({ key, value, source }, i) => {
        // An equal value under a new key may be taken for an entry whose key was changed.
        const renamed = before.find((own) =>
          areEqual(own.value, value) && markerOf(own.source?.element) === found[i] &&
          items.every((item) => item.key !== own.key)
        );
        // A value that was removed and given again keeps its element, unless `rest()` has let go of it.
        const isFresh = thing.shape.hasRest && !source && found[i] === undefined;
        const old = isFresh
          ? undefined
          : olds.find((site) => site.key === key)?.element ?? renamed?.source?.element;
        this.#part("a value", leafOf(leaves[i].at, slot), old && leafOf(old, slot));
      });
      return;
    }
    if (fault) throw new Fault(fault, element, isGuess);
    for (const [i, { item: { value }, at }] of leaves.entries()) {
      const part = leafOf(at, slot, value instanceof Thing ? value.shape.shared : undefined);
      this.#part("an item", part, found[i] === undefined ? undefined : this.#leaves.get(found[i]));
    }
  }

  /** An object keeps the ID that it had as a shared object, and no new ID repeats another. */
  #ids(): void {
    const seen = new Map<string, Thing[]>();
    for (const [thing, layout] of this.#written) {
      const { shape, origin } = thing;
      const { element } = layout.own;
      const [was, is] = [origin?.layout.own.element, element]
        .map((own) => own?.attributes.get(shape.shared?.id!));
      // It may follow an `id()` field that was changed, or give way to another in a new scope.
      const isRenamed = thing.id !== undefined && !hasFirstId(thing);
      if (was !== undefined && was !== is && !isRenamed && !shape.pages) {
        throw new Fault("a shared object has another ID", element);
      }
      const [id] = idsIn(layout, shape);
      if (id === undefined) continue;
      const isOld = (own: Thing) => own.origin && idsIn(own.origin.layout, own.shape)[0] === id;
      const rivals = seen.get(id) ?? [];
      const isRepeated = rivals.some((other) =>
        other.shape.idSpace === shape.idSpace && !shape.pages &&
        (other.origin === origin || !isOld(other) || !isOld(thing))
      );
      if (isRepeated) throw new Fault("an ID is repeated", element);
      seen.set(id, [...rivals, thing]);
    }
  }

  /** Whether a shared object is written in full in place of this reference to it, whose comment stays. */
  #fills(element: Element | undefined, mark: string): boolean {
    const thing = [...this.#written].find(([, { own }]) => own.element === element)?.[0];
    return !!thing?.shape.shared &&
      this.#ledger.origins.some(({ items }) =>
        [...items.values()].flat().some(({ source, value }) =>
          source && markerOf(source.element) === mark &&
          (value as Thing)?.origin === thing.origin &&
          markerOf(source.element.parent) === markerOf(element!.parent)
        )
      );
  }

  /** Each comment is with the element that has its marker, and each such element has its comment. */
  #comments(saved: readonly Element[]): void {
    const inside = new Set(
      this.input.filter((own) => own.comments.some(({ text }) => text === markerOf(own))).map(
        markerOf,
      ),
    );
    const ownersIn = (elements: readonly Element[]) =>
      elements.flatMap((parent) =>
        parent.comments.filter(({ text }) => MARK.test(text)).flatMap(({ text, above }) => {
          // Where a copy lies in its original, both have the marker, so the input says which it is.
          const near = inside.has(text) ? [parent, above] : [above, parent];
          const owner = near.find((own) => markerOf(own) === text);
          // With `track`, a full form may not displace a reference's marker.
          if (!owner && (this.track || !this.#fills(above, text))) {
            throw new Fault("a comment is not with its element", parent);
          }
          return owner ?? [];
        })
      );
    const [marks, owners] = [new Set(ownersIn(this.input).map(markerOf)), ownersIn(saved)];
    const served = new Set(owners);
    if (served.size < owners.length) throw new Fault("a comment is repeated");
    const bare = saved.find((element) => marks.has(markerOf(element)) && !served.has(element));
    if (bare) throw new Fault("an element lost its comment", bare);
  }
}

/** Gives the first fault of a saved text, if it has any. */
export function faultOf(
  saved: string,
  ledger: Ledger,
  input: readonly Element[],
  track: boolean,
): Fault | undefined {
  let elements;
  try {
    elements = elementsOf(saved);
  } catch {
    return new Fault("the text is not well-formed");
  }
  try {
    new Judge(ledger, input, track).judge(elements);
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}
