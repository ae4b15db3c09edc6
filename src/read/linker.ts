import type { Plan } from "../model/plan.ts";
import { PARENT, type Slot, WRAPPER } from "../model/slot.ts";
import { describe, quote, withArticle } from "../syntax/display.ts";
import { reasonOf } from "../syntax/error.ts";
import { Log } from "../syntax/log.ts";
import type { Issues, Site } from "./issues.ts";
import type { DeserializeOptions } from "./options.ts";
import { Link, type Registry } from "./registry.ts";

type Properties = Record<string, unknown>;

/** The link pass: references, inverse links, `afterRead`, then freezing, all in linear time. */
export class Linker {
  /** In threes: an object's index, a slot, and a value with links in it, or a parent's index. */
  readonly #pending = new Log<unknown>();
  /** In twos: a link, and the hook's function that takes its target. */
  readonly #callbacks = new Log<unknown>();
  /** Whether any object needs more than its references. */
  #hasLaterSteps = false;
  readonly #registry: Registry;
  readonly #issues: Issues;
  readonly #resolve: DeserializeOptions["resolve"];

  constructor(registry: Registry, issues: Issues, resolve: DeserializeOptions["resolve"]) {
    this.#registry = registry;
    this.#issues = issues;
    this.#resolve = resolve;
  }

  defer(owner: number, slot: Slot, value: unknown): void {
    this.#pending.push(owner);
    this.#pending.push(slot);
    this.#pending.push(value);
  }

  deferCall(link: Link, set: (target: never) => void): void {
    this.#callbacks.push(link);
    this.#callbacks.push(set);
  }

  /** The target of a link that cannot wait, because a hook is to be given it. */
  followNow(link: Link): unknown {
    const target = this.#follow(link);
    if (target === undefined) this.#issues.throwIfAny();
    return target;
  }

  /** Takes note of a finished object. */
  consider(object: object, plan: Plan): void {
    this.#hasLaterSteps ||= plan.isFrozen || plan.inverses.length > 0 ||
      (object as Properties).afterRead !== undefined;
  }

  run(): void {
    if (this.#pending.length > 0) this.#setReferences();
    if (this.#callbacks.length > 0) this.#callHooks();
    this.#issues.throwIfAny();
    if (this.#hasLaterSteps) {
      this.#setInverses();
      this.#forEachObject("finish afterRead", (object) => {
        if (typeof object.afterRead === "function") object.afterRead();
      });
      this.#forEachObject("freeze the fields", freeze);
      this.#hasLaterSteps = false;
    }
    this.#registry.clear();
  }

  #setReferences(): void {
    const pending = this.#pending;
    const registry = this.#registry;
    for (let i = 0; i < pending.length; i += 3) {
      const owner = pending.get(i) as number;
      const slot = pending.get(i + 1) as Slot;
      const raw = pending.get(i + 2);
      const value = slot.kind === PARENT ? registry.objectAt(raw as number) : this.#replace(raw);
      if (value === undefined) continue;
      if (slot.kind === PARENT && registry.objectAt(owner)[slot.key] === value) continue;
      try {
        registry.objectAt(owner)[slot.key] = value;
      } catch (cause) {
        this.#blame(`set "${slot.key}"`, cause, registry.siteAt(owner));
      }
    }
    pending.clear();
  }

  #callHooks(): void {
    const callbacks = this.#callbacks;
    for (let i = 0; i < callbacks.length; i += 2) {
      const link = callbacks.get(i) as Link;
      const target = this.#follow(link);
      try {
        if (target !== undefined) (callbacks.get(i + 1) as (target: unknown) => void)(target);
      } catch (cause) {
        this.#blame(`link ${quote(link.id)}`, cause, link);
      }
    }
    callbacks.clear();
  }

  /** The value with targets in place of links. A list closes up over those that are broken. */
  #replace(value: unknown): unknown {
    if (value instanceof Link) return this.#follow(value);
    if (!Array.isArray(value) || Object.getPrototypeOf(value) !== Array.prototype) return value;
    let kept = 0;
    for (const item of value) {
      const target = this.#replace(item);
      if (target !== undefined || item === undefined) value[kept++] = target;
    }
    if (kept < value.length) value.length = kept;
    return value;
  }

  #follow(link: Link): unknown {
    const registry = this.#registry;
    const { target, id } = link;
    let found = -1;
    for (let scope = 0; scope < target.scopes.length; scope++) {
      const index = registry.find(target, scope, id);
      if (index === undefined || !target.includes(registry.planAt(index))) continue;
      if (found >= 0) {
        const both = `both ${withArticle(registry.planAt(found).name)} and ${
          withArticle(registry.planAt(index).name)
        }`;
        return this.#report("ambiguous-reference", link, `${both} have this ID`);
      }
      found = index;
    }
    return found < 0 ? this.#lookOutside(link) : registry.objectAt(found);
  }

  #lookOutside(link: Link): unknown {
    const { target, id } = link;
    const outside = this.#resolve?.(id, target.spec);
    if (outside !== undefined && outside !== null) {
      const fits = typeof outside === "object" &&
        target.family.some(({ Class }) => !Class || outside instanceof Class);
      if (fits) return outside;
      return this.#report(
        "wrong-type",
        link,
        `resolve gave ${describe(outside)}, not ${withArticle(target.name)}`,
      );
    }
    const other = this.#registry.planWithId(id);
    const none = `no ${target.name} has this ID`;
    if (other) {
      return this.#report("wrong-type", link, `${none}, but ${withArticle(other.name)} does`);
    }
    const near = this.#registry.nearMiss(id);
    return this.#report(
      "dangling-reference",
      link,
      near ? `${none}; did you mean ${quote(near)}?` : none,
    );
  }

  #report(
    code: "ambiguous-reference" | "wrong-type" | "dangling-reference",
    link: Link,
    reason: string,
  ): undefined {
    this.#issues.addRecoverable(
      code,
      `Cannot resolve reference ${quote(link.id)}: ${reason}`,
      link,
    );
  }

  #setInverses(): void {
    const lists = new Map<Slot, Map<unknown, object[]>>();
    this.#forEachObject("set an inverse link", (object, plan) => {
      for (const slot of plan.inverses) {
        if (!lists.has(slot)) lists.set(slot, new Map());
        lists.get(slot)!.set(object, object[slot.key] = []);
      }
    });
    for (const [{ choice, parts }, byTarget] of lists) {
      this.#registry.forEach((source, plan) => {
        if (!choice!.includes(plan)) return;
        const value = source[parts.key!];
        for (const target of value instanceof Set ? value : [value].flat(2)) {
          const list = byTarget.get(target);
          if (list !== undefined && list[list.length - 1] !== source) list.push(source);
        }
      });
    }
  }

  #forEachObject(action: string, visit: (object: Properties, plan: Plan) => void): void {
    this.#registry.forEach((object, plan, index) => {
      try {
        visit(object, plan);
      } catch (cause) {
        this.#blame(`${action} of ${plan.name}`, cause, this.#registry.siteAt(index));
      }
    });
    this.#issues.throwIfAny();
  }

  #blame(action: string, cause: unknown, site: Site): void {
    this.#issues.add("hook", `Cannot ${action}: ${reasonOf(cause)}`, site, { cause });
  }
}

function freeze(object: Properties, plan: Plan): void {
  if (!plan.isFrozen) return;
  for (const { kind, key } of plan.slots) {
    if (kind !== WRAPPER && kind !== PARENT && Array.isArray(object[key])) {
      Object.freeze(object[key]);
    }
  }
  Object.freeze(object);
}
