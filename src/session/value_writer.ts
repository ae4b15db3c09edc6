import type {
  IdAssigner,
  LinkObserver,
  OtherFile as OtherFileById,
  ReferenceContext,
} from "../identity/id_assigner.ts";
import type { IdOptions } from "../identity/options.ts";
import { ownIdOfTarget, planOfTarget } from "../identity/target.ts";
import type { ModelRef } from "../model/types.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { prepareTarget } from "../plan/prepare.ts";
import { stepTo } from "../plan/require_plan.ts";
import type { Slot } from "../plan/slot.ts";
import { describe } from "../syntax/display.ts";
import { isStackOverflow, reasonOf, XmlError } from "../syntax/error.ts";
import type { QName } from "../syntax/namespace.ts";
import type { Emitter } from "../syntax/print/emitter.ts";
import type { Tag } from "../syntax/print/tag.ts";
import type { WriteObserver, WriteSession } from "./write_session.ts";

/** Lets a feature walk the graph once more, as references by path must before they can be written. */
export interface Surveyor {
  /** What the walks have found, under keys of the features' own. */
  readonly results: Map<unknown, unknown>;
  /** Walks the whole graph in the session that `open` makes, and drops the text. */
  walk(open: (emitter: Emitter, defers?: WriteObserver["defers"]) => WriteSession): void;
}

/** Another of the files of `loadAll`. A path into it needs its surveyor. */
export interface OtherFile extends OtherFileById {
  readonly surveyor?: Surveyor;
}

/** What the codec of a reference brings, in its `link`, for `outside: "omit"`. */
interface Omitting {
  omit(values: ValueWriter, slot: Slot, value: unknown): unknown;
}

/** Turns values into text, and notes the references among them. */
export class ValueWriter implements ReferenceContext {
  readonly emitter: Emitter;
  outside: IdOptions["outside"] = undefined;
  surveyor: Surveyor | undefined = undefined;
  links: LinkObserver | undefined = undefined;
  elsewhere: ((object: object, target: PlanSet) => OtherFile | undefined) | undefined = undefined;
  /** The attribute that is being written. */
  attribute: Tag | undefined = undefined;
  readonly ids: IdAssigner;

  constructor(emitter: Emitter, ids: IdAssigner) {
    this.emitter = emitter;
    this.ids = ids;
  }

  /** The text for an attribute of the element at hand, or for its content. */
  write(slot: Slot, value: unknown, attribute: Tag | undefined): string {
    this.attribute = attribute;
    try {
      return slot.codec!.write(value, this);
    } catch (cause) {
      if (cause instanceof XmlError && slot.isLinked || isStackOverflow(cause)) throw cause;
      const message = `Cannot write ${describe(value)}: ${reasonOf(cause)}`;
      this.emitter.fail("invalid-value", message, stepTo(attribute), { cause });
    }
  }

  /** The value of a slot that holds references, less those that are to be left out. */
  present(slot: Slot, value: unknown): unknown {
    if (this.outside !== "omit") return value;
    const { parts } = slot.codec!;
    return ((parts.inner?.parts ?? parts).link as unknown as Omitting).omit(this, slot, value);
  }

  qualifiedName(name: QName): string {
    return this.emitter.qualifiedName(name);
  }

  reference(model: ModelRef<unknown>, value: unknown): string {
    return this.refer(prepareTarget(model), value, this.attribute);
  }

  refer(target: PlanSet, value: unknown, attribute: Tag | undefined): string {
    const object = value as object;
    const plan = planOfTarget(target, object, this.emitter, attribute);
    const own = ownIdOfTarget(target, object, plan, this.emitter);
    return this.ids.refer(object, plan, target, own, attribute?.localName);
  }
}
