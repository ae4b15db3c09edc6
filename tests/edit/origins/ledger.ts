// The oracle's own record of a graph: what it holds, and which element each part of it came from.

import type { Element } from "./elements.ts";
import { type Layout, layoutOf, leafOf, type Part } from "./layout.ts";
import { type Data, entriesOf, idSlotOf, type Shape, type Slot } from "./shape.ts";

/** One item of a list, or the value of any other slot. An object in it is a `Thing`. */
export interface Item {
  readonly value: unknown;
  readonly key?: string;
  /** The element that it was read from, unless that is the element of an object. */
  readonly source?: Part;
  /** What the graph holds for a link. That may be an object which a copy has since replaced. */
  live?: unknown;
}

/** An object as it was loaded. */
export interface Origin {
  readonly thing: Thing;
  readonly live: Data;
  readonly layout: Layout;
  readonly items: ReadonlyMap<Slot, readonly Item[]>;
}

/** One object, through all the copies that replace it. */
export class Thing {
  readonly items = new Map<Slot, readonly Item[]>();
  /** The element that it stands for. A new object has none. */
  origin?: Origin;
  /** Whether it is a new object that stands for an element only by having its ID. */
  isHeir = false;

  constructor(readonly shape: Shape, public live: Data) {}

  get id(): unknown {
    return this.items.get(idSlotOf(this.shape)!)?.[0]?.value;
  }
}

export interface Place {
  readonly holder: Thing;
  readonly slot: Slot;
  readonly item: Item;
}

export type ShapeOf = (live: Data, element: Element, slot?: Slot) => Shape;

export function thingsIn({ value }: Item): Thing[] {
  return [value].flat().filter((one) => one instanceof Thing);
}

/** What a property holds for each of these items. Mixed text may have been joined meanwhile. */
export function livesOf(object: Data, slot: Slot, items: readonly Item[]): unknown[] {
  const entries = entriesOf(object, slot);
  if (slot.kind === "record") return items.map(({ key }) => new Map(entries).get(key));
  const values = entries.map(([, value]) => value);
  if (slot.kind !== "mixed") return values;
  const objects = values.filter((value) => typeof value !== "string");
  return items.map(({ value }) => typeof value === "string" ? value : objects.shift());
}

export class Ledger {
  readonly root: Thing;
  readonly origins: Origin[] = [];
  /** The things that are contained now, in the order of the slots, each with its places. */
  places = new Map<Thing, Place[]>();
  /** The places of the links in those. */
  links: Place[] = [];
  /** All that a link has led to at some time. */
  readonly targets = new Set<Thing>();

  constructor(root: Data, element: Element, shapeOf: ShapeOf) {
    const things = new Map<unknown, Thing>();
    const pending: (() => void)[] = [];
    const read = (live: Data, element: Element, place?: Slot): Thing => {
      const thing = new Thing(shapeOf(live, element, place), live);
      const layout = layoutOf(element, thing.shape, place);
      const items = new Map<Slot, Item[]>();
      things.set(live, thing);
      this.origins.push(thing.origin = { thing, live, layout, items });
      for (const slot of thing.shape.slots) {
        const sites = [...layout.sites.get(slot)!];
        const makers = entriesOf(live, slot).map(([key, value]): () => Item => {
          if (slot.kind === "mixed" && typeof value === "string") return () => ({ value });
          const own = (key === undefined ? sites.shift() : sites.find((site) => site.key === key))
            ?.element;
          const isFull = slot.holds === "object" && value !== null &&
            !slot.shapes.some(({ shared }) => shared && own!.attributes.has(shared.ref));
          if (isFull) read(value as Data, own!, slot);
          return () => {
            const find = (one: unknown) => things.get(one) ?? one;
            const found = slot.link?.isList && value ? (value as unknown[]).map(find) : find(value);
            const source = own && !isFull
              ? leafOf(own, slot, things.get(value)?.shape.shared)
              : undefined;
            return { value: found, key, source, live: value };
          };
        });
        pending.push(() => {
          items.set(slot, makers.map((make) => make()));
          thing.items.set(slot, items.get(slot)!);
        });
      }
      return thing;
    };
    this.root = read(root, element);
    for (const finish of pending) finish();
    this.survey();
  }

  get things(): Thing[] {
    return [...this.places.keys()];
  }

  /** Finds the places anew, after items have changed. */
  survey(): void {
    [this.places, this.links] = [new Map([[this.root, []]]), []];
    const visit = (holder: Thing) => {
      for (const slot of holder.shape.slots) {
        if (slot.holds !== "link" && slot.holds !== "object") continue;
        for (const item of holder.items.get(slot)!) {
          if (slot.holds === "link") {
            this.links.push({ holder, slot, item });
            for (const target of thingsIn(item)) this.targets.add(target);
          } else if (item.value instanceof Thing) {
            const known = this.places.get(item.value);
            if (known) known.push({ holder, slot, item });
            else {
              this.places.set(item.value, [{ holder, slot, item }]);
              visit(item.value);
            }
          }
        }
      }
    };
    visit(this.root);
  }

  /** Takes up the objects of a graph that has the recorded structure, such as a clone. */
  rebind(root: Data): void {
    this.root.live = root;
    for (const holder of this.places.keys()) {
      for (const [slot, items] of holder.items) {
        if (slot.holds !== "link" && slot.holds !== "object" || items.length === 0) continue;
        const lives = livesOf(holder.live, slot, items);
        items.forEach((item, i) => {
          item.live = lives[i];
          const isFirst = item.value !== this.root &&
            this.places.get(item.value as Thing)?.[0].item === item;
          if (isFirst) (item.value as Thing).live = lives[i] as Data;
        });
      }
    }
  }

  /** The place where it is written in full, unless the file has another order. */
  homeOf(thing: Thing): Place | undefined {
    return thing === this.root ? undefined : this.places.get(thing)?.[0];
  }

  /** The thing and those around it, the nearest first. */
  lineOf(thing: Thing): Thing[] {
    const home = this.homeOf(thing);
    return [thing, ...home ? this.lineOf(home.holder) : []];
  }

  /** The thing within which the IDs of a shape hold, from this one outwards. */
  pageFor({ pages }: Shape, from: Thing | undefined): Thing | undefined {
    return pages && from && this.lineOf(from).find(({ shape }) => pages.includes(shape));
  }

  pageOf(thing: Thing): Thing | undefined {
    return this.pageFor(thing.shape, this.homeOf(thing)?.holder);
  }

  /**
   * What a link may lead to: its target if the very object is contained, and else any contained
   * thing with the target's origin. The contract does not choose among several.
   */
  standInsFor(target: Thing, { live }: Item): Thing[] {
    const isContained = this.places.has(target);
    if (isContained && (!target.origin || [live].flat().includes(target.live))) return [target];
    return this.things.filter(({ origin }) => origin && origin === target.origin);
  }

  /** An expression for a contained thing. */
  pathOf(thing: Thing): string {
    const home = this.homeOf(thing);
    if (!home) return thing === this.root ? "value" : "(not contained)";
    const { holder, slot, item } = home;
    const index = item.key ?? holder.items.get(slot)!.indexOf(item);
    const step = slot.kind === "element" ? "" : `[${JSON.stringify(index)}]`;
    return `${this.pathOf(holder)}.${slot.key}${step}`;
  }
}
