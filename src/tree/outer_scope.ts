import { Bindings } from "../syntax/bindings.ts";
import { declaredBy } from "../syntax/namespace.ts";
import { emptyRecord, type XmlElement } from "./nodes.ts";
import { bindDeclared } from "./scope.ts";
import { declareUsed } from "./used_prefixes.ts";

/** The namespace declarations around an element. Siblings share one. */
export class OuterScope {
  /** The nearest ancestor that declares a namespace. */
  readonly declarer: XmlElement;
  readonly #outer: OuterScope | undefined;

  constructor(declarer: XmlElement, outer: OuterScope | undefined) {
    this.declarer = declarer;
    this.#outer = outer;
  }

  /** The element with every declaration in scope, since a model may read any value as a name. */
  withAll(element: XmlElement): XmlElement {
    return { ...element, attributes: { ...this.declarations(), ...element.attributes } };
  }

  /** The element with the declarations that it may use, and that `present` lacks. */
  withUsed(element: XmlElement, present: Bindings): XmlElement {
    const scope = new Bindings();
    bindDeclared(scope, this.declarations());
    const used = emptyRecord<string>();
    declareUsed(element, scope, used, false);
    const missing = Object.entries(used).filter(([name]) => !present.lookup(declaredBy(name)!));
    return { ...element, attributes: { ...Object.fromEntries(missing), ...element.attributes } };
  }

  /** By the names of their attributes. */
  declarations(): Record<string, string> {
    const found = emptyRecord<string>();
    // deno-lint-ignore no-this-alias
    for (let scope: OuterScope | undefined = this; scope; scope = scope.#outer) {
      for (const [name, uri] of Object.entries(scope.declarer.attributes)) {
        if (declaredBy(name) !== undefined) found[name] ??= uri;
      }
    }
    return found;
  }
}
