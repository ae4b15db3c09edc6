// The paths of the Eclipse Modeling Framework: `//@books.0/@chapters.2`, and `//Book/title`.

import type { Content } from "../../plan/slot.ts";
import { quote } from "../../syntax/display.ts";
import { type ElementTree, type Placed, Siblings } from "./element_tree.ts";

/** What EMF escapes in a name, and what would be taken for a step by place or for a count. */
const SPECIAL = /[\0- "#%&',/:<>]|^@|\.(?=\d+$)/g;

function escaped(name: string): string {
  return name.replace(
    SPECIAL,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
  );
}

function unescaped(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** A step's name, and the number after its last dot. */
function splitStep(step: string): [name: string, place: number] {
  const dot = step.lastIndexOf(".");
  const digits = step.slice(dot + 1);
  return dot >= 0 && /^\d+$/.test(digits) ? [step.slice(0, dot), +digits] : [step, 0];
}

/** The paths in one whole document. `key` is the property whose value names a step, if any does. */
export class EmfPaths {
  readonly #tree: ElementTree;
  readonly #key: string | undefined;
  /** The objects that have a name, under the object that contains them. */
  readonly #named = new Siblings();
  readonly #owners = new Map<number, number>();
  /** The root, or the children of an `xmi:XMI` element, which stands around several. */
  readonly #roots: number[] = [];
  readonly #paths = new Map<number, string>();
  /** What the models declare inside each element that a path has been written through. */
  readonly #contents = new Map<number, Content | undefined>();

  constructor(tree: ElementTree, key: string | undefined) {
    this.#tree = tree;
    this.#key = key;
    const { root, objects } = tree;
    const isWrapped = tree.nameOf(root) === "XMI";
    if (!isWrapped) this.#roots.push(root);
    for (let node = root + 1; node < tree.end; node++) {
      const parent = tree.parentOf(node);
      if (isWrapped && parent === root && !/^(Documentation|Extension)$/.test(tree.nameOf(node))) {
        this.#roots.push(node);
      }
      if (key === undefined) continue;
      const owner = objects.has(parent) ? parent : this.#owners.get(parent)!;
      const name = this.#nameOf(objects.get(node));
      this.#owners.set(node, owner);
      if (name !== undefined) this.#named.add(owner, name, node);
    }
    this.#roots.forEach((node, i, { length }) => this.#paths.set(node, length > 1 ? `/${i}` : "/"));
  }

  /** The element that a path leads to, or the reason why there is none. */
  follow(path: string): number | string {
    const [before, first, ...steps] = path.split("/");
    if (before !== "" || first === undefined) return 'a path must begin with "/"';
    let node: number | undefined = /^\d*$/.test(first) ? this.#roots[+first] : undefined;
    if (node === undefined) return `the document has no root ${quote(first)}`;
    for (const step of steps) {
      const next: number | undefined = this.#step(node, step);
      if (next === undefined) {
        const needsName = this.#key === undefined && !step.startsWith("@");
        return `the element ${quote(this.#tree.nameOf(node))} has no ${quote(step)}` +
          (needsName ? "; for steps by name, give pathRef the option name" : "");
      }
      node = next;
    }
    return node;
  }

  /** The path of an element, if it lies in one of the roots. */
  pathOf(node: number): string | undefined {
    const tree = this.#tree;
    const chain: number[] = [];
    for (; !this.#paths.has(node); node = tree.parentOf(node)) {
      if (node === tree.root) return undefined;
      chain.push(node);
    }
    let path = this.#paths.get(node)!;
    for (const step of chain.reverse()) {
      const name = this.#nameOf(tree.objects.get(step));
      const owner = this.#paths.get(this.#owners.get(step)!);
      if (name === undefined || owner === undefined) path += this.#stepByPlace(step);
      else {
        const place = this.#named.placeOf(step);
        path = `${owner}/${escaped(name)}${place > 0 ? `.${place}` : ""}`;
      }
      this.#paths.set(step, path);
    }
    return path;
  }

  #step(node: number, step: string): number | undefined {
    const isByPlace = step.startsWith("@");
    const siblings = isByPlace ? this.#tree.siblings : this.#named;
    const whole = isByPlace ? step.slice(1) : step;
    const [name, place] = splitStep(whole);
    // A name may itself end in a dot and a number.
    return siblings.named(node, unescaped(name))[place] ??
      siblings.named(node, unescaped(whole))[0];
  }

  /** EMF wants a place for an item of a list, and none for a single child. */
  #stepByPlace(node: number): string {
    const tree = this.#tree;
    const parent = tree.parentOf(node);
    const name = tree.nameOf(node);
    const content = tree.objects.get(parent)?.plan.content ?? this.#contents.get(parent);
    // Fields in several namespaces may have this name. In doubt a place is given, which always reads.
    const plan = tree.objects.get(node)?.plan;
    const slots = (content?.children.all() ?? []).filter(({ tag, slot }) =>
      tag.localName === name && (plan ? slot.planSet?.includes(plan) : slot.content)
    ).map(({ slot }) => slot);
    if (slots.length === 1) this.#contents.set(node, slots[0].content);
    const place = tree.siblings.placeOf(node);
    const isSingle = slots.length > 0 && slots.every(({ isList }) => !isList) && place === 0 &&
      splitStep(name)[0] === name;
    return `/@${name}${isSingle ? "" : `.${place}`}`;
  }

  /** Only a name that is in the document will do, since reading must find the same one. */
  #nameOf(placed: Placed | undefined): string | undefined {
    if (placed === undefined || this.#key === undefined) return undefined;
    const { plan, object } = placed;
    const slot = plan.slots.find(({ key }) => key === this.#key);
    const name = plan.isHooked
      ? Reflect.get(object, this.#key)
      : slot?.codec && !slot.isLinked && slot.valueIn(object);
    return typeof name === "string" && name !== "" ? name : undefined;
  }
}
