import { isNilAttribute } from "../../features/nil/nil.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Slot } from "../../plan/slot.ts";
import type { XmlError } from "../../syntax/error.ts";
import type { Binding } from "../../syntax/namespace.ts";
import type { Tag } from "../../syntax/print/tag.ts";
import { BINDINGS, type Entries, FAULT, VERBATIM } from "./entries.ts";

/** A value that could not be written. It is an error only if it was not there at load. */
export interface Fault {
  /** There is none where a default or an empty `list()` stands in for a missing value. */
  readonly error: XmlError | undefined;
  readonly slot: Slot | undefined;
  readonly value: unknown;
}

export interface RecordedAttribute {
  readonly tag: Tag;
  readonly value: string;
}

/** One element's entries, sorted out. */
export class RecordedElement {
  tag!: Tag;
  object: object | undefined = undefined;
  plan: Plan | undefined = undefined;
  bindings: readonly Binding[] = [];
  isVerbatim = false;
  hasText = false;
  attributes: RecordedAttribute[] = [];
  children: readonly number[] = [];
  readonly faults: Fault[] = [];

  /** For -1, it has nothing in it. */
  constructor(entries: Entries, element: number) {
    if (element < 0) return;
    this.tag = entries.tag(element);
    this.children = entries.children(element);
    this.object = entries.object(element);
    this.plan = this.object && entries.plan(element);
    for (let at = element + 1, end = entries.next(element); at < end; at = entries.next(at)) {
      const [head, value] = [entries.head(at), entries.value(at)];
      if (typeof head !== "number") {
        if (head.isAttribute) this.attributes.push({ tag: head, value: value as string });
      } else if (entries.isText(at)) this.hasText = true;
      else if (head === BINDINGS) this.bindings = JSON.parse(value as string);
      else if (head === VERBATIM) this.isVerbatim = true;
      else if (head === FAULT) this.faults.push(value as Fault);
    }
  }

  /** For the element of a value, what `rest()` has kept on it. */
  kept(recording: Entries, slot: Slot): Pick<RecordedElement, "attributes" | "children"> {
    return {
      attributes: this.attributes.filter(({ tag, value }) =>
        tag !== slot.carrier && tag !== slot.keyAttribute && !isNilAttribute(tag, value)
      ),
      children: this.children.filter((child) => slot.carrier || !recording.isText(child)),
    };
  }
}

export function isSameFault(a: Fault, b: Fault): boolean {
  // A copy of the graph has a copy of the value.
  const isAlike = typeof a.value === "object" && typeof b.value === "object" &&
    a.error?.issues[0].message === b.error?.issues[0].message;
  return a.slot === b.slot && (Object.is(a.value, b.value) || isAlike);
}
