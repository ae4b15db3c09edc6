// What the manual says the operations do, worked out slowly from the description of the models.

import { containersOf, type Graph, type Node } from "../../law/graphs/graph.ts";
import { type Data, itemsOf, keysOf } from "../../law/graphs/properties.ts";
import {
  familyOf,
  type Field,
  fieldsOf,
  hasIds,
  isAmong,
  isList,
  lineOf,
  type Model,
  sharedOf,
} from "../../law/models/description.ts";
import { evaluate } from "../../law/models/values.ts";

/** Stands for an object that its place loses. */
export const CUT = Symbol();

/** What each place of an object is to hold. */
export type Successor = (object: Data, holder: Data, field: Field) => Data | typeof CUT;

export function holdsObjects({ content, kind }: Field): boolean {
  return (content?.is === "object" || content?.is === "ref") && kind !== "parent" &&
    kind !== "inverse";
}

/** A field's items and keys once its objects have their successors. A single one may be `CUT`. */
export function successorsIn(graph: Graph, object: Data, field: Field, next: Successor) {
  const map = (item: unknown): unknown =>
    Array.isArray(item)
      ? item.map(map).filter((one) => one !== CUT)
      : graph.modelOf(item)
      ? next(item as Data, object, field)
      : item;
  const items = itemsOf(object, field).map(map);
  if (!isList(field)) return { items, keys: [] };
  return {
    items: items.filter((item) => item !== CUT),
    keys: keysOf(object, field).filter((_, i) => items[i] !== CUT),
  };
}

function mayBeEmpty(model: Model, field: Field): boolean {
  const { content, fallback } = field;
  if (model.style === "hooked") return true;
  if (isList(field)) {
    return !!field.wrappers || !fallback || Object.keys(evaluate(fallback) as []).length === 0;
  }
  return !!(field.isOptional || field.isNullable || fallback) ||
    content?.is === "ref" && content.none !== undefined;
}

export class Rules {
  readonly nodes: Node[];
  readonly #byPath: Model[];

  constructor(readonly graph: Graph) {
    this.nodes = graph.nodes();
    const models = new Set(familyOf(graph.models.roots));
    for (const model of models) {
      for (
        const { content } of model.style === "hooked" ? [] : fieldsOf(model).filter(holdsObjects)
      ) {
        if (content!.is === "object") familyOf(content!.members).forEach((one) => models.add(one));
      }
    }
    this.#byPath = [...models].flatMap(fieldsOf)
      .flatMap(({ content }) => content?.is === "ref" && content.byPath ? content.members : []);
  }

  /** Each reference to an object, and each further place of a shared one. */
  referrers(target: Data): { from: Data; key: string }[] {
    return this.nodes.flatMap((from) =>
      fieldsOf(from.model).filter(holdsObjects).flatMap((field) => {
        const { place } = this.nodes.find(({ object }) => object === target)!;
        const isHome = place?.container === from && place.field === field;
        return itemsOf(from.object, field).flat().filter((item) => item === target).slice(+isHome)
          .map(() => ({ from: from.object, key: field.key }));
      })
    );
  }

  isEntity({ object, model }: Node): boolean {
    return hasIds(model) || !!sharedOf(model) || isAmong(model, this.#byPath) ||
      this.referrers(object).length > 0;
  }

  /** The objects that stay, or nothing if a holder stops the removal. */
  remaining(
    asked: readonly Data[],
    { cascade = false, needed, redirect }: {
      cascade?: boolean;
      /** Only `extract` has these. */
      needed?: ReadonlySet<Data>;
      redirect?: (object: Data, holder: Data, field: Field) => Data | undefined;
    },
  ): { live: Set<Data>; next: Successor } | undefined {
    const { graph } = this;
    const gone = new Set(asked);
    for (;;) {
      const live = new Set([graph.root]);
      const next: Successor = (object, holder, field) =>
        redirect?.(object, holder, field) ?? (live.has(object) ? object : CUT);
      for (const object of live) {
        for (const field of fieldsOf(graph.modelOf(object)!).filter(holdsObjects)) {
          for (
            const item of field.content!.is === "object" ? itemsOf(object, field) as Data[] : []
          ) {
            const held = redirect?.(item, object, field) ?? item;
            if (graph.modelOf(held) && !gone.has(held)) live.add(held);
          }
        }
      }
      const broken = this.nodes.filter(({ object }) => live.has(object))
        .map((node) => ({ node, fields: this.#unmet(node, next) })).filter(({ fields }) =>
          fields.length > 0
        );
      const going = broken.filter(({ node, fields }) => {
        const isAskedContent = (field: Field) =>
          !needed && field.content!.is === "object" &&
          itemsOf(node.object, field).some((item) =>
            asked.includes(item as Data) && !sharedOf(graph.modelOf(item)!)
          );
        if (!node.place || needed?.has(node.object) || fields.every(isAskedContent)) return false;
        return this.isEntity(node) ? cascade : !this.#containsEntity(node, asked, !!needed);
      });
      if (going.length === 0) return broken.length > 0 ? undefined : { live, next };
      for (const { node } of going) gone.add(node.object);
    }
  }

  /** What `extract` is to leave out, and what it must keep. */
  extraction(chosen: readonly Data[], follow: (target: Data) => boolean) {
    const nodeOf = (object: unknown) => this.nodes.find((node) => node.object === object);
    const needed = new Set(
      chosen.flatMap((one) => [one, ...containersOf(nodeOf(one)!).map(({ object }) => object)]),
    );
    const [whole, kept] = [new Set(chosen), new Set(needed)];
    for (let size = 0; size < (size = whole.size + kept.size);) {
      for (const object of kept) {
        const model = this.graph.modelOf(object)!;
        for (const field of fieldsOf(model).filter(holdsObjects)) {
          const isReference = field.content!.is === "ref";
          if (!isReference && !whole.has(object) && mayBeEmpty(model, field)) continue;
          for (const node of itemsOf(object, field).flat().flatMap((item) => nodeOf(item) ?? [])) {
            const isLink = isReference || sharedOf(node.model);
            if (isLink && !follow(node.object)) continue;
            kept.add(node.object);
            if (isLink || whole.has(object)) whole.add(node.object);
            if (isReference) containersOf(node).forEach((outer) => kept.add(outer.object));
          }
        }
      }
    }
    const leftOut = this.nodes.filter((node) => !kept.has(node.object) && this.isEntity(node));
    return { leftOut: leftOut.map(({ object }) => object), needed };
  }

  /** The fields that would lose what they cannot do without. */
  #unmet({ object, model }: Node, next: Successor): Field[] {
    const emptied = fieldsOf(model).filter(holdsObjects).filter((field) =>
      itemsOf(object, field).length > 0 &&
      successorsIn(this.graph, object, field, next).items.every((item) => item === CUT)
    );
    const isChosen = ({ key }: Field) =>
      lineOf(model).some(({ choice }) => choice && !choice.allowsNone && choice.keys.includes(key));
    return emptied.filter((field) => !mayBeEmpty(model, field) || isChosen(field));
  }

  #containsEntity(node: Node, asked: readonly Data[], ignoresAsked: boolean): boolean {
    return this.nodes.some((inner) =>
      inner.place?.container === node &&
      !(asked.includes(inner.object) && (ignoresAsked || sharedOf(inner.model))) &&
      (this.isEntity(inner) || this.#containsEntity(inner, asked, ignoresAsked))
    );
  }
}
