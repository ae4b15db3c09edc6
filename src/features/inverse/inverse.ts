import type { Linker } from "../../identity/linker.ts";
import { setLink } from "../../identity/set_link.ts";
import { field } from "../../model/fields.ts";
import type { ConvertibleField, ModelRef } from "../../model/types.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Slot } from "../../plan/slot.ts";
import type { Feature } from "../../session/feature.ts";
import { isBuiltIn } from "../../syntax/realm.ts";

/** What each inverse field is to hold, for each object that has it. */
export function inverseLists(
  forEachObject: Linker["forEachObject"],
  follow: typeof targetsIn = targetsIn,
): Map<Slot, Map<unknown, object[]>> {
  const lists = new Map<Slot, Map<unknown, object[]>>();
  forEachObject("set an inverse link", (object, plan) => {
    for (const slot of plan.inverses) {
      if (!lists.has(slot)) lists.set(slot, new Map());
      lists.get(slot)!.set(object, []);
    }
  });
  for (const [{ planSet, parts }, byTarget] of lists) {
    const keys = [parts.key!].flat();
    forEachObject("follow a link", (source, plan) => {
      if (!planSet!.includes(plan)) return;
      for (const key of keys) {
        for (const target of follow(source, plan, key)) {
          const list = byTarget.get(target);
          if (list !== undefined && list[list.length - 1] !== source) list.push(source);
        }
      }
    });
  }
  return lists;
}

/**
 * Sets the inverse links among the objects of one or more documents. `outside` gives the sources that
 * an object has elsewhere, which come first.
 */
export function setInverses(
  documents: readonly Pick<Linker, "forEachObject">[],
  outside?: (object: object, slot: Slot) => unknown[],
): void {
  const forEachObject: Linker["forEachObject"] = (action, visit) => {
    for (const document of documents) document.forEachObject(action, visit);
  };
  // Each list is set when it is whole, since a setter may copy it.
  const lists = inverseLists(forEachObject);
  forEachObject("set an inverse link", (object, plan) => {
    for (const slot of plan.inverses) {
      const inside = lists.get(slot)!.get(object)!;
      const list = outside ? [...outside(object, slot), ...inside] : inside;
      setLink(object, slot.key, slot.conversion ? slot.conversion.read(list) : list);
    }
  });
}

/** What a property refers to. */
export function targetsIn(
  source: Record<string, unknown>,
  plan: Plan,
  key: string,
): Iterable<unknown> {
  const slot = plan.slots.find((slot) => slot.key === key);
  return objectsIn(slot?.conversion ? slot.valueIn(source) : source[key]);
}

/** A hooked class keeps its links as it likes. */
export function objectsIn(value: unknown): Iterable<unknown> {
  if (isBuiltIn(value, Set) || isBuiltIn(value, Map)) return value.values();
  return Array.isArray(value) ? value.flat(2) : [value];
}

const feature: Feature = {
  derive({ linker }, { plan }, slot) {
    linker.setInverses = setInverses;
    // Only `create` looks at the list before the link pass.
    return slot.conversion && !plan.create ? undefined : slot.conversion?.read([]) ?? [];
  },
};

/**
 * Every object of a model whose `key`, or any of several keys, refers to this one. It is set by
 * reading, and never written.
 */
export function inverse<T>(
  model: ModelRef<T>,
  key: NoInfer<keyof T & string> | readonly NoInfer<keyof T & string>[],
): ConvertibleField<T[]> {
  return field({ kind: "inverse", content: model, key, feature });
}
