// Follows the two kinds of path: EMF's, by features, and XStream's, by element names.

import { entry, groupBy } from "../syntax/grouping.ts";
import { type Element, spell, type Tag } from "./sample.ts";

/** Such as `//@books.0/@author`, `/1/@items.2` and `//Book/title`, after any `#`. */
export const FEATURE_PATH =
  /^\/\d*(\/(@[\p{L}_][\p{L}\d_.-]*|[^\s/@%[\]()*|=:][^\s/[\]()*|=:]*))*$/u;
/** Such as `../../a/b[2]` and `/root/a`. */
export const ELEMENT_PATH = /^(\.\.?|(?=\/.))(\/(\.\.|[\p{L}_][\p{L}\d_.:-]*(\[[1-9]\d*\])?))*$/u;

function decoded(step: string): string {
  try {
    return decodeURIComponent(step);
  } catch {
    return step;
  }
}

/** Looks children up by local name, as a model does. It remembers them, so that long lists stay quick. */
export class PathWalker {
  readonly #roots = new Map<Element, Element[]>();
  readonly #byTag = new Map<Element, Map<string, Element[]>>();
  readonly #byValue = new Map<Tag, Map<Element, Map<string | undefined, Element[]>>>();

  /** In a document of several objects, an `XMI` element only wraps them, and `/1` is the second. */
  byFeatures(root: Element, path: string, stepName: Tag | undefined): Element | undefined {
    const [, number, ...steps] = path.split("/");
    const roots = entry(
      this.#roots,
      root,
      () =>
        root.tag.localName === "XMI"
          ? root.children.filter(({ tag }) => !/^(Documentation|Extension)$/.test(tag.localName))
          : [root],
    );
    let at: Element | undefined = roots[Number(number)];
    for (const step of steps) at &&= this.#feature(at, step, stepName);
    return at;
  }

  byElements(root: Element, from: Element, path: string): Element | undefined {
    const steps = path.split("/");
    let at: Element | undefined = from;
    if (steps[0] === "") at = steps.splice(0, 2)[1] === spell(root.tag) ? root : undefined;
    for (const step of steps) {
      const [, name, position = 1] = /^(.*?)(?:\[(\d+)\])?$/.exec(step)!;
      if (step !== ".") at &&= step === ".." ? at.parent : this.#named(at, name)[+position - 1];
    }
    return at;
  }

  #feature(parent: Element, step: string, stepName: Tag | undefined): Element | undefined {
    const [, name, index = 0] = /^@?(.*?)(?:\.(\d+))?$/s.exec(step)!;
    if (step.startsWith("@")) return this.#named(parent, name)[+index];
    if (stepName === undefined) return undefined;
    const byValue = entry(entry(this.#byValue, stepName, () => new Map()), parent, () => {
      return groupBy(
        parent.children,
        ({ attributes }) => attributes.find(({ attribute }) => attribute === stepName)?.text,
      );
    });
    return byValue.get(decoded(step))?.[0] ?? byValue.get(decoded(name))?.[+index];
  }

  #named(parent: Element, name: string): readonly Element[] {
    return entry(this.#byTag, parent, () => groupBy(parent.children, ({ tag }) => tag.localName))
      .get(name.slice(name.indexOf(":") + 1)) ?? [];
  }
}

/** The attribute of the root's children or grandchildren that has the most of some paths' steps. */
export function stepNameFor(roots: readonly Element[], paths: readonly string[]): Tag | undefined {
  const steps = new Set(
    paths.flatMap((path) => path.split("/").slice(2)).filter((step) => step[0] !== "@"),
  );
  if (steps.size === 0) return undefined;
  const near = roots.flatMap(({ children }) => children).flatMap((one) => [one, ...one.children]);
  const data = near.flatMap(({ attributes }) => attributes);
  const hits = groupBy(data.filter(({ text }) => steps.has(text)), ({ attribute }) => attribute!);
  const usual = data.find(({ attribute }) => attribute!.localName === "name")?.attribute;
  if (hits.size === 0 || hits.has(usual!)) return usual;
  return [...hits].sort((a, b) => b[1].length - a[1].length)[0][0];
}
