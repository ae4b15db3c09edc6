// What an element takes from the place that it was read or found in. Trees have no parent links.

import { PrivateFieldHost } from "../syntax/private_field_host.ts";
import type { XmlElement } from "./nodes.ts";
import type { OuterScope } from "./outer_scope.ts";

/** Keeps the scope in a private field of the element. */
export class Origin extends PrivateFieldHost {
  #scope: OuterScope | undefined;

  static scopeOf(element: XmlElement): OuterScope | undefined {
    return #scope in element ? (element as Origin).#scope : undefined;
  }

  static setScope(element: XmlElement, scope: OuterScope): void {
    if (!(#scope in element) && Object.isExtensible(element)) new Origin(element);
    if (#scope in element) (element as Origin).#scope = scope;
  }
}

/** The names that `el` made from a string, which take the default namespace where they are written. */
export const inheritingNames: WeakSet<object> = /* @__PURE__ */ new WeakSet();
