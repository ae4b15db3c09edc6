import { HookReader, type NestedReading } from "../features/hooks/read.ts";
import { nilAttribute } from "../features/nil/nil.ts";
import { defineShared, refuseSharedValue, sharedLink } from "../features/shared/read.ts";
import { memberNamed, planToRead } from "../features/subtypes/read.ts";
import { Link } from "../identity/registry.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { LEAF, OWN_TEXT, type Slot, WRAPPER } from "../plan/slot.ts";
import { featureOf, keyedFeatureOf, restFeatureOf } from "../session/feature.ts";
import { GAP, MISSING, ReadFrame } from "../session/read_frame.ts";
import { ReadSession } from "../session/read_session.ts";
import { quote } from "../syntax/display.ts";
import { siteOf } from "../syntax/parse/issues.ts";
import { CDATA, END, START, TEXT, type Tokenizer } from "../syntax/parse/tokenizer.ts";
import { Assembler } from "./assembler.ts";
import { keyIndex, LeafReader } from "./leaves.ts";
import type { DeserializeOptions } from "./options.ts";
import { UnknownContent } from "./unknown_content.ts";

/**
 * The one binder, for documents and records: it goes from tokens to objects with a stack of its
 * own. When a stream's tokenizer throws `STARVED`, `run` can be called again once there is more.
 * So `requireWhole` must come before anything that is done about an element.
 */
export class Binder implements NestedReading {
  readonly session: ReadSession;
  /** The number of open frames. */
  height = 0;
  readonly #tokens: Tokenizer;
  readonly #unknown: UnknownContent;
  readonly #leaves: LeafReader;
  readonly #assembler: Assembler;
  #hooks: HookReader | undefined = undefined;
  readonly #frames: ReadFrame[] = [];
  /** The depth of the element that is being skipped, or 0. */
  #skipping = 0;
  /** The last object finished that goes to no slot. */
  #result: unknown = undefined;

  readonly #readsRecords: boolean;

  /** With `readsRecords`, `recover` may leave out what `begin` starts on. */
  constructor(tokens: Tokenizer, root: PlanSet, options: DeserializeOptions, readsRecords = false) {
    this.#readsRecords = readsRecords;
    const session = this.session = new ReadSession(tokens, root, options);
    // V8 puts a function that is assigned straight to a property in old space. That kept every
    // session alive until a full collection, and small documents took half as long again.
    const openFrame = (): ReadFrame | undefined => this.#frames[this.height - 1]?.owner;
    session.registry.openFrame = openFrame;
    this.#tokens = tokens;
    this.#unknown = new UnknownContent(tokens, session.issues, options.unknown);
    this.#leaves = new LeafReader(session, this.#unknown);
    this.#assembler = new Assembler(session);
  }

  /** Starts on the element at hand, which has the name of one of the root's members. */
  begin(member: Plan): void {
    this.#runHook(this.#startObject(this.session.root, member, undefined));
  }

  /** Reads until only `base` frames are open. */
  run(base: number): void {
    const tokens = this.#tokens;
    while (this.height > base || this.#skipping > 0) {
      if (this.#skipping > 0) this.#skip();
      else {
        const frame = this.#frames[this.height - 1];
        const takesSpace = frame.plan.text !== undefined || frame.rest !== undefined;
        const kind = takesSpace ? tokens.next() : tokens.nextButSpace();
        if (kind === START) this.#startChild(frame);
        else if (kind === END) this.#end(frame);
        else this.#other(frame, kind);
      }
    }
  }

  /** Runs the link pass, and gives the object begun last. */
  finish(): unknown {
    const { linker } = this.session;
    let result = this.#result;
    if (result instanceof Link) {
      linker.deferCall(result, (found) => result = found);
      result = undefined;
    }
    linker.run();
    return result;
  }

  /** One model is read under any name, since the hook chose it. */
  beginNested(planSet: PlanSet): ReadFrame | undefined {
    return this.#startObject(planSet, memberNamed(planSet, this.#tokens), undefined);
  }

  finishNested(hooked: ReadFrame | undefined, base: number): unknown {
    if (hooked !== undefined) this.#end(hooked);
    else this.run(base);
    const result = this.#result;
    if (result === undefined) this.session.issues.throwIfAny();
    return result instanceof Link ? this.session.linker.followNow(result) : result;
  }

  #skip(): void {
    const tokens = this.#tokens;
    tokens.skipTo(this.#skipping);
    tokens.paths.cutAfter(tokens.node);
    this.#skipping = 0;
  }

  #startChild(frame: ReadFrame): void {
    const { name, uri } = this.#tokens.element;
    const entry = frame.content.children.find(name, uri) ?? frame.content.anyNameIn(uri);
    if (entry === undefined || frame.rest?.keeps?.(entry.slot)) return this.#unnamedChild(frame);
    const { slot } = entry;
    if (slot.isKeyed) {
      const key = frame.owner.key = keyedFeatureOf(slot).readKey(this.session, frame.owner, slot);
      if (key === undefined) return this.#skipChild(slot, GAP);
    }
    if (!slot.isList && frame.owner.values[slot.index] !== MISSING) this.#repeatedChild(slot);
    else if (slot.kind === LEAF) this.#leaves.read(frame, slot);
    else if (slot.kind === WRAPPER) this.#startWrapper(frame, slot);
    else this.#runHook(this.#startObject(slot.planSet!, entry.plan, slot));
  }

  #repeatedChild(slot: Slot): void {
    const tokens = this.#tokens;
    const name = quote(tokens.element.name.raw);
    const { issues } = this.session;
    const reason = slot.kind === WRAPPER
      ? "a wrapper stands once; give it a model of its own, and list that with elements()"
      : "its field holds one";
    // To go on would drop all that the second wrapper holds.
    if (slot.kind === WRAPPER) issues.suggestsRecover = false;
    issues.add(
      "repeated-element",
      `Cannot read the element ${name} again: ${reason}`,
      siteOf(tokens),
    );
    this.#skipChild(slot, GAP);
  }

  /** Passes over a field's element, of which no more is needed than what it gives. */
  #skipChild(slot: Slot | undefined, value: unknown): void {
    this.session.observer?.value(slot, value);
    this.#skipping = this.#tokens.depth;
  }

  #unnamedChild(frame: ReadFrame): void {
    const tokens = this.#tokens;
    const { rest, plan: { text } } = frame;
    if (rest !== undefined || text?.feature && !text.planSet) tokens.requireWhole?.(tokens);
    if (this.#offer(frame) || this.#unknown.element(frame, rest, frame.content.children)) return;
    this.#skipping = tokens.depth;
  }

  /** Takes text, a comment or an instruction. */
  #other(frame: ReadFrame, kind: number): void {
    const slot = frame.plan.text;
    if (slot?.kind === OWN_TEXT && frame.owner === frame && (kind === TEXT || kind === CDATA)) {
      const text = this.#tokens.text();
      frame.text = (frame.text ?? "") + text;
      frame.rest?.pass(slot, text.length);
    } else if (!this.#offer(frame)) this.#unknown.other(frame.rest);
  }

  /** Offers the token at hand to a field such as `mixed`, which takes content without naming it. */
  #offer(frame: ReadFrame): boolean {
    const slot = frame.plan.text;
    return slot?.feature !== undefined && frame.owner === frame &&
      featureOf(slot)!.take!(this.session, frame, slot);
  }

  #push(plan: Plan, slot: Slot | undefined): ReadFrame {
    const frame = this.#frames[this.height++] ??= new ReadFrame();
    frame.plan = plan;
    frame.slot = slot;
    return frame;
  }

  /** A nil wrapper, as .NET writes for a null list, counts as missing. */
  #startWrapper(outer: ReadFrame, slot: Slot): void {
    const { attributes } = this.#tokens;
    if (outer.plan.shared !== undefined) refuseSharedValue(this.session, outer);
    this.session.observer?.value(slot, true);
    outer.rest?.pass(slot);
    outer.owner.values[slot.index] = nilAttribute(this.#tokens) < 0;
    const frame = this.#push(outer.plan, slot);
    frame.owner = outer.owner;
    frame.content = slot.content!;
    frame.rest = outer.rest?.inside(slot);
    for (let i = attributes.start; i < attributes.end; i++) {
      this.#unknown.attribute(i, frame, frame.rest);
    }
  }

  /**
   * `named` is the model that the element's name picked, if its field has no name. Gives the frame
   * if a hook is to read the element.
   */
  #startObject(
    planSet: PlanSet,
    named: Plan | undefined,
    slot: Slot | undefined,
  ): ReadFrame | undefined {
    const { session } = this;
    const tokens = this.#tokens;
    const outer: ReadFrame | undefined = this.height > 0
      ? this.#frames[this.height - 1]
      : undefined;
    // DataContractSerializer marks a reference as nil too, so the reference is looked for first.
    const { start, end } = tokens.attributes;
    const link = end > start ? sharedLink(session, planSet, named) : undefined;
    if (link === undefined && slot !== undefined && this.#isNull(outer!, slot, named)) {
      return void this.#leaves.read(outer!, slot);
    }
    const isNeeded = slot === undefined && (outer !== undefined || !this.#readsRecords);
    const picked = link ? undefined : planToRead(session, planSet, named, slot, isNeeded);
    const plan = picked?.plan;
    if (plan?.isHooked) tokens.requireWhole?.(tokens);
    if (slot !== undefined) outer!.rest?.pass(slot);
    const object = plan && this.#assembler.instantiate(plan);
    if (plan === undefined || object === undefined) {
      if (link && outer) outer.owner.hasSharedLinks = true;
      this.#deliver(slot, link ?? (slot && session.values.gap()));
      return void this.#skipChild(slot, link ?? GAP);
    }

    const frame = this.#push(plan, slot);
    frame.open(object, session.registry.add(object, plan), outer?.owner, session.issues.count);
    const sharedId = plan.shared === undefined ? -1 : defineShared(session, frame);
    if (plan.isHooked) {
      this.#assembler.setParents(frame);
      return frame;
    }
    if (plan.rest !== undefined) frame.rest = restFeatureOf(plan.rest).reader(session, frame);
    this.#readAttributes(frame, picked!.typed, sharedId);
  }

  /** A nil element is read as an object only if its field cannot be null, and `xsi:nil` is not lost. */
  #isNull(outer: ReadFrame, slot: Slot, named: Plan | undefined): boolean {
    if (nilAttribute(this.#tokens) < 0) return false;
    const plans = named ? [named] : slot.planSet!.members;
    return slot.isNullable || !plans.every((plan) => plan.rest || plan.isHooked && outer.rest);
  }

  /** `typed` and `sharedId` are the attributes that have been used already, or -1. */
  #readAttributes(frame: ReadFrame, typed: number, sharedId: number): void {
    const { names, uris, values, start, end } = this.#tokens.attributes;
    const { attributeTable } = frame.plan;
    const reader = this.session.values;
    const key = keyIndex(frame.slot, this.#tokens);
    for (let i = start; i < end; i++) {
      const slot = attributeTable.find(names[i], uris[i])?.slot;
      if (slot !== undefined) {
        frame.values[slot.index] = reader.read(slot, values[i], frame.index, i);
      } else if (i !== typed && i !== sharedId && i !== key) {
        this.#unknown.attribute(i, frame, frame.rest, attributeTable);
      }
    }
  }

  #end(frame: ReadFrame): void {
    if (frame.owner !== frame) {
      this.height--;
      return void frame.rest?.finish();
    }
    const object = this.#assembler.finish(frame);
    this.session.observer?.object(object);
    this.height--;
    this.#deliver(frame.slot, object);
  }

  #deliver(slot: Slot | undefined, value: unknown): void {
    if (slot === undefined) this.#result = value;
    else this.#frames[this.height - 1].owner.store(slot, value);
  }

  #runHook(frame: ReadFrame | undefined): void {
    if (frame === undefined) return;
    (this.#hooks ??= new HookReader(this.session, this)).run(frame);
    this.#end(frame);
  }
}
