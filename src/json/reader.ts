import { HookReader } from "../features/hooks/read.ts";
import { memberNamed, refuseElement } from "../features/subtypes/read.ts";
import { containersOf, isContainer } from "../graph/containers.ts";
import { Link } from "../identity/link.ts";
import { ORIGIN_KEY, setOrigin } from "../model/origin.ts";
import type { Plan } from "../plan/plan.ts";
import type { PlanSet } from "../plan/plan_set.ts";
import { CONSTANT, MIXED, PARENT, type Slot, WRAPPER } from "../plan/slot.ts";
import { Assembler } from "../read/assembler.ts";
import { Binder } from "../read/binder.ts";
import type { DeserializeOptions } from "../read/options.ts";
import { GAP, ReadFrame } from "../session/read_frame.ts";
import type { ReadSession } from "../session/read_session.ts";
import { describe, withArticle } from "../syntax/display.ts";
import { isChosen } from "../syntax/options.ts";
import { siteOf } from "../syntax/parse/issues.ts";
import { type Data, isData, own } from "./form.ts";
import { FieldReader } from "./read_fields.ts";
import { JsonSource } from "./source.ts";
import { isDeclared, planOfData, unknownTypeMessage } from "./subtypes.ts";
import { runTask, type Task } from "./tasks.ts";
import { checkedText } from "./values.ts";

/** Fills the frames that the XML binder would, so that objects are made and linked as from XML. */
export class JsonReader {
  readonly #source: JsonSource;
  readonly #binder: Binder;
  readonly #session: ReadSession;
  readonly #assembler: Assembler;
  readonly #fields: FieldReader;
  readonly #refusesUnknown: boolean;
  readonly #checksChoices: boolean;
  #hooks: HookReader | undefined = undefined;
  /** The innermost open object that is not in a hooked object's XML. */
  #frame: ReadFrame | undefined = undefined;

  constructor(root: PlanSet, options: DeserializeOptions, checksChoices: boolean) {
    this.#checksChoices = checksChoices;
    this.#source = new JsonSource(options.limits);
    this.#binder = new Binder(this.#source, root, options);
    const { registry } = this.#session = this.#binder.session;
    this.#assembler = new Assembler(this.#session);
    this.#fields = new FieldReader(this.#source, this.#session);
    this.#refusesUnknown = isChosen("unknown", options.unknown, "ignore", "error");
    this.#session.observer = {
      object: (object) => {
        const origin = this.#source.origins[this.#source.depth];
        if (origin !== undefined) setOrigin(object, origin);
      },
      value() {},
    };
    // The binder's frames lie inside these, so that an `idScope` further out is found.
    const { openFrame } = registry;
    registry.openFrame = () => {
      const frame = openFrame() as ReadFrame | undefined;
      if (frame !== undefined) frame.outer ??= this.#frame;
      return frame ?? this.#frame;
    };
  }

  read(data: unknown): unknown {
    const { root, linker, issues } = this.#session;
    let result = runTask(this.#object(root, data));
    if (result instanceof Link) linker.deferCall(result, (found) => result = found);
    linker.run();
    if (result === GAP || result instanceof Link) {
      const message = `Cannot go on without ${withArticle(root.name)} at the root`;
      issues.addFatal("missing-value", message, siteOf(this.#source));
      issues.throwIfAny();
    }
    return result;
  }

  /** Gives the object, a link to a shared one, or `GAP`. */
  *#object(planSet: PlanSet, data: unknown): Task {
    const source = this.#source;
    const fields = this.#fields;
    const { registry, issues } = this.#session;
    const xml = isData(data) ? own(data, "$xml") : data;
    if (typeof xml === "string" && planSet.family.some(({ isHooked }) => isHooked)) {
      if (xml !== data) source.count(xml);
      return this.#hooked(planSet, xml);
    }
    if (isData(data) && Object.hasOwn(data, "$ref")) {
      if (this.#frame) this.#frame.hasSharedLinks = true;
      return fields.checked(data, () => fields.links.repeat(planSet, data));
    }
    const plan = this.#planOf(planSet, data);
    const object = plan && this.#assembler.instantiate(plan);
    if (plan === undefined || object === undefined) return GAP;

    const { node } = source;
    const outer = this.#frame;
    const frame = this.#frame = new ReadFrame();
    source.descend();
    frame.plan = plan;
    frame.open(object, registry.add(object, plan), outer, issues.count);
    this.#readValues(frame, data as Data, node);
    for (const slot of containersOf(plan)) {
      let value = fields.enter(frame, slot, data as Data, node);
      if (value === undefined) continue;
      if (slot.isList) value = yield* this.#objects(plan, slot, value);
      else if (value !== null) value = yield this.#object(slot.planSet!, value);
      fields.store(frame, slot, value);
    }
    source.moveTo(node);
    source.ascend();
    if (this.#checksChoices) fields.checkChoices(frame);
    const result = this.#assembler.finish(frame);
    const origin = own(data as Data, ORIGIN_KEY);
    if (typeof origin === "string" && !plan.fields.has(ORIGIN_KEY)) setOrigin(result, origin);
    this.#frame = outer;
    return result;
  }

  *#objects(plan: Plan, slot: Slot, list: unknown): Task {
    const fields = this.#fields;
    const { node } = this.#source;
    const items = [];
    for (const key of fields.keysOf(slot, list)) {
      let item = (list as Data)[key];
      if (!fields.enterItem(plan, slot, node, key, item)) continue;
      if (slot.kind === MIXED && typeof item === "string") item = fields.checked(item, checkedText);
      else if (item !== null || !slot.isNullable) item = yield this.#object(slot.planSet!, item);
      if (item !== GAP) items.push(slot.isKeyed ? [key, item] : item);
    }
    return items;
  }

  /** Reports data that shows no model. */
  #planOf(planSet: PlanSet, data: unknown): Plan | undefined {
    const plan = isData(data) ? planOfData(planSet, data) : undefined;
    if (plan !== undefined) return plan;
    const hasFields = planSet.family.some(isDeclared);
    if (isData(data) && hasFields) {
      return void this.#fields.report("unknown-type", unknownTypeMessage(planSet, data));
    }
    const isUnparsed = !this.#frame && typeof data === "string" && /^\s*\{/.test(data);
    const form = !hasFields && planSet.family.some(({ isHooked }) => isHooked)
      ? "a string of XML"
      : `an object${isUnparsed ? "; call JSON.parse first" : ""}`;
    const message = `Cannot read ${describe(data)} as ${withArticle(planSet.name)}`;
    this.#fields.report("invalid-value", `${message}: expected ${form}`);
  }

  /** Reads all but the contained objects, so that the ID is known before them. */
  #readValues(frame: ReadFrame, data: Data, node: number): void {
    const fields = this.#fields;
    const { plan } = frame;
    if (plan.sharing && !plan.sharing.byPath && !plan.hasIdAsShared) {
      fields.readSharedId(frame, data, node);
    }
    for (const slot of plan.slots) {
      const { kind } = slot;
      if (kind === CONSTANT) fields.checkConstant(slot, data, node);
      if (kind === WRAPPER || kind >= PARENT || isContainer(slot)) continue;
      const held = fields.enter(frame, slot, data, node);
      if (held !== undefined) fields.read(frame, slot, held);
    }
    if (this.#refusesUnknown) fields.refuseUnknownKeys(plan, data, node);
  }

  /** Reads a hooked object's XML, in which links lead in and out as in one document. */
  #hooked(planSet: PlanSet, xml: string): unknown {
    const source = this.#source;
    const binder = this.#binder;
    source.beginXml(xml);
    if (!memberNamed(planSet, source)) refuseElement(planSet, source);
    const frame = binder.beginNested(planSet);
    if (frame !== undefined) {
      frame.outer = this.#frame;
      this.#assembler.setParents(frame);
      (this.#hooks ??= new HookReader(this.#session, binder)).run(frame);
    } else if (binder.height > 0) {
      source.fail("invalid-value", "Cannot read this object from XML: its model has no hooks");
    }
    const object = binder.finishNested(frame, 0);
    source.endXml();
    return object ?? GAP;
  }
}
