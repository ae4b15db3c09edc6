// Finds what a module declares, and in which order.

import {
  type EnumerationSource,
  isType,
  type ModuleSource,
  type TypeSource,
  type ValueSource,
} from "./description.ts";

export type Declared = TypeSource | EnumerationSource;

/** The declaration that a field's content names, if it names one. */
export function declaredIn(content: ValueSource | TypeSource | undefined): Declared[] {
  if (content === undefined) return [];
  if (isType(content)) return [content];
  if ("target" in content) return [content.target];
  if (content.type === "enumeration") return content.label === undefined ? [] : [content];
  return "item" in content ? declaredIn(content.item) : [];
}

function needsOf(part: Declared): Declared[] {
  if (part.type === "enumeration") return [];
  if (part.type === "union") return [...part.members, ...part.subtypes ?? []];
  const contained = part.fields
    .flatMap(({ content }) => declaredIn(content).filter((to) => to === content || !isType(to)));
  return [...part.base ? [part.base] : [], ...contained];
}

/** Each part after those that it contains, as far as cycles allow. */
export function declarationsOf({ root }: ModuleSource): Declared[] {
  const order: Declared[] = [];
  const seen = new Set<Declared>();
  const starts: Declared[] = [root];
  for (const start of starts) {
    if (seen.has(start)) continue;
    seen.add(start);
    const stack = [{ part: start, needs: needsOf(start).values() }];
    while (stack.length > 0) {
      const { part, needs } = stack.at(-1)!;
      const next = needs.next().value;
      if (next === undefined) {
        stack.pop();
        order.push(part);
        if (part.type !== "model") continue;
        for (const { content } of part.fields) starts.push(...declaredIn(content));
        if (part.idScope) starts.push(part.idScope);
      } else if (!seen.has(next)) {
        seen.add(next);
        stack.push({ part: next, needs: needsOf(next).values() });
      }
    }
  }
  return order;
}
