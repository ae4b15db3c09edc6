// The subset of XPath that identity constraints use, run over declarations instead of a document.

import { isLocalName } from "../../../syntax/characters.ts";
import { type QName, splitName } from "../../../syntax/namespace.ts";
import type { SchemaNode } from "../../files/node.ts";
import type { ElementDeclaration } from "../../components/components.ts";
import type { Usage } from "../../components/usage.ts";

/** A part that is left out matches anything. */
export type NameTest = Partial<QName>;

export interface Path {
  /** Whether it begins with `.//`. */
  readonly isDeep: boolean;
  readonly steps: readonly NameTest[];
  readonly attribute?: NameTest;
}

export function matches({ namespace, localName }: NameTest, name: QName): boolean {
  return (namespace ?? name.namespace) === name.namespace &&
    (localName ?? name.localName) === name.localName;
}

/** The alternatives in a selector's or field's `xpath`. */
export function pathsIn(node: SchemaNode): Path[] {
  const test = (text: string): NameTest => {
    if (text === "*") return {};
    const [, local] = splitName(text);
    if (local !== "*" && !isLocalName(local)) {
      node.fail(`Cannot read the xpath of this ${node.kind}: XML Schema allows only simple paths`);
    }
    return {
      namespace: node.resolve(text).namespace,
      localName: local === "*" ? undefined : local,
    };
  };
  return (node.get("xpath") ?? "").replace(/\s+/g, "").split("|").map((text) => {
    const isDeep = text.startsWith(".//");
    const steps = text.slice(isDeep ? 3 : 0).split("/").filter((step) => step !== ".")
      .map((step) => step.replace(/^child::/, "").replace(/^attribute::/, "@"));
    const attribute = steps.at(-1)?.startsWith("@") ? test(steps.pop()!.slice(1)) : undefined;
    return { isDeep, steps: steps.map(test), attribute };
  });
}

/** How often each element can occur in a document with this root. 2 stands for any more than 1. */
export function occurrences(
  usage: Usage,
  root: ElementDeclaration,
): Map<ElementDeclaration, number> {
  const counts = new Map<ElementDeclaration, number>();
  const queue: [ElementDeclaration, number][] = [[root, 1]];
  for (const [element, more] of queue) {
    const before = counts.get(element) ?? 0;
    const after = Math.min(before + more, 2);
    if (after === before) continue;
    counts.set(element, after);
    for (const [child, repeats] of usage.childrenOf(element)) {
      queue.push([child, repeats ? 2 : after - before]);
    }
  }
  return counts;
}

/** The elements that paths from `owner` select, each with whether they select it wherever it is. */
export function select(
  usage: Usage,
  roots: readonly ElementDeclaration[],
  owner: ElementDeclaration,
  paths: readonly Path[],
): Map<ElementDeclaration, boolean> {
  type Progress = readonly [path: number, step: number];
  const selected = new Set<ElementDeclaration>();
  const missed = new Set<ElementDeclaration>();
  const seen = new Map<ElementDeclaration, Set<string>>();
  const queue: [ElementDeclaration, Progress[]][] = [];
  const visit = (element: ElementDeclaration, inherited: Progress[]): void => {
    const state = element === owner ? paths.map((_, path): Progress => [path, 0]) : inherited;
    const states = seen.get(element) ?? new Set();
    if (states.has(`${state}`)) return;
    seen.set(element, states.add(`${state}`));
    queue.push([element, state]);
  };
  for (const root of roots) visit(root, []);
  for (const [element, state] of queue) {
    const isSelected = state.some(([path, step]) => step === paths[path].steps.length);
    (isSelected ? selected : missed).add(element);
    for (const child of usage.childrenOf(element).keys()) {
      visit(
        child,
        state.flatMap(([path, step]): Progress[] => {
          const { isDeep, steps } = paths[path];
          const stays: Progress[] = isDeep && step === 0 ? [[path, 0]] : [];
          const advances = step < steps.length && matches(steps[step], child.name);
          return advances ? [...stays, [path, step + 1]] : stays;
        }),
      );
    }
  }
  return new Map([...selected].map((element) => [element, !missed.has(element)]));
}
