// What in the schema each model was made from.

import type { ModelSource } from "../../codegen/description.ts";
import type { ComplexType, ElementDeclaration } from "../components/components.ts";

export interface Origin {
  /** Set if the model is an element's own. */
  readonly element?: ElementDeclaration;
  /** Not set for an element of a simple type. */
  readonly type?: ComplexType;
}

/** The models that a module declares, in its order. */
export type Origins = ReadonlyMap<ModelSource, Origin>;
