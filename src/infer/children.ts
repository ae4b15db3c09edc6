// How the children of like elements are arranged: which repeat, and in what order.

import { isPluralOf } from "../discover/heuristics.ts";
import { entry } from "../syntax/grouping.ts";
import type { Element, Tag } from "../discover/sample.ts";

/** The names that repeat under any of the parents, or that the parent's name gives as a list. */
export function listsIn(parents: readonly Element[]): Set<Tag> {
  const lists = new Set<Tag>();
  const latest = new Map<Tag, Element>();
  for (const parent of parents) {
    for (const { tag } of parent.children) {
      const before = latest.get(tag);
      if (before ? before === parent : isPluralOf(parent.tag.localName, tag.localName)) {
        lists.add(tag);
      }
      latest.set(tag, parent);
    }
  }
  // One `<Person>` in `<Friends>` is a list, but `<settings>` with one `<theme>` of text is not.
  for (const [tag, { tag: { localName }, children: [child] }] of latest.size === 1 ? latest : []) {
    const isRecord = child.attributes.length + child.children.length > 0;
    if (isRecord && /([^siu]s|children|people|list)$/i.test(localName)) lists.add(tag);
  }
  return lists;
}

type Graph = Map<Tag, Set<Tag>>;

/** The unseen tags that can be reached from one, each after those that it leads to. */
function reach(start: Tag, graph: Graph, seen: Set<Tag>): Tag[] {
  if (seen.has(start)) return [];
  const finished: Tag[] = [];
  const stack = [{ tag: start, edges: graph.get(start)!.values() }];
  seen.add(start);
  for (let top; (top = stack.at(-1));) {
    const tag = top.edges.next().value;
    if (tag === undefined) finished.push(stack.pop()!.tag);
    else if (!seen.has(tag)) {
      seen.add(tag);
      stack.push({ tag, edges: graph.get(tag)!.values() });
    }
  }
  return finished;
}

/**
 * The children's names, in an order that every parent agrees with. Names whose order varies, as in
 * `a b a`, or `a b` here and `b a` there, share a group, since only one list can keep their order.
 */
export function orderIn(parents: readonly Element[]): Tag[][] {
  const [after, before]: Graph[] = [new Map(), new Map()];
  for (const parent of parents) {
    let last: Tag | undefined;
    for (const { tag } of parent.children) {
      if (tag === last) continue;
      entry(after, tag, () => new Set());
      const earlier = entry(before, tag, () => new Set());
      if (last) earlier.add(last);
      if (last) after.get(last)!.add(tag);
      last = tag;
    }
  }
  // Kosaraju's algorithm, on the reversed graph so that unrelated names keep their first order.
  const ranks = new Map(Array.from(after.keys(), (tag, i) => [tag, i]));
  const [visited, placed] = [new Set<Tag>(), new Set<Tag>()];
  const finished = [...ranks.keys()].flatMap((tag) => reach(tag, before, visited));
  return finished.reverse().map((tag) => reach(tag, after, placed)).reverse()
    .filter(({ length }) => length > 0)
    .map((group) => group.sort((a, b) => ranks.get(a)! - ranks.get(b)!));
}
