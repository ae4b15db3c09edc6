// Finds the targets of paths among the objects that have been read.

import type { Fault } from "../../identity/id_assigner.ts";
import type { Finder, Link } from "../../identity/link.ts";
import { IN_ANOTHER_FILE } from "../../identity/ref.ts";
import { ENTRY_SIZE, type Registry } from "../../identity/registry.ts";
import { quote, withArticle } from "../../syntax/display.ts";
import { ElementTree, type Placed } from "./element_tree.ts";
import { EmfPaths } from "./emf.ts";
import { followPath } from "./xstream.ts";

interface Entry extends Placed {
  readonly index: number;
}

/** What is known of one document or record. It grows, since a hook's links cannot wait for the end. */
class ReadTree extends ElementTree {
  /** For each property that names steps. */
  readonly emfPaths = new Map<string | undefined, EmfPaths>();
  #next = 0;

  static of(registry: Registry): ReadTree {
    const { paths } = registry.tokens;
    const root = registry.siteAt(0).node;
    const tree = (registry.derived ??= new ReadTree(paths, root)) as ReadTree;
    tree.update();
    for (; tree.#next < registry.end; tree.#next += ENTRY_SIZE) {
      const index = tree.#next;
      const entry: Entry = {
        index,
        node: registry.siteAt(index).node,
        plan: registry.planAt(index),
        // `create` may yet replace it.
        get object(): object {
          return registry.objectAt(index);
        },
      };
      tree.objects.set(entry.node, entry);
    }
    return tree;
  }

  /** The index of the object in the element that a link's path led to. */
  targetIn(found: number | string, { target }: Link): number | Fault {
    if (typeof found === "string") return ["dangling-reference", found];
    const entry = this.objects.get(found) as Entry | undefined;
    if (entry === undefined) {
      const reason = `it leads to the element ${quote(this.nameOf(found))}, which holds no object`;
      return ["dangling-reference", reason];
    }
    if (target.includes(entry.plan)) return entry.index;
    const reason = `it leads to ${withArticle(entry.plan.name)}, not ${withArticle(target.name)}`;
    return ["wrong-type", reason];
  }
}

export const findXStreamTarget: Finder = (registry, link) => {
  if (registry.end === 0) return ["dangling-reference", "there is no object that it could lead to"];
  const tree = ReadTree.of(registry);
  return tree.targetIn(followPath(tree, link.node, link.id), link);
};

/** `key` is the property whose value names a step. */
export function emfFinder(key: string | undefined): Finder {
  return (registry, link) => {
    if (!link.id.startsWith("/")) return IN_ANOTHER_FILE;
    const tree = ReadTree.of(registry);
    if (!tree.isWhole) {
      return ["dangling-reference", "a path from the root cannot be followed in a record"];
    }
    let paths = tree.emfPaths.get(key);
    if (paths === undefined) tree.emfPaths.set(key, paths = new EmfPaths(tree, key));
    return tree.targetIn(paths.follow(link.id), link);
  };
}
