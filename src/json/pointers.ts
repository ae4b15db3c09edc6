// In JSON, a reference by path is a JSON Pointer in its URI form, such as `#/books/0`.

import type { Fault } from "../identity/id_assigner.ts";
import type { Finder } from "../identity/link.ts";
import { ENTRY_SIZE, type Registry } from "../identity/registry.ts";
import { withArticle } from "../syntax/display.ts";
import { DOCUMENT } from "../syntax/path_tracker.ts";

const NOWHERE: Fault = ["dangling-reference", "it does not lead to an object"];

export function fragmentOf(pointer: string): string {
  return `#${encodeURI(pointer).replaceAll("#", "%23")}`;
}

export function isFragment(text: unknown): text is string {
  return typeof text === "string" && (text === "#" || text.startsWith("#/"));
}

function stepsOf(fragment: string): string[] | undefined {
  try {
    return isFragment(fragment) ? decodeURIComponent(fragment).split("/").slice(1) : undefined;
  } catch {
    return undefined;
  }
}

/** Follows pointers among what has been read. It is built on demand, and grows with the data. */
export function pointerFinder(): Finder {
  const children = new Map<number, Map<string, number>>();
  /** The registry's index of the object at each node. */
  const objects = new Map<number, number>();
  let nextNode = DOCUMENT + 1;
  let nextIndex = 0;

  function update(registry: Registry): void {
    const { paths } = registry.tokens;
    for (; nextNode < paths.length; nextNode++) {
      const parent = paths.parentOf(nextNode);
      if (!children.has(parent)) children.set(parent, new Map());
      children.get(parent)!.set(paths.nameOf(nextNode), nextNode);
    }
    for (; nextIndex < registry.end; nextIndex += ENTRY_SIZE) {
      const { node } = registry.siteAt(nextIndex);
      objects.set(node, nextIndex);
      // A hooked object's element lies one step below the string that holds it.
      const parent = registry.planAt(nextIndex).isHooked ? paths.parentOf(node) : node;
      if (!objects.has(parent)) objects.set(parent, nextIndex);
    }
  }

  return (registry, { id, target }) => {
    update(registry);
    const node = stepsOf(id)?.reduce<number | undefined>(
      (parent, step) => children.get(parent!)?.get(step),
      DOCUMENT,
    );
    const index = objects.get(node!);
    if (index === undefined) return NOWHERE;
    const plan = registry.planAt(index);
    if (target.includes(plan)) return index;
    return ["wrong-type", `it leads to ${withArticle(plan.name)}, not ${withArticle(target.name)}`];
  };
}
