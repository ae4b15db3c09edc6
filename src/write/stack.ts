import type { Plan } from "../model/plan.ts";
import type { Slot } from "../model/slot.ts";
import type { Emitter } from "../syntax/emitter.ts";
import { XmlError } from "../syntax/error.ts";
import type { Kept } from "./kept.ts";
import { LazyList } from "./lists.ts";

/** An open element that holds an object, or a wrapper inside one. Frames are used again. */
export class Frame {
  object!: object;
  plan!: Plan;
  steps!: readonly Slot[];
  /** The element's depth. */
  depth = 0;
  /** The next of `steps`. */
  step = 0;
  /** The list of the step before it, while that is being written. */
  items: unknown[] | LazyList | undefined = undefined;
  /** How many of them have been written. */
  count = 0;
  id: string | undefined = undefined;
  text: string | undefined = undefined;
  kept: Kept | undefined = undefined;
  /** Lazy lists that were opened early, to see whether their wrapper is needed. */
  opened: Map<Slot, unknown> | undefined = undefined;
}

/** The open frames of a walk. It refuses an object inside itself. */
export class Stack {
  height = 0;
  top!: Frame;
  readonly #frames: Frame[] = [];
  readonly #emitter: Emitter;

  constructor(emitter: Emitter) {
    this.#emitter = emitter;
  }

  pushObject(object: object, plan: Plan, kept: Kept | undefined): Frame {
    const { height } = this;
    const frame = this.#push(object, plan, plan.content.steps, kept);
    frame.id = frame.text = frame.opened = undefined;
    // Brent's method: a cycle soon repeats the frame at the last power of two.
    if (height > 0 && this.#frames[(1 << 31 - Math.clz32(height)) - 1].object === object) {
      const cycle = this.findCycle();
      if (cycle) throw cycle;
    }
    return frame;
  }

  pushWrapper(wrapper: Slot, kept: Kept | undefined): void {
    const { object, plan, id, opened } = this.top;
    const frame = this.#push(object, plan, wrapper.content!.steps, kept);
    frame.id = id;
    frame.opened = opened;
  }

  pop(): void {
    if (--this.height > 0) this.top = this.#frames[this.height - 1];
  }

  /** The error for the first object that is open twice with one model, if there is one. */
  findCycle(): XmlError | undefined {
    const open = new Map<unknown, Set<object>>();
    for (const { object, plan, steps, depth } of this.#frames.slice(0, this.height)) {
      const objects = open.get(steps) ?? new Set();
      if (objects.has(object)) {
        const path = this.#emitter.trail.path(this.#emitter.nodes[depth]);
        const message =
          `Cannot write the ${plan.name} inside itself: use ref() or parent() for a link that leads back`;
        return new XmlError([{ code: "cycle", message, path }]);
      }
      open.set(steps, objects.add(object));
    }
  }

  closeLists(): void {
    for (const { items, opened } of this.#frames.slice(0, this.height)) {
      for (const list of [items, ...opened?.values() ?? []]) {
        if (list instanceof LazyList) list.close();
      }
    }
  }

  #push(object: object, plan: Plan, steps: readonly Slot[], kept: Kept | undefined): Frame {
    const frame = this.top = this.#frames[this.height++] ??= new Frame();
    frame.object = object;
    frame.plan = plan;
    frame.steps = steps;
    frame.depth = this.#emitter.depth;
    frame.step = 0;
    frame.kept = kept;
    return frame;
  }
}
