// What in the schema each model was made from.

import type { ModelSource, NameHints } from "../../codegen/description.ts";
import type { ComplexType, ElementDeclaration } from "../components/components.ts";

export interface Origin {
  /** Set if the model is an element's own. */
  readonly element?: ElementDeclaration;
  /** Not set for an element of a simple type. */
  readonly type?: ComplexType;
}

/**
 * A model may also be called after its element's type, or after the definition around it. A global
 * element has the first claim to a name, then a local one, and then a type.
 */
export function hintsFor({ element, type }: Origin): NameHints {
  const [own, owner] = (element ?? type!).node?.names() ?? [];
  const labels = [
    ...element && type?.name ? [type.name.localName] : [],
    ...owner === undefined ? [] : [`${owner} ${own}`],
    `${own ?? "any"} ${element ? "element" : "type"}`,
  ];
  return { labels, rank: element === undefined ? 2 : element.isGlobal ? 0 : 1 };
}

/** The models that a module declares, in its order. */
export type Origins = ReadonlyMap<ModelSource, Origin>;
