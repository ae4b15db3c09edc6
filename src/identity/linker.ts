import { rememberedIds } from "../model/identity.ts";
import type { Plan } from "../plan/plan.ts";
import { PARENT, type Slot, WRAPPER } from "../plan/slot.ts";
import { describe, quote, withArticle } from "../syntax/display.ts";
import { reasonOf, type XmlIssueCode } from "../syntax/error.ts";
import { PagedArray } from "../syntax/paged_array.ts";
import type { Issues, Site } from "../syntax/parse/issues.ts";
import type { Fault } from "./id_assigner.ts";
import { Link, withTargets } from "./link.ts";
import type { CountingOptions } from "./options.ts";
import type { Registry } from "./registry.ts";
import { setLink } from "./set_link.ts";
import { withinScope } from "./scopes.ts";

type Properties = Record<string, unknown>;
type Callback = (target: never) => void;

/** The link pass: references, inverse links, `afterRead`, then freezing, all in linear time. */
export class Linker {
  /** Set by the first `inverse` field, which brings the code. */
  setInverses: ((linkers: readonly Linker[]) => void) | undefined = undefined;
  /** Is asked, before `resolve`, for a target that the document lacks. */
  elsewhere: ((link: Link) => unknown) | undefined = undefined;
  /** Is told the index of each link's target, or -1. */
  onFollow: ((link: Link, index: number) => void) | undefined = undefined;
  /** How many shared objects had not come yet when a hook was to be given them. */
  missedByHooks = 0;
  /** The properties that wait for the link pass: each one's object, by index, and its slot. */
  readonly #properties = new PagedArray<number | Slot>();
  /** For each of those, a value with links in it, or a parent's index. */
  readonly #values = new PagedArray<unknown>();
  /** Pairs of a link and the function that its target goes to. */
  #calls: PagedArray<Link | Callback> | undefined = undefined;
  readonly #steps: (() => void)[] = [];
  /** Whether any object needs more than its references. */
  #hasLaterSteps = false;
  #references = 0;
  readonly #registry: Registry;
  readonly #issues: Issues;
  readonly #options: CountingOptions;

  constructor(registry: Registry, issues: Issues, options: CountingOptions) {
    this.#registry = registry;
    this.#issues = issues;
    this.#options = options;
  }

  /** Links several documents in one pass, so that each step sees the one before it done in all. */
  static runAll(linkers: readonly Linker[]): void {
    for (const linker of linkers) linker.#setReferences();
    for (const linker of linkers) {
      linker.#issues.throwIfAny();
      for (const step of linker.#steps.splice(0)) step();
      linker.#issues.throwIfAny();
    }
    const unfinished = linkers.filter((linker) => linker.#hasLaterSteps);
    unfinished.find((linker) => linker.setInverses)?.setInverses?.(linkers);
    for (const linker of unfinished) linker.forEachObject("finish afterRead", afterRead);
    for (const linker of unfinished) linker.forEachObject("freeze the fields", freeze);
    for (const linker of linkers) {
      linker.#hasLaterSteps = false;
      linker.#registry.clear();
    }
  }

  run(): void {
    Linker.runAll([this]);
  }

  defer(owner: number, slot: Slot, value: unknown): void {
    this.#properties.pushPair(owner, slot);
    this.#values.push(value);
  }

  /** Takes a value with links in it. Gives what the property is to hold until they are set. */
  hold(owner: number, slot: Slot, value: unknown): unknown {
    if (!slot.isLinked && this.#registry.planAt(owner).create) {
      return this.#holdForCreate(owner, slot, value);
    }
    const isList = Array.isArray(value);
    // An empty list has nothing to wait for, but `create` need not use the one that it is given.
    if (isList && value.length === 0 && !this.#registry.planAt(owner).create) return value;
    this.defer(owner, slot, value);
    return isList ? [] : undefined;
  }

  deferCall(link: Link, set: Callback): void {
    (this.#calls ??= new PagedArray()).pushPair(link, set);
  }

  /** The target of a link that cannot wait, because a hook is to be given it. */
  followNow(link: Link): unknown {
    const index = this.find(link);
    if (index < 0) this.missedByHooks++;
    const target = index < 0 || this.#registry.isMade(index)
      ? this.#follow(link, " yet, and a hook cannot wait for it")
      : this.#report("dangling-reference", link, "create has not made its target yet");
    if (target === undefined) this.#issues.throwIfAny();
    return link.object = target;
  }

  /** Takes note of a finished object. */
  consider(object: object, plan: Plan): void {
    this.#hasLaterSteps ||= plan.isFrozen || plan.inverses.length > 0 ||
      (object as Properties).afterRead !== undefined;
  }

  /** Runs a step once the references are set, in the order of these calls. */
  afterReferences(step: () => void): void {
    this.#steps.push(step);
  }

  /** The index of a link's target among the objects read so far, or -1. */
  find(link: Link, firstScope = 0): number {
    const registry = this.#registry;
    const found = link.finder?.(registry, link);
    if (found !== undefined) return typeof found === "number" ? found : -1;
    const { target, spaces } = link.lookup;
    for (let scope = firstScope; scope < spaces.length; scope++) {
      const index = registry.find(target, scope, spaces[scope], link.id);
      if (index >= 0) return index;
    }
    return firstScope > 0 || typeof link.object === "string"
      ? -1
      : registry.findAlias(target, link.id);
  }

  /** Visits the objects in document order. What `visit` throws becomes a located issue. */
  forEachObject(action: string, visit: (object: Properties, plan: Plan) => void): void {
    this.#registry.forEach((object, plan, index) => {
      try {
        visit(object, plan);
      } catch (cause) {
        this.#blame(`${action} of ${plan.name}`, cause, this.#registry.siteAt(index));
      }
    });
    this.#issues.throwIfAny();
  }

  /** `create` is given the shared objects that exist. It must not look at the others in a list. */
  #holdForCreate(owner: number, slot: Slot, value: unknown): unknown {
    const registry = this.#registry;
    const items = slot.isList ? [...value as unknown[]] : [value];
    const found: Link[] = [];
    let isWhole = true;
    items.forEach((item, i) => {
      if (!(item instanceof Link)) return;
      const index = this.find(item);
      if (index >= 0 && registry.isMade(index)) {
        items[i] = registry.objectAt(index);
        return found.push(item);
      }
      isWhole = false;
      Object.defineProperty(items, i, {
        get() {
          throw new Error(
            `"${slot.key}" refers to ${quote(item.id)}, which is not made yet; keep the list ` +
              "as it is given, and look at its items in afterRead",
          );
        },
      });
    });
    if (!isWhole) this.defer(owner, slot, value);
    // What is read later may yet make them ambiguous.
    else for (const link of found) this.deferCall(link, () => {});
    return slot.isList ? items : isWhole ? items[0] : undefined;
  }

  #setReferences(): void {
    const registry = this.#registry;
    const resolve = (link: Link): unknown => link.object = this.#follow(link);
    for (let i = 0; i < this.#values.length; i++) {
      const owner = this.#properties.get(2 * i) as number;
      const { kind, key } = this.#properties.get(2 * i + 1) as Slot;
      const raw = this.#values.get(i);
      const value = kind === PARENT ? registry.objectAt(raw as number) : withTargets(raw, resolve);
      const object = registry.objectAt(owner);
      try {
        if (value === undefined || kind === PARENT && object[key] === value) continue;
        setLink(object, key, value);
      } catch (cause) {
        this.#blame(`set "${key}"`, cause, registry.siteAt(owner));
      }
    }
    for (let i = 0; this.#calls && i < this.#calls.length; i += 2) {
      const link = this.#calls.get(i) as Link;
      const target = resolve(link);
      try {
        if (target !== undefined) (this.#calls.get(i + 1) as Callback)(target as never);
      } catch (cause) {
        this.#blame(`link ${quote(link.id)}`, cause, link);
      }
    }
    this.#properties.clear();
    this.#values.clear();
    this.#calls?.clear();
    this.#options.onLinks?.(registry.ids.size, this.#references);
    this.#references = 0;
  }

  /** `remark` ends the message that no object has the ID. */
  #follow(link: Link, remark = ""): unknown {
    const registry = this.#registry;
    const index = this.find(link);
    this.onFollow?.(link, index);
    const found = index < 0 ? this.#lookOutside(link, remark) : registry.objectAt(index);
    if (index >= 0 || typeof found !== "string") this.#references++;
    const { scopes } = link.target;
    if (index < 0 || scopes.length === 1) return found;
    const plan = registry.planAt(index);
    const other = this.find(link, scopes.indexOf(plan.scope) + 1);
    if (other < 0 || other === index) return found;
    const both = `${withArticle(plan.name)} and ${withArticle(registry.planAt(other).name)}`;
    return this.#report("ambiguous-reference", link, `both ${both} have this ID`);
  }

  #lookOutside(link: Link, remark: string): unknown {
    const { target, id, finder } = link;
    const near = this.elsewhere?.(link);
    if (near !== undefined) return near;
    const outside = this.#options.resolve?.(id, target.spec) ?? undefined;
    if (outside !== undefined) {
      if (
        typeof outside !== "object" ||
        !target.family.some(({ Class }) => !Class || outside instanceof Class)
      ) {
        const reason = `resolve gave ${describe(outside)}, not ${withArticle(target.name)}`;
        return this.#report("wrong-type", link, reason);
      }
      // So `outside: "keep"` can write the reference back, even if the object has no ID of its own.
      if (!finder) rememberedIds().open(outside).id ??= id;
      return outside;
    }
    if (typeof link.object === "string") return link.object;
    const fault = finder?.(this.#registry, link) as Fault | undefined;
    if (fault) return this.#report(fault[0], link, fault[1]);
    const none = `no ${target.name}${withinScope(target)} has this ID`;
    const other = this.#registry.findAnywhere(id);
    if (other?.id === id && !target.includes(other.plan)) {
      return this.#report("wrong-type", link, `${none}, but ${withArticle(other.plan.name)} does`);
    }
    const hint = id === ""
      ? '; empty: "missing" reads it as missing'
      : other && other.id !== id
      ? `; did you mean ${quote(other.id)}?`
      : remark;
    return this.#report("dangling-reference", link, none + hint);
  }

  #report(code: XmlIssueCode, link: Link, reason: string): undefined {
    const message = `Cannot resolve reference ${quote(link.id)}: ${reason}`;
    this.#issues.addRecoverable(code, message, link);
  }

  #blame(action: string, cause: unknown, site: Site): void {
    this.#issues.add("hook", `Cannot ${action}: ${reasonOf(cause)}`, site, { cause });
  }
}

export function afterRead(object: Properties): void {
  if (typeof object.afterRead === "function") object.afterRead();
}

export function freeze(object: Properties, plan: Plan): void {
  if (!plan.isFrozen) return;
  for (const { kind, key, isKeyed, parts } of plan.slots) {
    if (kind === WRAPPER || kind === PARENT) continue;
    if (Array.isArray(object[key]) || isKeyed && !parts.conversion) Object.freeze(object[key]);
  }
  Object.freeze(object);
}
