import { inverseLists } from "../features/inverse/inverse.ts";
import { FinalIds } from "../identity/final_ids.ts";
import { notWritten, referenceIssue } from "../identity/id_assigner.ts";
import { nearest } from "../identity/nearest.ts";
import type { IdOptions } from "../identity/options.ts";
import { ownId } from "../identity/own_id.ts";
import { useRandomIds } from "../identity/random_ids.ts";
import { setLink } from "../identity/set_link.ts";
import { givenId, targetOf } from "../identity/targets.ts";
import { attempt } from "../model/attempt.ts";
import type { ModelRef } from "../model/types.ts";
import { prepare } from "../plan/prepare.ts";
import type { Slot } from "../plan/slot.ts";
import { reasonOf, XmlError, type XmlIssue } from "../syntax/error.ts";
import { NO_PLACE } from "./places.ts";
import { PropertyEmitter } from "./property_paths.ts";
import { LinkSurvey, ObservedDraft, Reference } from "./survey.ts";
import { runTask } from "./tasks.ts";
import type { Frame } from "./walk.ts";

/** How a graph in memory is linked. */
export interface RelinkOptions extends IdOptions {
  /** Takes the issue of each broken reference, which is then cleared, instead of their being thrown. */
  readonly onIssue?: (issue: XmlIssue) => void;
}

type Properties = Record<string, unknown>;

/** Whether two values hold the same objects, in lists of the same shape. */
function isSame(a: unknown, b: unknown): boolean {
  return a === b ||
    Array.isArray(a) && Array.isArray(b) && a.length === b.length &&
      a.every((item, i) => isSame(item, b[i]));
}

/** The pattern with targets in it. A list closes up over the references that have none. */
function filled(pattern: unknown, targets: Map<Reference, object | undefined>): unknown {
  if (pattern instanceof Reference) return targets.get(pattern);
  if (!Array.isArray(pattern)) return pattern;
  return pattern.filter((item) => !(item instanceof Reference) || targets.get(item))
    .map((item) => filled(item, targets));
}

/** One call of `relink`. A property that is right already is not assigned. */
class Relinker {
  readonly #emitter: PropertyEmitter = new PropertyEmitter();
  readonly #draft: ObservedDraft;
  readonly #survey: LinkSurvey;
  readonly #options: RelinkOptions;

  constructor(options: RelinkOptions) {
    this.#options = options;
    this.#draft = new ObservedDraft(this.#emitter, options);
    this.#survey = new LinkSurvey(this.#emitter, this.#draft);
  }

  run(model: ModelRef<unknown>, root: unknown): void {
    const { places, fields } = this.#survey;
    runTask(this.#survey.visit(prepare(model), root));
    this.#survey.finish();
    const targets = this.#findTargets();
    useRandomIds(root as object, this.#draft, this.#options.newId);
    if (this.#draft.needsFinal) this.#draft.newIds.nameAll(root as object, this.#emitter);
    // An object without an ID may stand in several places. The first is its home.
    const seen = new Set<object>();
    const frames = places.all.filter(({ object }) => seen.size < seen.add(object).size);
    this.#setIds(places.all);
    for (const { frame, key, slot, value, pattern } of fields) {
      const linked = filled(pattern, targets);
      if (!isSame(linked, value)) this.#set(frame, key, linked, slot);
    }
    this.#setParents(frames);
    this.#setInverses(frames);
    this.#emitter.output.release();
  }

  /** Throws, or reports, the references that have no target. */
  #findTargets(): Map<Reference, object | undefined> {
    const { onIssue, outside } = this.#options;
    const { places, references } = this.#survey;
    const issues = this.#draft.dangling();
    const broken = new Set(outside === "keep" ? issues.map(({ path }) => path) : []);
    const targets = new Map<Reference, object | undefined>();
    for (const reference of references) {
      const { object, target, node, number } = reference;
      const found = number < 0
        ? places.find(object, target)?.object
        : targetOf(this.#draft, number);
      targets.set(reference, found);
      if (found !== undefined) continue;
      const path = this.#emitter.paths.path(node);
      if (outside === "keep" && !broken.has(path)) targets.set(reference, object);
      const isRefused = outside === "omit" && reference.isRequired;
      if (number < 0 && (!outside || isRefused)) {
        issues.push(referenceIssue(NO_PLACE, target, undefined, path));
      } else if (isRefused) {
        const id = givenId(this.#draft, number);
        issues.push(referenceIssue(notWritten(target, false, outside), target, id, path));
      }
    }
    if (issues.length > 0 && !onIssue) throw new XmlError(issues);
    for (const issue of issues) onIssue!(issue);
    return targets;
  }

  #setIds(frames: readonly Frame[]): void {
    const ids = new FinalIds(this.#emitter, this.#draft);
    for (const frame of frames) {
      const { object, plan } = frame;
      if (plan.id === undefined) continue;
      const own = ownId(object, plan, this.#emitter);
      const id = ids.contain(object, plan, own);
      if (own === undefined && id !== undefined) {
        this.#set(frame, plan.id.key, plan.id.codec!.read(id, undefined!), plan.id);
      }
    }
  }

  #setParents(frames: readonly Frame[]): void {
    for (const frame of frames) {
      for (const slot of frame.plan.parents) {
        const parent = nearest(frame.outer, slot.planSet!)?.object;
        if (parent === undefined && this.#options.outside === "keep") continue;
        if (slot.propertyOf(frame.object) !== parent) this.#set(frame, slot.key, parent);
      }
    }
  }

  #setInverses(frames: readonly Frame[]): void {
    const lists = inverseLists((_, visit) => {
      for (const { object, plan } of frames) visit(object as Properties, plan);
    });
    for (const frame of frames) {
      for (const slot of frame.plan.inverses) {
        const sources = lists.get(slot)!.get(frame.object);
        if (!isSame(sources, slot.propertyOf(frame.object))) this.#set(frame, slot.key, sources);
      }
    }
  }

  #set({ object, plan, node }: Frame, key: string, value: unknown, slot?: Slot): void {
    try {
      const conversion = value === undefined ? undefined : slot?.conversion;
      setLink(object as Properties, key, conversion ? conversion.read(value) : value);
    } catch (cause) {
      const reason = Object.isFrozen(object)
        ? "it is frozen; fromJson(model, toJson(model, root)) makes a linked copy"
        : reasonOf(cause);
      this.#emitter.moveTo(node);
      this.#emitter.fail("hook", `Cannot set "${key}" of the ${plan.name}: ${reason}`, "", {
        cause,
      });
    }
  }
}

/**
 * Links a graph in memory as reading would, in place, and gives its root. It puts missing IDs into
 * `id()` fields, points each reference at the contained object with its target's ID, and sets
 * parents and inverses. Throws an `XmlError` for broken references, before it changes anything.
 *
 * @example
 * ```ts
 * import { assertEquals, assertStrictEquals } from "@std/assert";
 * import * as x from "@graft/xml";
 *
 * const user = x.model("user", {
 *   id: x.attribute("id", x.id()),
 *   name: x.attribute("name", x.string()),
 * });
 * const team = x.model("team", { lead: x.attribute("lead", x.ref(user)), users: x.elements(user) });
 *
 * const before = x.deserialize(team, '<team lead="a"><user id="a" name="Bob"/></team>');
 * const after = x.relink(team, { ...before, users: [{ ...before.users[0], name: "Rob" }] });
 * assertStrictEquals(after.lead, after.users[0]);
 * assertEquals(after.lead.name, "Rob");
 * ```
 */
export function relink<T>(model: ModelRef<T>, root: NoInfer<T>, options: RelinkOptions = {}): T {
  attempt(() => new Relinker(options).run(model, root));
  return root;
}
