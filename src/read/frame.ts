import type { Plan } from "../model/plan.ts";
import type { Content, Slot } from "../model/slot.ts";
import type { QName } from "../syntax/namespace.ts";
import type { Keeper } from "./keeper.ts";

/** The value of a slot for which nothing has been read. */
export const MISSING: unique symbol = Symbol();

/** An open element that holds an object, or a wrapper inside one. Frames are used again. */
export class Frame {
  plan!: Plan;
  content!: Content;
  /** The frame of the object: this one, unless it is a wrapper's. */
  owner: Frame = this;
  /** The enclosing object's frame. */
  outer: Frame | undefined = undefined;
  /** The slot that the object goes to, or the wrapper itself. */
  slot: Slot | undefined = undefined;
  /** The object, or the values that `create` will be given. */
  object!: object;
  /** The object's index in the registry. */
  index = 0;
  /** What has been read, by slot. */
  readonly values: unknown[] = [];
  /** The enclosing frame that each parent field found. */
  readonly parents: (Frame | undefined)[] = [];
  text = "";
  keeper: Keeper | undefined = undefined;
  /** A few names that no field took, for hints. */
  strays: QName[] | undefined = undefined;
  /** Whether a slot holds a link in place of a shared object. */
  hasSharedLinks = false;
  /** The ID in the attribute of a shared model. */
  sharedId: string | undefined = undefined;
  /** How many issues there were when the element began. */
  issuesBefore = 0;

  /** Readies the frame for an object of its plan. */
  open(object: object, index: number, outer: Frame | undefined, issuesBefore: number): void {
    const { plan, values } = this;
    this.owner = this;
    this.outer = outer;
    this.object = object;
    this.index = index;
    this.content = plan.content;
    this.text = "";
    this.strays = this.sharedId = undefined;
    this.hasSharedLinks = false;
    this.issuesBefore = issuesBefore;
    for (let i = 0; i < plan.slots.length; i++) values[i] = MISSING;
    for (let i = 0; i < plan.parents.length; i++) this.parents[i] = this.#findParent(i);
  }

  /** Puts a value in its slot. */
  store(slot: Slot, value: unknown): void {
    const { values } = this;
    const known = values[slot.index];
    if (!slot.isList) values[slot.index] = value;
    else if (known === MISSING) values[slot.index] = [value];
    else (known as unknown[]).push(value);
  }

  /** The nearest enclosing frame for a parent field. One of the same model has the answer already. */
  #findParent(position: number): Frame | undefined {
    const choice = this.plan.parents[position].choice!;
    for (let frame = this.outer; frame !== undefined; frame = frame.outer) {
      if (choice.includes(frame.plan)) return frame;
      if (frame.plan === this.plan) return frame.parents[position];
    }
  }
}
