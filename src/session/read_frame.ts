import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import type { Content, Slot } from "../plan/slot.ts";
import type { QName } from "../syntax/namespace.ts";
import type { RestReader } from "./feature.ts";

/** The value of a slot for which nothing has been read. */
export const MISSING: unique symbol = Symbol();

/** Stands for a value or an item that could not be read, and has been reported. */
export const GAP: unique symbol = Symbol();

/** Unlike `===` alone on values of every type, this needs no call. */
export function isMissing(value: unknown): boolean {
  return typeof value === "symbol" && value === MISSING;
}

/** An open element that holds an object, or a wrapper inside one. Frames are used again. */
export class ReadFrame {
  plan!: Plan;
  content!: Content;
  /** The frame of the object: this one, unless it is a wrapper's. */
  owner: ReadFrame = this;
  /** The enclosing object's frame. */
  outer: ReadFrame | undefined = undefined;
  /** The slot that the object goes to, or the wrapper itself. */
  slot: Slot | undefined = undefined;
  /** The object, or the values that `create` will be given. */
  object!: object;
  /** The object's index in the registry. */
  index = 0;
  /** What has been read, by slot. */
  readonly values: unknown[] = [];
  /** The element's own text so far, or `undefined` if it has had none, not even empty CDATA. */
  text: string | undefined = undefined;
  rest: RestReader | undefined = undefined;
  /** The nearest frame further out of each set of models, where finding it took long. */
  nearest: Map<PlanSet, ReadFrame | undefined> | undefined = undefined;
  /** A few names that no field took, for hints. */
  unknownNames: QName[] | undefined = undefined;
  /** Whether a slot holds a link in place of a shared object. */
  hasSharedLinks = false;
  /** The ID in the attribute of a shared model. */
  sharedId: string | undefined = undefined;
  /** The key of the item that is being read, if its field has keys. */
  key: string | undefined = undefined;
  /** How many issues there were when the element began. */
  issuesBefore = 0;

  /** Readies the frame for an object of its plan. */
  open(object: object, index: number, outer: ReadFrame | undefined, issuesBefore: number): void {
    const { plan, values } = this;
    this.owner = this;
    this.outer = outer;
    this.object = object;
    this.index = index;
    this.content = plan.content;
    this.text =
      this.rest =
      this.nearest =
      this.unknownNames =
      this.sharedId =
        undefined;
    this.hasSharedLinks = false;
    this.issuesBefore = issuesBefore;
    for (let i = 0; i < plan.slots.length; i++) values[i] = MISSING;
  }

  /** Puts a value in its slot. An item that is `MISSING` keeps its place in a list as a gap. */
  store(slot: Slot, value: unknown): void {
    const { values } = this;
    const known = values[slot.index];
    if (!slot.isList) return void (values[slot.index] = value);
    if (isMissing(value)) value = GAP;
    else if (slot.isKeyed && value !== GAP) value = [this.key, value];
    if (isMissing(known)) values[slot.index] = [value];
    else (known as unknown[]).push(value);
  }
}
