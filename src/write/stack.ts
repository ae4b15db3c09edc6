import type { Plan } from "../plan/plan.ts";
import type { Slot } from "../plan/slot.ts";
import type { Emitter } from "../syntax/print/emitter.ts";
import { XmlError } from "../syntax/error.ts";
import type { RestWriter } from "../session/feature.ts";
import { WriteFrame } from "../session/write_frame.ts";

/** The open frames of a walk. It refuses an object inside itself. */
export class Stack {
  height = 0;
  top!: WriteFrame;
  readonly #frames: WriteFrame[] = [];
  readonly #emitter: Emitter;

  constructor(emitter: Emitter) {
    this.#emitter = emitter;
  }

  pushObject(object: object, plan: Plan, rest: RestWriter | undefined): WriteFrame {
    const { height } = this;
    const frame = this.#push(object, plan, plan.content.steps, rest);
    frame.id = frame.text = frame.opened = undefined;
    // Brent's method: a cycle soon repeats the frame at the last power of two.
    if (height > 0 && this.#frames[(1 << 31 - Math.clz32(height)) - 1].object === object) {
      const cycle = this.findCycle();
      if (cycle) throw cycle;
    }
    return frame;
  }

  pushWrapper(wrapper: Slot, rest: RestWriter | undefined): void {
    const { object, plan, id, opened } = this.top;
    const frame = this.#push(object, plan, wrapper.content!.steps, rest);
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
      // A shared object is only referred to the next time, so no way through one goes on for ever.
      if (plan.shared) open.clear();
      const objects = open.get(steps) ?? new Set();
      if (objects.has(object)) {
        const path = this.#emitter.paths.path(this.#emitter.nodes[depth]);
        const message =
          `Cannot write the ${plan.name} inside itself: use ref() or parent() for a link that leads back`;
        return new XmlError([{ code: "cycle", message, path }]);
      }
      open.set(steps, objects.add(object));
    }
  }

  #push(
    object: object,
    plan: Plan,
    steps: readonly Slot[],
    rest: RestWriter | undefined,
  ): WriteFrame {
    const outer = this.height > 0 ? this.top : undefined;
    const frame = this.top = this.#frames[this.height++] ??= new WriteFrame();
    frame.outer = outer;
    frame.nearest = undefined;
    frame.object = object;
    frame.plan = plan;
    frame.steps = steps;
    frame.depth = this.#emitter.depth;
    frame.step = 0;
    frame.rest = rest;
    return frame;
  }
}
