// What `loadAll` needs to follow a link from one document into another.

import { Link } from "./link.ts";
import type { Linker } from "./linker.ts";
import type { Registry } from "./registry.ts";

/** The object that an ID or a path finds in a document, for a link that was read in any. */
export function lookUp(
  { linker, registry }: { readonly linker: Linker; readonly registry: Registry },
  link: Link,
  id: string,
): object | undefined {
  const lookup = registry.lookup(link.target);
  const index = linker.find(Object.assign(Object.create(Link.prototype), link, { lookup, id }));
  return index < 0 ? undefined : registry.objectAt(index);
}
