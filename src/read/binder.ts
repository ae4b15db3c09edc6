import type { Choice } from "../model/choice.ts";
import type { Plan } from "../model/plan.ts";
import { prepareTarget } from "../model/prepare.ts";
import { LEAF, MIXED, type Slot, WRAPPER } from "../model/slot.ts";
import { trim } from "../syntax/characters.ts";
import { quote, withArticle } from "../syntax/display.ts";
import { isStackOverflow, reasonOf } from "../syntax/error.ts";
import { requireWholeElement } from "../syntax/lookahead.ts";
import { CDATA, END, START, TEXT, type Tokenizer } from "../syntax/tokenizer.ts";
import { readDetachedElement } from "../tree/detach.ts";
import { Assembler } from "./assembly.ts";
import { Frame, MISSING } from "./frame.ts";
import { HookReader, type NestedReading } from "./hooks.ts";
import { Issues, siteOf } from "./issues.ts";
import { Keeper } from "./keeper.ts";
import { LeafReader, nilAttribute } from "./leaves.ts";
import { Linker } from "./linker.ts";
import type { DeserializeOptions } from "./options.ts";
import { memberNamed, pickPlan, refuseElement, sharedReference, typeAttribute } from "./picking.ts";
import { Link, Registry } from "./registry.ts";
import { Strays } from "./strays.ts";
import { ValueReader } from "./values.ts";

/**
 * The one binder, for documents and records: it goes from tokens to objects with a stack of its
 * own. When a stream's tokenizer throws `STARVED`, `run` can be called again once there is more.
 */
export class Binder implements NestedReading {
  readonly #tokens: Tokenizer;
  readonly #root: Choice;
  readonly #issues: Issues;
  readonly #registry: Registry;
  readonly #linker: Linker;
  readonly #values: ValueReader;
  readonly #strays: Strays;
  readonly #leaves: LeafReader;
  readonly #assembler: Assembler;
  #hooks: HookReader | undefined = undefined;
  readonly #frames: Frame[] = [];
  /** The number of open frames. */
  height = 0;
  /** The depth of the element that is being skipped, or 0. */
  #skipping = 0;
  /** The last object finished that goes to no slot. */
  #result: unknown = undefined;

  constructor(tokens: Tokenizer, root: Choice, options: DeserializeOptions) {
    const issues = this.#issues = new Issues(tokens, options.onIssue);
    const registry = this.#registry = new Registry(tokens, issues);
    const values = this.#values = new ValueReader(tokens, issues, registry);
    this.#tokens = tokens;
    this.#root = root;
    this.#linker = new Linker(registry, issues, options.resolve);
    this.#strays = new Strays(tokens, issues, options.unknown);
    this.#leaves = new LeafReader(tokens, issues, values, this.#strays);
    this.#assembler = new Assembler(tokens, issues, registry, this.#linker, values);
  }

  /** Starts on the element at hand, which has the name of one of the root's members. */
  begin(member: Plan): void {
    this.#runHook(this.#startObject(this.#root, member, undefined));
  }

  /** Reads until only `base` frames are open. */
  run(base: number): void {
    const tokens = this.#tokens;
    while (this.height > base || this.#skipping > 0) {
      if (this.#skipping > 0) this.#skip();
      else {
        const frame = this.#frames[this.height - 1];
        const kind = tokens.next();
        if (kind === START) this.#startChild(frame);
        else if (kind === END) this.#end(frame);
        else this.#other(frame, kind);
      }
    }
  }

  /** Runs the link pass, and gives the object begun last. */
  finish(): unknown {
    const result = this.#result;
    if (result instanceof Link) {
      let target: unknown;
      this.#linker.deferCall(result, (found) => target = found);
      this.#linker.run();
      return target;
    }
    this.#linker.run();
    return result;
  }

  #skip(): void {
    const tokens = this.#tokens;
    tokens.skipTo(this.#skipping);
    tokens.trail.cutAfter(tokens.node);
    this.#skipping = 0;
  }

  #startChild(frame: Frame): void {
    const tokens = this.#tokens;
    const { name, uri } = tokens.element;
    const entry = frame.content.children.find(name, uri);
    if (entry === undefined) return this.#unnamedChild(frame);
    const { slot } = entry;
    const { owner } = frame;
    if (!slot.isList && owner.values[slot.index] !== MISSING) {
      const message = `Cannot read the element ${quote(name.raw)} again: its field holds one`;
      this.#issues.add("repeated-element", message, siteOf(tokens));
      this.#skipping = tokens.depth;
      return;
    }
    const nil = nilAttribute(tokens);
    // DataContractSerializer can mark a reference as nil, and can share strings and lists.
    const isReference = tokens.attributes.end > tokens.attributes.start &&
      sharedReference(slot.choice ? entry.plan ?? slot.choice.members[0] : frame.plan, tokens) >= 0;
    if (isReference && slot.choice === undefined) {
      const message = `Cannot read the element ${
        quote(name.raw)
      } as a reference: only objects can be shared`;
      this.#issues.add("invalid-value", message, siteOf(tokens));
    }
    if (slot.kind === WRAPPER) return this.#startWrapper(frame, slot, nil);
    if (
      slot.kind === LEAF ||
      nil >= 0 && !isReference && (slot.isNullable || frame.keeper === undefined)
    ) {
      requireWholeElement(tokens);
      frame.keeper?.pass(slot);
      owner.store(slot, this.#leaves.read(frame, slot, nil));
    } else this.#runHook(this.#startObject(slot.choice!, entry.plan, slot));
  }

  #unnamedChild(frame: Frame): void {
    const tokens = this.#tokens;
    const { keeper, plan: { text } } = frame;
    if (text?.kind === MIXED && text.choice === undefined && frame.owner === frame) {
      requireWholeElement(tokens);
      keeper?.pass(text);
      return frame.store(text, readDetachedElement(tokens));
    }
    if (keeper !== undefined) requireWholeElement(tokens);
    if (!this.#strays.element(frame, keeper, frame.content.children)) this.#skipping = tokens.depth;
  }

  /** Takes text, a comment or an instruction. */
  #other(frame: Frame, kind: number): void {
    const slot = frame.plan.text;
    if (slot === undefined || frame.owner !== frame || kind !== TEXT && kind !== CDATA) {
      return this.#strays.other(frame.keeper);
    }
    const text = this.#tokens.text();
    const items = frame.values[slot.index] as unknown[] | typeof MISSING;
    if (slot.kind !== MIXED) {
      frame.text += text;
      frame.keeper?.pass(slot);
    } else if (
      items !== MISSING && typeof items.at(-1) === "string" && !frame.keeper?.isAfterKept
    ) {
      items[items.length - 1] += text;
    } else if (text !== "") {
      frame.keeper?.pass(slot);
      frame.store(slot, text);
    }
  }

  #push(plan: Plan, slot: Slot | undefined): Frame {
    const frame = this.#frames[this.height++] ??= new Frame();
    frame.plan = plan;
    frame.slot = slot;
    frame.keeper = plan.rest === undefined ? undefined : new Keeper();
    return frame;
  }

  /** A nil wrapper, as .NET writes for a null list, counts as missing. */
  #startWrapper(outer: Frame, slot: Slot, nil: number): void {
    const { attributes } = this.#tokens;
    outer.keeper?.pass(slot);
    outer.values[slot.index] = nil < 0;
    const frame = this.#push(outer.plan, slot);
    frame.owner = outer;
    frame.content = slot.content!;
    for (let i = attributes.start; i < attributes.end; i++) {
      this.#strays.attribute(i, frame, frame.keeper);
    }
  }

  /**
   * `named` is the model that the element's name picked, if its field has no name. Gives the frame
   * if a hook is to read the element.
   */
  #startObject(choice: Choice, named: Plan | undefined, slot: Slot | undefined): Frame | undefined {
    const tokens = this.#tokens;
    const parent: Frame | undefined = this.height > 0 ? this.#frames[this.height - 1] : undefined;
    const link = this.#sharedLink(choice, named);
    const typed = typeAttribute(choice, named, tokens);
    const plan = link ? undefined : pickPlan(choice, named, typed, tokens, this.#issues);
    if (plan?.isHooked) requireWholeElement(tokens);
    if (slot !== undefined) parent!.keeper?.pass(slot);
    const object = plan && this.#instantiate(plan);
    if (object === undefined) {
      if (link && parent) parent.owner.hasSharedLinks = true;
      this.#deliver(slot, link);
      this.#skipping = tokens.depth;
      return;
    }

    const frame = this.#push(plan!, slot);
    frame.open(object, this.#registry.add(object, plan!), parent?.owner, this.#issues.count);
    if (plan!.shared !== undefined) this.#defineShared(frame);
    // An xsi:type that changes nothing is not written by the model, so `rest` keeps it.
    const used = plan === (named ?? choice.usual) ? -1 : typed;
    if (!plan!.isHooked) return void this.#readAttributes(frame, used);
    this.#assembler.setParents(frame);
    return frame;
  }

  #instantiate(plan: Plan): object | undefined {
    if (plan.Class === undefined || plan.create !== undefined) return {};
    try {
      return new plan.Class();
    } catch (cause) {
      if (isStackOverflow(cause)) throw cause;
      const message = `Cannot create ${withArticle(plan.name)}: ${reasonOf(cause)}`;
      this.#issues.add("hook", message, siteOf(this.#tokens), { cause });
    }
  }

  /** A link, if the element only refers to a shared object. */
  #sharedLink(choice: Choice, named: Plan | undefined): Link | undefined {
    const { attributes } = this.#tokens;
    const index = sharedReference(named ?? choice.members[0], this.#tokens);
    if (index < 0) return undefined;
    return new Link(
      named ? prepareTarget(named.spec) : choice,
      trim(attributes.values[index]),
      this.#tokens,
      index,
    );
  }

  #defineShared(frame: Frame): void {
    const { attributes } = this.#tokens;
    const { namespace, localName } = frame.plan.shared!.id;
    const index = attributes.find(namespace, localName);
    if (index >= 0) {
      this.#registry.define(frame.index, frame.sharedId = trim(attributes.values[index]), index);
    }
  }

  #readAttributes(frame: Frame, typed: number): void {
    const tokens = this.#tokens;
    const { names, uris, values, start, end } = tokens.attributes;
    const { plan, keeper } = frame;
    if (keeper !== undefined && tokens.hasNamespaces) {
      keeper.keepDeclarations(tokens, this.#root.namespaces);
    }
    for (let i = start; i < end; i++) {
      const slot = plan.attributeTable.find(names[i], uris[i])?.slot;
      if (slot !== undefined) {
        frame.values[slot.index] = this.#values.read(slot, values[i], frame.index, i);
      } else if (
        i !== typed &&
        (names[i].local !== plan.shared?.id.localName || uris[i] !== plan.shared.id.namespace)
      ) {
        this.#strays.attribute(i, frame, keeper, plan.attributeTable);
      }
    }
  }

  #end(frame: Frame): void {
    const { owner, slot } = frame;
    if (owner === frame) {
      const object = this.#assembler.finish(frame);
      this.height--;
      return this.#deliver(slot, object);
    }
    this.height--;
    const kept = frame.keeper?.finishWrapper(owner.values);
    if (kept !== undefined) owner.keeper!.keepInside(slot!, kept);
  }

  #deliver(slot: Slot | undefined, value: unknown): void {
    if (slot === undefined) this.#result = value;
    else this.#frames[this.height - 1].owner.store(slot, value);
  }

  /** One model is read under any name, since the hook chose it. */
  beginNested(choice: Choice): Frame | undefined {
    const tokens = this.#tokens;
    const named = memberNamed(choice, tokens);
    if (
      named === undefined && choice.usual === undefined && typeAttribute(choice, named, tokens) < 0
    ) {
      refuseElement(choice, tokens);
    }
    return this.#startObject(choice, named, undefined);
  }

  finishNested(hooked: Frame | undefined, base: number): unknown {
    if (hooked !== undefined) this.#end(hooked);
    else this.run(base);
    const result = this.#result;
    if (result === undefined) this.#issues.throwIfAny();
    return result instanceof Link ? this.#linker.followNow(result) : result;
  }

  #runHook(frame: Frame | undefined): void {
    if (frame === undefined) return;
    this.#hooks ??= new HookReader(this.#tokens, this.#registry, this.#linker, this);
    this.#hooks.run(frame);
    this.#end(frame);
  }
}
